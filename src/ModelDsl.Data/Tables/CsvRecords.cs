using System.Text.RegularExpressions;
using Sylvan.Data.Csv;

namespace ModelDsl.Data.Tables;

/// <summary>The trimmed cells of one row, and the line on which it starts.</summary>
internal sealed record CsvRecord(string[] Cells, long Line)
{
    public bool HasOpenQuote { get; init; }

    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells without the empty ones at the end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool IsComment => Cells is [['#'] or ['#', not ('N' or 'D' or 'V' or 'R'), ..] or ['/', '/', ..], ..];

    public bool HasValues => Cells.Any(IsValue);

    public static bool IsValue(string cell) => NumberText.IsNumber(cell) || DateText.IsDate(cell);
}

internal static class CsvRecords
{
    /// <summary>Stands for no separator, and for no comment mark, where the parser needs one.</summary>
    public const char None = '\u0001';

    /// <summary>A space as the separator means any run of spaces.</summary>
    public static IEnumerable<CsvRecord> Read(TextReader text, char separator)
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            Comment = '\u0002',
            CsvStyle = CsvStyle.Lax,
            MaxBufferSize = 1 << 25,
            OwnsReader = false,
        };
        var cell = $"(?:\"(?:[^\"]|\"\")*\" *|[^\"\\u{(int)separator:X4}\n][^\\u{(int)separator:X4}\n]*|)";
        var wellQuoted =
            new Lazy<Regex>(() => new($"\\A{cell}(?:\\u{(int)separator:X4}{cell})*\\z", RegexOptions.NonBacktracking));
        using var reader = CsvDataReader.Create(new LineFeedReader(text), options);
        var line = 1L;
        while (reader.Read())
        {
            var cells = new string[reader.RowFieldCount];
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = Clean(reader.GetFieldSpan(i));
            }

            // The lax parser lets a stray quote swallow the rows that follow it.
            var raw = reader.GetRawRecordSpan();
            var body = raw.EndsWith('\n') ? raw[..^1] : raw;
            var breaks = body.Count('\n');
            var open = (breaks > 0 || body.Count('"') % 2 == 1) && !wellQuoted.Value.IsMatch(body);
            yield return new(separator == ' ' ? [.. cells.Where(item => item.Length > 0)] : cells, line) { HasOpenQuote = open };
            line += breaks + 1;
        }
    }

    // The parser keeps quotes that follow a space, as in `1, "oak"`.
    private static string Clean(ReadOnlySpan<char> cell) =>
        (cell is [' ', ..] && cell.Trim() is ['"', .. var inner, '"'] ? inner : cell).Trim().Trim("\uFEFF\u200B\u001A")
            .ToString();
}
