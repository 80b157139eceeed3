using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;
using Sylvan.Data.Csv;

namespace ModelDsl.Data.Tables;

/// <summary>Reads delimited text into a <see cref="Table"/>.</summary>
internal static class TableReader
{
    public static Table Read(DataFile file, DataSource source)
    {
        RefuseOtherFormats(file);
        try
        {
            var layout = TextDecoding.Read(file, source.Encoding, text => TableLayout.Detect(file, text, source));
            var names = Names(file, layout.Header);
            return TextDecoding.Read(file, source.Encoding, text => ReadRows(file, source, layout, names, text));
        }
        catch (Exception fault) when (fault is CsvFormatException or CsvRecordTooLargeException)
        {
            throw new DataException(file.Name, "A row cannot be read. Look for a quote that is never closed.", inner: fault);
        }
    }

    private static void RefuseOtherFormats(DataFile file)
    {
        var head = TextDecoding.Head(file);
        var start = System.Text.Encoding.Latin1.GetString(head).TrimStart('\u00EF', '\u00BB', '\u00BF', ' ', '\r', '\n');
        var cause = head switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                "This is a spreadsheet or an archive, not a text table. In the spreadsheet program, save the sheet as CSV.",
            [0x1F, 0x8B, ..] => "The file is compressed with gzip. Unpack it, or put it in a zip.",
            _ when start.StartsWith("SQLite format 3", StringComparison.Ordinal) =>
                "This is a GeoPackage or a database. Save its layer as GeoJSON, for example with ogr2ogr.",
            _ when start.Contains("<kml", StringComparison.Ordinal) =>
                "This is KML. Save it as GeoJSON, for example with ogr2ogr.",
            [(byte)'C', (byte)'D', (byte)'F', < 9, ..] or [0x89, (byte)'H', (byte)'D', (byte)'F', ..] =>
                "This is NetCDF or HDF. Save a grid as GeoTIFF, for example with gdal_translate, and a table as CSV.",
            _ when start.StartsWith("version https://git-lfs", StringComparison.Ordinal) =>
                "This is a Git LFS pointer, not the data. Fetch the data with `git lfs pull`.",
            _ when start is ['<', '!' or '?' or 'h' or 'H', ..] or ['{', ..] or ['[', '{' or '\r' or '\n', ..] =>
                "This is HTML, XML or JSON, not a table. Save the data as CSV.",
            _ when !TextDecoding.IsText(head) =>
                "This is not a text file, so it cannot be read as a table. Save the data as CSV.",
            _ => null,
        };
        if (cause is not null)
        {
            throw file.Fault(cause);
        }
    }

    private static string[] Names(DataFile file, CsvRecord header)
    {
        if (header.Cells.All(cell => cell.Length == 0 || CsvRecord.IsValue(cell)))
        {
            throw file.Fault("The table starts with values. Add a first row with the names of its columns.", header.Line);
        }

        var names = header.Cells[..header.Width];
        names[0] = header.IsComment && names[0].Length > 1 ? names[0].TrimStart('#', ' ') : names[0];
        var seen = new HashSet<string>();
        for (var i = 0; i < names.Length; i++)
        {
            names[i] = names[i].Length == 0 ? FormattableString.Invariant($"column {i + 1}") : names[i];
            if (!seen.Add(names[i]))
            {
                throw file.Fault($"Two columns are named {Spelling.Quote(names[i])}. Rename one.", header.Line, i + 1);
            }
        }

        return names;
    }

    private static Table ReadRows(DataFile file, DataSource source, TableLayout layout, string[] names, StreamReader text)
    {
        var columns = names.Select(_ => new TextCells()).ToArray();
        var lines = new List<long>();
        foreach (var row in CsvRecords.Read(text, layout.Separator))
        {
            if (row.HasOpenQuote)
            {
                throw file.Fault(
                    "A quote opens in this row and is not closed at the end of its cell. Is the file cut short?", row.Line);
            }

            // A row that fits the header is data even if it starts like a comment, as "#12" does.
            var isComment = row.IsComment
                && (row.Cells.Length < names.Length || row.Width > names.Length
                    || (row.Filled == 1 && row.Cells[0] is [_, ' ', ..]));
            if (row.Line <= layout.Header.Line || row.Width == 0 || isComment)
            {
                continue;
            }

            if (row.Cells.Length < names.Length)
            {
                throw file.Fault(
                    $"The row has {row.Cells.Length} of the header's {names.Length} cells and ends before column "
                    + $"{Spelling.Quote(names[row.Cells.Length])}. Is the file cut short, or is this line a note?",
                    row.Line,
                    row.Cells.Length + 1);
            }

            if (row.Width > names.Length)
            {
                throw file.Fault(
                    $"The row has {row.Width} cells, but the header in line {layout.Header.Line} names {names.Length}. "
                    + "Name every column, and put quotes round a cell that contains the separator.",
                    row.Line,
                    names.Length + 1);
            }

            if (row.Cells.AsSpan(0, names.Length).SequenceEqual(names))
            {
                throw file.Fault("The header is repeated here, as when files are joined. Delete this line.", row.Line);
            }

            lines.Add(row.Line);
            for (var i = 0; i < columns.Length; i++)
            {
                columns[i].Add(row.Cells[i]);
            }
        }

        if (lines.Count > 2 && EndsWithTotals(columns))
        {
            throw file.Fault("This row adds up those above it, and would be read as one more of them. Delete it.", lines[^1]);
        }

        return new Table(file, source, layout, names, columns, lines) { Encoding = text.CurrentEncoding.WebName };
    }

    // Both are needed: a place can be called Total, and a number can be a sum by chance.
    private static bool EndsWithTotals(TextCells[] columns) =>
        columns.Any(cells => Spelling.Key(cells[^1]) is "total" or "totals" or "grandtotal" or "sum" or "summe" or "gesamt")
        && columns.Any(cells => EndsWithSum(cells, '.') || EndsWithSum(cells, ','));

    private static bool EndsWithSum(TextCells cells, char mark) =>
        NumberText.Parse(cells[^1], mark) is { } last and not 0
        && Math.Abs(cells.SkipLast(1).Sum(cell => NumberText.Parse(cell, mark) ?? 0) - last) <= 0.005 * Math.Abs(last);
}
