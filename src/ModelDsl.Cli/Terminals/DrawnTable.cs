using Spectre.Console;

namespace ModelDsl.Cli.Terminals;

/// <summary>Kept apart so that Spectre is loaded only when a table is drawn.</summary>
internal static class DrawnTable
{
    public static void Draw(TextTable source, TextWriter output)
    {
        var table = new Table().RoundedBorder().BorderColor(Color.Grey);
        foreach (var column in source.Columns)
        {
            table.AddColumn(new Spectre.Console.TableColumn(new Text(column.Heading, new Style(decoration: Decoration.Bold)))
            {
                Alignment = column.HoldsNumbers ? Justify.Right : Justify.Left,
                NoWrap = column.HoldsNumbers,
            });
        }

        // A Text, unlike a string, is never read as markup.
        source.Rows.ForEach(row => table.AddRow(row.Select(cell => new Text(cell))));
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output) }).Write(table);
    }
}
