using ModelDsl.Cli.Profiling;
using ModelDsl.Cli.Terminals;
using ModelDsl.CompilerServices;
using ModelDsl.Experiments;
using static System.FormattableString;
using static ModelDsl.Cli.Terminals.TableColumn;

namespace ModelDsl.Cli.Reports;

/// <summary>The results of <c>mars run</c>, for people.</summary>
internal static class RunText
{
    public static void Print(RunReport report, Terminal terminal)
    {
        var title = $"{report.Model.Name}, scenario {report.Scenario}";
        var complete = report.Runs.Where(run => run.IsComplete).ToList();
        if (report.Planned > 1 && complete.Count > 0)
        {
            PrintSummary(title, report, complete, terminal);
        }
        else if (report.Runs.FirstOrDefault(run => run.Statistics.Count > 0 || run.Fault is null) is { } run)
        {
            PrintRun(title, report.Model, run, terminal);
        }

        if (report.Profile is { } profile)
        {
            ProfileOutput.Print(profile, terminal);
        }
    }

    private static void PrintRun(string title, ModelInfo model, RunResult run, Terminal terminal)
    {
        terminal.Print(
            Invariant($"{title}, seed {run.Seed}: {(run.WasInterrupted ? "interrupted" : "ended")} ")
            + $"at time {Display.WithUnit(run.EndTime, model.TimeUnit)} "
            + $"(setup {Display.Seconds(run.SetupSeconds)}, run {Display.Seconds(run.RunSeconds)})");
        PrintTable(
            model,
            [OfNumbers("Value")],
            [.. run.Statistics.Select(read => new[] { read.Name, read.Label, Display.ShowValue(read.Value), read.Unit })],
            terminal);
    }

    private static void PrintSummary(string title, RunReport report, List<RunResult> complete, Terminal terminal)
    {
        var share = complete.Count < report.Planned ? Invariant($"{complete.Count} of ") : "";
        var first = report.Runs[0].Seed;
        terminal.Print(
            Invariant($"{title}, seeds {first} to {first + report.Planned - 1}: {share}{report.Planned} replications ended ")
            + $"({Display.Seconds(complete.Average(run => run.SetupSeconds + run.RunSeconds))} each)");
        PrintTable(
            report.Model,
            [OfNumbers("Mean"), OfNumbers("SD"), OfNumbers("95% interval"), OfNumbers("Runs")],
            [.. report.Model.Statistics.Select(statistic => SummaryRow(statistic, complete))],
            terminal);
    }

    private static string?[] SummaryRow(StatisticInfo statistic, List<RunResult> runs)
    {
        var estimate = Estimate.Of(runs, statistic.Name);
        var values = runs.Select(run => run.Statistics.First(read => read.Name == statistic.Name).Value).Distinct().ToList();
        return
        [
            statistic.Name,
            statistic.Label,
            estimate.Count > 0 ? Display.Show(estimate.Mean) : values is [var only] ? Display.ShowValue(only) : "varies",
            estimate.Count > 1 ? Display.Show(estimate.Deviation, 4) : null,
            estimate.Count > 1 ? $"{Display.Show(estimate.Low)} to {Display.Show(estimate.High)}" : null,
            estimate.Count > 0 && estimate.Count < runs.Count ? Display.Show(estimate.Count) : null,
            statistic.Unit,
        ];
    }

    private static void PrintTable(ModelInfo model, TableColumn[] values, List<string?[]> rows, Terminal terminal)
    {
        if (rows.Count > 0)
        {
            terminal.Print(new TextTable([new("Statistic"), new("Label"), .. values, new("Unit")], rows));
        }
        else if (model.Statistics.Count == 0)
        {
            terminal.Print("The model has no statistics. Declare one with: statistic name = …");
        }
    }
}
