using System.Globalization;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>The cells of one column as a file gives them: null, text, numbers, booleans or dates.</summary>
/// <param name="Locate">Makes the error for a row, counted from 0, and a cause.</param>
internal sealed record RawColumn(string Name, IReadOnlyList<object?> Values, Func<int, string, DataException> Locate)
{
    /// <summary>The table's separator, which says something about its decimal mark.</summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark that the file's other columns show, if they agree on one.</summary>
    public Func<char?>? FileDecimalMark { get; init; }

    public static bool MeansNoValue(string text) =>
        text.Length == 0 || (text.Length <= 6 && !char.IsAsciiDigit(text[^1]) && text.ToUpperInvariant()
            is "NA" or "N/A" or "N.A." or "#N/A" or "#NV" or "<NA>" or "NAN" or "NAT" or "NULL" or "NONE" or "NODATA" or "\\N"
            or "-" or "--" or "\u2013" or "\u2014" or ".");

    public string TextAt(int row) => Values[row] switch
    {
        null => "",
        string text => text.Trim(),
        bool flag => flag ? "true" : "false",
        DateTime date => Texts.Of(date),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };

    public bool HasNoValue(int row) => Values[row] switch
    {
        null or DBNull or double.NaN or float.NaN => true,
        string text => MeansNoValue(text.Trim()),
        _ => false,
    };

    /// <summary>Only these rows, whose errors still name their places in the file.</summary>
    public RawColumn Keep(int[] rows) => rows.Length == Values.Count ? this : this with
    {
        Values = Array.ConvertAll(rows, row => Values[row]),
        Locate = (row, cause) => Locate(rows[row], cause),
    };

    /// <summary>An error that goes on from the cell and its column: <c>"x" in column "age" is not a number.</c></summary>
    public DataException Fault(int row, string predicate) =>
        Locate(row, $"{Spelling.Quote(TextAt(row))} in column {Spelling.Quote(Name)} {predicate}");
}
