namespace ModelDsl.Cli.Terminals;

internal sealed record TableColumn(string Heading, bool HoldsNumbers = false)
{
    public static TableColumn OfNumbers(string heading) => new(heading, HoldsNumbers: true);
}

/// <summary>A table of results. A column without any text is left out.</summary>
internal sealed class TextTable
{
    public TextTable(IReadOnlyList<TableColumn> columns, IReadOnlyList<string?[]> rows)
    {
        var kept = Enumerable.Range(0, columns.Count).Where(index => rows.Any(row => !string.IsNullOrEmpty(row[index]))).ToList();
        Columns = kept.ConvertAll(index => columns[index]);
        Rows = [.. rows.Select(row => kept.ConvertAll(index => Terminal.Harmless(row[index] ?? "")))];
    }

    public List<TableColumn> Columns { get; }

    public List<List<string>> Rows { get; }

    public string ToPlainText()
    {
        List<List<string>> lines = [Columns.ConvertAll(column => column.Heading), .. Rows];
        var widths = Columns.Select((_, index) => lines.Max(line => line[index].Length)).ToList();
        return string.Join('\n', lines.Select(line => string.Join("  ", line.Select(Padded)).TrimEnd()));

        string Padded(string cell, int index) =>
            Columns[index].HoldsNumbers ? cell.PadLeft(widths[index]) : cell.PadRight(widths[index]);
    }
}
