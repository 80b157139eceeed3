using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>A table as text. Its columns get their types when they are asked for, and are then noted as used.</summary>
internal sealed class Table(
    DataFile file, DataSource source, TableLayout layout, string[] names, TextCells[] cells, List<long> lines)
{
    private readonly bool[] used = new bool[names.Length];

    public static string[] Extensions => [".csv", ".tsv", ".tab", ".txt"];

    public DataFile File => file;

    public DataSource Source => source;

    public required string Encoding { get; init; }

    /// <summary>Whether the text is not UTF-8 and nothing says what it is.</summary>
    public bool IsEncodingGuessed => source.Encoding is null && Encoding == TextDecoding.Windows1252.WebName;

    public IReadOnlyList<string> Columns => names;

    public int RowCount => lines.Count;

    /// <summary>Null in a table of one column.</summary>
    public char? Separator => layout.Separator == CsvRecords.None ? null : layout.Separator;

    public long HeaderLine => layout.Header.Line;

    public IReadOnlyList<string> UnusedColumns => [.. names.Where((_, i) => !used[i])];

    public static Table Read(DataSource source) => TableReader.Read(DataFile.Resolve(source, "table", Extensions), source);

    public DataColumn Column(ColumnRequest request)
    {
        var index = ColumnNames.Find(names, request, file.Name, HeaderLine);
        if (index < 0)
        {
            return ColumnConverter.Missing(request, RowCount);
        }

        if (HeaderUnits.Conflict(names[index], request) is { } conflict)
        {
            throw file.Fault(conflict, HeaderLine, index + 1);
        }

        return ColumnConverter.Convert(Use(index), request, source);
    }

    /// <summary>The first of these names that a column has, as the file spells it.</summary>
    public string? FirstOf(params string[] candidates) =>
        candidates.Select(IndexOf).Where(index => index >= 0).Select(index => names[index]).FirstOrDefault();

    public int IndexOf(string name) => ColumnNames.IndexOf(names, name, file.Name, HeaderLine);

    public RawColumn Use(int index)
    {
        used[index] = true;
        return Raw(index);
    }

    public RawColumn Raw(int index) =>
        new(names[index], cells[index], (row, cause) => file.Fault(cause, row < RowCount ? lines[row] : null, index + 1))
        {
            Separator = Separator,
            FileDecimalMark = DecimalMark,
        };

    public long LineOf(int row) => lines[row];

    public string PlaceOf(int row) => FormattableString.Invariant($"line {lines[row]}");

    public DataException Fault(int row, string cause) => file.Fault(cause, lines[row]);

    private char? DecimalMark()
    {
        var marks = cells.SelectMany(column => column.Take(10_000)).Select(NumberText.MarkOf).OfType<char>().Distinct().ToList();
        return marks is [var only] ? only : null;
    }
}
