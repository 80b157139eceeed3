using ModelDsl.CompilerServices;

namespace ModelDsl;

/// <summary>
/// A view of one agent, object, cell or layer of a running model. It holds no state of its own: its properties read and
/// write the model's, in their declared units.
/// </summary>
public abstract class Entity
{
    protected Entity(Handle handle) => Handle = handle;

    /// <summary>Unique within a type and its subtypes, and never used again.</summary>
    public long Id => Handle.Id;

    public bool IsAlive => Handle.Table.Exists(Handle.Row);

    /// <summary>The running rule's own random stream, for use in an <c>extern fn</c>.</summary>
    protected RandomSource Random => new(Handle.Table.Engine);

    internal Handle Handle { get; }

    public override string ToString() =>
        IsAlive ? Handle.Table.Describe(Handle.Row) : $"{GetType().Name} {Id} (dead)";
}
