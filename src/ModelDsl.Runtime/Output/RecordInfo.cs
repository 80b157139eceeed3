namespace ModelDsl.CompilerServices;

public enum RecordKind
{
    /// <summary>One row at each time.</summary>
    Value,

    /// <summary>One row for each agent, object or cell. The first column is its id.</summary>
    Agents,

    /// <summary>One row for each bin: <c>from</c>, <c>to</c>, <c>count</c>.</summary>
    Histogram,

    /// <summary>A <see cref="Heatmap"/> at each time. Its one column describes the cells' values.</summary>
    Heatmap,
}

/// <summary>The type of a column's values: long, double, bool, string or a UTC DateTime. Any value may be null.</summary>
public enum ValueKind
{
    Whole,
    Real,
    Flag,
    Text,
    Date,
}

/// <summary>Marks the two columns that hold an agent's position.</summary>
public enum Coordinate
{
    None,
    X,
    Y,
    Longitude,
    Latitude,
}

/// <summary>Values arrive in the column's unit. A vector takes two columns.</summary>
public sealed record ColumnInfo(string Name, ValueKind Kind, string? Unit = null, Coordinate Coordinate = Coordinate.None);

public sealed record RecordInfo(string Name, RecordKind Kind, IReadOnlyList<ColumnInfo> Columns);
