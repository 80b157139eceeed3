using System.Text.Json;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Cli.Experimenting;

/// <summary>Prints the summary of an experiment, as tables or as JSON.</summary>
internal static class ExperimentOutput
{
    private const int MostRowsShown = 100;
    private const int MostFailuresShown = 10;

    public static void Print(ExperimentSummary summary, Terminal terminal, bool asJson)
    {
        if (asJson)
        {
            terminal.PrintDocument(ToJson(summary));
        }
        else
        {
            terminal.Print(summary.Plan.Name + (summary.Plan.Label is { } label ? $": {Terminal.Harmless(label)}" : ""));
            terminal.Print(summary.Description);
            summary.Tables.Where(table => table.Rows.Any()).ToList().ForEach(table => Print(summary, table, terminal));
        }

        summary.Warnings.ToList().ForEach(warning => terminal.Tell($"warning: {warning}"));
        foreach (var failure in summary.Result.Failures.Take(MostFailuresShown))
        {
            terminal.Tell($"error: {summary.Describe(failure)}: {failure.Error}");
        }

        if (summary.Result.Failed - MostFailuresShown is > 0 and var more)
        {
            terminal.Tell($"{Display.Counted(more, "more run")} failed; {ExperimentTable.Name} under --out lists all.");
        }
    }

    public static string ToJson(ExperimentSummary summary) => Json.Document(json =>
    {
        var (plan, result) = (summary.Plan, summary.Result);
        json.WriteString("format", ExperimentJournal.Signature);
        json.WriteNumber("formatVersion", ExperimentJournal.CurrentVersion);
        json.WriteString("model", summary.Model.Name);
        json.WriteString("experiment", plan.Name);
        json.WriteString("design", plan.Design.ToString().ToLowerInvariant());
        json.WriteString("status", summary.Status);
        json.WriteNumber("seed", plan.Seed);
        json.WriteNumber("confidence", plan.Confidence);
        json.WriteNumber("runs", result.Runs);
        json.WriteNumber("failed", result.Failed);
        if (plan.WantsPrecision)
        {
            json.WriteBoolean("precisionReached", !result.WasInterrupted && result.Cells.All(cell => cell.IsPrecise));
        }

        if (result.Fit is { } fit)
        {
            json.WriteNumber("misfit", fit.Misfit);
            json.WriteNumber("trials", fit.Trials);
        }

        foreach (var table in summary.Tables)
        {
            json.WriteObjects(table.Key, table.Rows, row => WriteMembers(json, table.Columns.Zip(row)));
        }

        json.WriteObjects("failures", result.Failures, failure =>
        {
            WriteMembers(
                json,
                [("run", failure.Run.Number), ("seed", failure.Run.Seed), ("scenario", failure.Run.Scenario),
                    ("error", failure.Error)]);
            json.WriteStartObject("parameters");
            WriteMembers(json, plan.Factors.Zip(failure.Run.Values, (factor, value) => (factor.Name, (object?)value)));
            json.WriteEndObject();
        });
        json.WriteStartArray("warnings");
        summary.Warnings.ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
    });

    /// <summary>The first rows for people to read, with units in the headings and without the columns that say nothing.</summary>
    public static (List<(string Heading, bool HoldsNumbers)> Columns, List<object?[]> Rows, int Hidden) Excerpt(
        ExperimentSummary summary, SummaryTable table, int most)
    {
        var rows = table.Rows.Take(most).ToList();
        var kept = table.Columns.Index()
            .Where(column => column.Item != "point" && (column.Item != "scenario" || summary.Plan.Scenarios.Count > 1))
            .Where(column => rows.Exists(row => row[column.Index] is not null))
            .ToList();
        return (
            kept.ConvertAll(column => (Heading(column.Item), rows.TrueForAll(row => row[column.Index] is not string))),
            rows.ConvertAll(row => kept.Select(column => row[column.Index]).ToArray()),
            table.Rows.Count() - rows.Count);

        string Heading(string key) =>
            (key == "time" ? summary.Model.TimeUnit : summary.Plan.Factors.FirstOrDefault(factor => factor.Name == key)?.Unit)
                is { } unit
                ? $"{key} ({unit})"
                : key;
    }

    private static void Print(ExperimentSummary summary, SummaryTable table, Terminal terminal)
    {
        var (columns, rows, hidden) = Excerpt(summary, table, MostRowsShown);
        terminal.Print("\n" + table.Title);
        terminal.Print(new TextTable(
            columns.ConvertAll(column => new TableColumn(column.Heading, column.HoldsNumbers)),
            rows.ConvertAll(row => Array.ConvertAll(row, cell => cell switch
            {
                null => null,
                double real => Display.Show(real, 5),
                _ => Display.ShowValue(cell),
            }))));
        if (hidden > 0)
        {
            terminal.Print($"{Display.Counted(hidden, "more row")}; --json, or {table.FileName} under --out, has all.");
        }
    }

    private static void WriteMembers(Utf8JsonWriter json, IEnumerable<(string Name, object? Value)> members)
    {
        foreach (var (name, value) in members)
        {
            json.Write(name, value);
        }
    }
}
