namespace ModelDsl.CompilerServices;

public enum ColumnType
{
    Whole,
    Real,
    Flag,
    Text,
    Date,
    Enum,
}

/// <summary>What a field of the model needs from a table or from the attributes of features.</summary>
public sealed record ColumnRequest(string Field, ColumnType Type)
{
    /// <summary>The name after <c>from</c>; without one, the column is named like the field.</summary>
    public string? Column { get; init; }

    /// <summary>The names of an enum's values, in order.</summary>
    public IReadOnlyList<string> EnumValues { get; init; } = [];

    /// <summary>A real in the file, times this and divided by <see cref="Denominator"/>, is in SI.</summary>
    public double Numerator { get; init; } = 1;

    public double Denominator { get; init; } = 1;

    /// <summary>
    /// The unit that the model takes the file's numbers to be in, as written, to compare with a unit in the header.
    /// </summary>
    public string? Unit { get; init; }

    public bool AllowEmpty { get; init; }

    /// <summary>A column that the file lacks is read as empty in every row.</summary>
    public bool AllowMissing { get; init; }
}
