using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>The separator of a table and its header row, found from the first lines.</summary>
internal sealed record TableLayout(char Separator, CsvRecord Header)
{
    private const int SampleLines = 300;
    private const int LongestPreamble = 40;

    public static TableLayout Detect(DataFile file, TextReader text, DataSource source)
    {
        var lines = new List<string>();
        for (var filled = 0; filled < SampleLines && text.ReadLine() is { } line; filled += line.Length > 0 ? 1 : 0)
        {
            lines.Add(line);
        }

        var separator = source.Separator switch
        {
            null => (char?)null,
            "tab" or "\\t" => '\t',
            [var c] when char.IsAscii(c) && !char.IsLetterOrDigit(c) && c != '"' && (c == '\t' || !char.IsControl(c)) => c,
            _ => throw file.Fault("The option `separator` must be one punctuation mark, a space or \"\\t\"."),
        };
        if (lines.Count > 0 && lines[0].TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var stated, ..]
            && ",;\t|: ".Contains(stated))
        {
            separator ??= stated;
            lines[0] = "";
        }

        var sample = string.Join('\n', lines);
        var wanted = source.Wanted.Select(KeyOf).Where(key => key.Length > 0).ToHashSet();
        var best = (separator is { } only ? only.ToString() : "\t;|,").Select(c => Try(sample, c, wanted))
            .MaxBy(option => option.Score);
        var spaced = best.Layout is null && separator is null ? Try(sample, ' ', wanted).Layout : null;
        return best.Layout ?? spaced ?? SingleColumn(file, sample, separator);
    }

    private static List<CsvRecord> Rows(string sample, char separator) =>
        [.. CsvRecords.Read(new StringReader(sample), separator).Where(row => row.Filled > 0)];

    private static (TableLayout? Layout, int Score) Try(string sample, char separator, HashSet<string> wanted)
    {
        var rows = Rows(sample, separator);
        var wide = rows.Where(row => row.Cells.Length > 1 && !row.IsComment).ToList();
        if (wide.Count == 0)
        {
            return default;
        }

        var at = FindHeader(rows, wide.CountBy(row => row.Width).MaxBy(count => (count.Value, count.Key)).Key, wanted);
        var header = rows[at];
        var body = rows.Skip(at + 1).Where(row => !row.IsComment).ToList();
        var fitting = body.Count(row => row.Cells.Length >= header.Width && row.Width <= header.Cells.Length);
        var isOneColumn = header.Cells.Length == 1
            || (at > 0 && fitting * 2 < body.Count && body.Count(row => row.Cells.Length == 1) * 2 > body.Count)
            || (at > 0 && separator == ',' && rows[at - 1].Cells.Length == 1
                && NumberText.IsNumber(string.Join(',', header.Cells)))
            || (separator == ' '
                && (body.Count == 0 || header.HasValues || !body.All(row => row.Cells.Length > 1 && row.HasValues)));

        // Decimal commas split rows evenly too, but leave numbers where the header should be.
        return isOneColumn ? default : (new(separator, header), (header.HasValues ? 1 : 3) + 2 * fitting);
    }

    /// <summary>A title can look like a header, and so can a row of texts. The model's own names settle that.</summary>
    private static int FindHeader(List<CsvRecord> rows, int usualWidth, HashSet<string> wanted) =>
        Enumerable.Range(0, Math.Min(rows.Count, LongestPreamble))
            .Where(at => rows[at].Width >= Math.Max(2, usualWidth) && !rows[at].HasValues)
            .Prepend(GuessHeader(rows, usualWidth))
            .MaxBy(at => rows[at].Cells.Select(KeyOf).Intersect(wanted).Count());

    private static string KeyOf(string name) => Spelling.Key(ColumnNames.WithoutUnit(name));

    private static int GuessHeader(List<CsvRecord> rows, int usualWidth)
    {
        bool Spans(CsvRecord row) => !row.IsComment && row.Width >= usualWidth && row.Filled * 2 >= usualWidth;

        var at = rows.FindIndex(Spans);
        if (at < 0)
        {
            return rows.FindIndex(row => row.Cells.Length > 1 && !row.IsComment);
        }

        if (at > 0 && rows[at].HasValues && rows[at - 1] is { HasValues: false, Filled: > 1 } above
            && above.Line + 1 == rows[at].Line
            && rows.Skip(at + 1).Take(1).All(row => Shape(row) == Shape(rows[at])))
        {
            return at - 1;
        }

        // What looked like a header is a preamble if a row of names follows it that is wider, plainer or after a gap.
        for (var next = at + 1; next < Math.Min(rows.Count - 1, at + LongestPreamble); next++)
        {
            var row = rows[next];
            if (!Spans(row) || row.HasValues || row.Cells.Any(cell => cell.Length > 0 && RawColumn.MeansNoValue(cell)))
            {
                continue;
            }

            var wider = row.Width > rows[at].Width && rows[next + 1].Cells.Length >= row.Width;
            var apart = row.Line > rows[next - 1].Line + 1 && row.Filled == row.Width && rows[next + 1].HasValues;
            var likeData = rows[(at + 1)..next].Any(earlier => Shape(earlier) == Shape(rows[next + 1]) && earlier.HasValues);
            var familiar = row.Cells.Any(IsFamiliarName) && !rows[at].Cells.Any(IsFamiliarName) && rows[next + 1].HasValues;
            if (((wider || familiar) && next == at + 1) || (apart && rows[at].HasValues)
                || ((wider || apart || familiar || rows[at].HasValues) && !likeData && rows[next + 1].HasValues))
            {
                at = next;
            }
        }

        return at;
    }

    private static bool IsFamiliarName(string cell) =>
        Spelling.Key(cell) is "date" or "time" or "datetime" or "year" or "lon" or "lat" or "longitude" or "latitude" or "id";

    private static string Shape(CsvRecord row) => string.Concat(row.Cells.Select(cell => CsvRecord.IsValue(cell) ? '0' : 'a'));

    private static TableLayout SingleColumn(DataFile file, string sample, char? separator)
    {
        var rows = Rows(sample, separator ?? CsvRecords.None).Where(row => !row.IsComment).ToList();
        if (rows.Count == 0)
        {
            throw file.Fault("The file is empty. A table needs a row with the names of its columns.");
        }

        // Above a column of numbers, the last line of text is its name and the others are titles.
        var firstValue = rows.FindIndex(row => row.HasValues);
        var titled = firstValue > 1 && rows[0].Cells[0].Contains(' ') && !RawColumn.MeansNoValue(rows[firstValue - 1].Cells[0])
            && rows.Skip(firstValue).All(row => row.HasValues);
        return new(separator ?? CsvRecords.None, rows[titled ? firstValue - 1 : 0]);
    }
}
