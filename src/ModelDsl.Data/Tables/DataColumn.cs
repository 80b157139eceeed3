namespace ModelDsl.CompilerServices;

/// <summary>The answer to a <see cref="ColumnRequest"/>. Only the array of the requested type has entries.</summary>
public sealed class DataColumn
{
    internal DataColumn(string? name, bool[] empty) => (Name, Empty) = (name, empty);

    /// <summary>The column's name in the file, or null if the file lacks it.</summary>
    public string? Name { get; }

    /// <summary>For each row, whether it has no value. An empty real is NaN and an empty text is "".</summary>
    public bool[] Empty { get; }

    public long[] Wholes { get; internal set; } = [];

    /// <summary>In SI.</summary>
    public double[] Reals { get; internal set; } = [];

    public bool[] Flags { get; internal set; } = [];

    public string[] Texts { get; internal set; } = [];

    public DateTime[] Dates { get; internal set; } = [];

    /// <summary>Positions in <see cref="ColumnRequest.EnumValues"/>.</summary>
    public int[] Enums { get; internal set; } = [];
}
