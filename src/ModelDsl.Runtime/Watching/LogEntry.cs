namespace ModelDsl.Watching;

/// <summary>What happened in one instant. Times are in the model's unit.</summary>
internal sealed record LogEntry(double Time, DateTime? Date, int Limit)
{
    /// <summary>The run stopped in the middle of this instant.</summary>
    public bool IsCutShort { get; init; }

    public LogSection<LoggedEvent> Events { get; } = new(Limit);

    /// <summary>Everything that exists. Only the first entry has it, in place of births and changes.</summary>
    public LogSection<LoggedThing> State { get; } = new(Limit);

    public LogSection<LoggedThing> Births { get; } = new(Limit);

    public LogSection<LoggedDeath> Deaths { get; } = new(Limit);

    public LogSection<Reference> Merged { get; } = new(Limit);

    public LogSection<Reference> Released { get; } = new(Limit);

    public LogSection<LoggedChange> Changes { get; } = new(Limit);

    public LogSection<LoggedEvent> Pending { get; } = new(Limit);
}

/// <summary>A list that keeps the first items of each group, so that a numerous type does not crowd out the others.</summary>
internal sealed class LogSection<T>(int limit)
{
    private int _inGroup;

    public List<T> Items { get; } = [];

    public long LeftOut { get; private set; }

    public void BeginGroup() => _inGroup = 0;

    /// <summary>Whether the next item is wanted. If not, it is counted as left out and need not be made.</summary>
    public bool HasRoom()
    {
        var hasRoom = _inGroup < limit;
        _inGroup += hasRoom ? 1 : 0;
        LeftOut += hasRoom ? 0 : 1;
        return hasRoom;
    }
}

/// <param name="Value">
/// Null, a long, bool, string, DateTime, <see cref="Quantity"/>, <see cref="EnumValue"/>, <see cref="Reference"/> or
/// <see cref="EdgePlace"/>; or an array of these for a list, and of <see cref="MapItem"/>s for a map.
/// </param>
internal sealed record LoggedField(string Name, object? Value);

internal sealed record LoggedThing(Reference Who, IReadOnlyList<LoggedField> Fields);

internal sealed record LoggedEvent(double Time, LoggedThing Event);

internal sealed record LoggedDeath(Reference Who, string? Cause);

internal sealed record LoggedChange(Reference Who, string Field, object? Old, object? New);

/// <param name="Type">Empty for the model itself, which owns the globals.</param>
/// <param name="Id">Null for the model, a layer or a level, and for an event that nothing can refer to.</param>
/// <param name="Cell">Where it is, if it is a grid's cell.</param>
internal sealed record Reference(string Type, long? Id, Vec? Cell = null);

/// <param name="Value">A double or a <see cref="Vec"/>, in the unit.</param>
internal sealed record Quantity(object Value, string Unit);

internal sealed record EnumValue(string Name);

internal sealed record MapItem(object? Key, object? Value);

/// <summary>A place between two nodes of a network, measured from the edge's first node.</summary>
internal sealed record EdgePlace(Reference Edge, Quantity Offset);
