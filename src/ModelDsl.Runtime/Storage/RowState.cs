namespace ModelDsl.CompilerServices;

public enum RowState : byte
{
    Alive,

    /// <summary>A member of an aggregate: it can be referred to, but neither acts nor is found by rules.</summary>
    Merged,

    /// <summary>Created by a simultaneous rule that keeps a reference to it, and not yet born.</summary>
    Unborn,
    Dead,
}

/// <summary>How a table's rows come and go.</summary>
public enum Lifetime
{
    /// <summary>Rows never go, so the id of a row is its number plus one.</summary>
    Immortal,

    /// <summary>Rows are kept in the order of their ids, and the dead are squeezed out between instants.</summary>
    Mortal,

    /// <summary>Events that nothing refers to or looks for: rows have no ids and are reused.</summary>
    Pooled,
}
