using ModelDsl.Cli.Reports;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Output;
using ModelDsl.Data.Output.Records;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Experimenting;

/// <summary>One table of a summary, as the terminal, the JSON, the CSV files and the report all show it.</summary>
internal sealed record SummaryTable(string Key, string Title, IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows)
{
    public string FileName => Key + ".csv";
}

/// <summary>The result of an experiment in tables and words.</summary>
internal sealed record ExperimentSummary(ModelInfo Model, ExperimentPlan Plan, ExperimentResult Result)
{
    private const double NearEnd = 1e-3;

    private static readonly string[] EstimateColumns = ["measure", "unit", "count", "mean", "sd", "low", "high"];

    public bool HasFailed => Result.Failed > 0 || (Plan.Design == Design.Calibration && Result.Fit is null);

    public string Status => Result.WasInterrupted ? Manifest.Interrupted : HasFailed ? Manifest.Failed : Manifest.Complete;

    public string Confidence => Display.Percent(Plan.Confidence);

    public string Description
    {
        get
        {
            var design = Plan.Design switch
            {
                Design.Hypercube => $"a Latin hypercube of {Plan.Size} points, ",
                Design.Morris => $"{Plan.Size} Morris trajectories, ",
                Design.Sobol => $"{Plan.Size} Sobol samples, ",
                Design.Calibration => $"a calibration in {Display.Counted(Result.Fit?.Trials ?? 0, "trial")}, ",
                _ when Plan.Factors.Count == 0 => "",
                _ => $"a sweep of {Display.Counted(Plan.Factors.Aggregate(1, (all, one) => all * one.Values!.Count), "point")}, ",
            };
            var least = Plan.LeastReplications < Plan.MostReplications ? $"{Plan.LeastReplications} to " : "";
            return $"{Display.Counted(Result.Runs, "run")} of {Model.Name}, "
                + $"{(Plan.Scenarios.Count > 1 ? "scenarios" : "scenario")} {string.Join(", ", Plan.Scenarios)}: "
                + $"{design}{least}{Display.Counted(Plan.MostReplications, "replication")} "
                + $"from seed {Display.ShowValue(Plan.Seed)}"
                + (Plan.Warmup is > 0 and var warmup ? $", warm-up {Display.WithUnit(warmup, Model.TimeUnit)}" : "")
                + (Result.Failed > 0 ? $"; {Display.Counted(Result.Failed, "run")} failed." : ".");
        }
    }

    public IReadOnlyList<SummaryTable> Tables => Plan.Design switch
    {
        Design.Morris => [Effects],
        Design.Sobol => [Indices],
        Design.Calibration => [Calibrated, Matches, Estimates],
        _ => Plan.Scenarios.Count > 1 ? [Estimates, Differences] : [Estimates],
    };

    /// <summary>What a reader must know before trusting the numbers.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            if (Result.WasInterrupted)
            {
                yield return "The experiment was interrupted. These are the results of the runs so far.";
                yield break;
            }

            if (Result.Cells.Where(cell => !cell.IsPrecise).ToList() is [var first, .. var others])
            {
                yield return $"The wanted precision was not reached for {Describe(first.Scenario, first.Values)}"
                    + (others.Count > 0 ? $" and {others.Count} more." : ".");
            }

            if (Plan.Design == Design.Calibration && Result.Fit is not { HasSettled: true })
            {
                yield return Result.Fit is null
                    ? "No trial gave a value for every observation, so nothing was calibrated."
                    : "The fit was still improving at the last trial. Allow more, as in 'with trials: 1000'.";
            }

            foreach (var (factor, _) in Plan.Factors.Zip(Result.Fit?.Best.Values ?? []).Where(IsAtEnd))
            {
                yield return $"The best {factor.Name} is at an end of its range. A wider range may fit better.";
            }

            var undefined = Result.Indices.Where(index => double.IsNaN(index.Total.Mean));
            foreach (var index in undefined.DistinctBy(index => index.Measure))
            {
                yield return $"{index.Measure.Name} has no indices, as it does not vary or has no value.";
            }
        }
    }

    private string WithIntervals => Plan.MostReplications > 1 ? $", with {Confidence} intervals" : "";

    private SummaryTable Estimates => new(
        "estimates",
        $"Means{(Result.Fit is null ? "" : " at the best fit")}{WithIntervals}",
        WithFactors(["point", "scenario"], EstimateColumns),
        Result.Cells.SelectMany(cell => RowsOf(cell, [(long)cell.Point, cell.Scenario])));

    private SummaryTable Differences => new(
        "differences",
        $"Each scenario less its baseline, paired by seed{WithIntervals}",
        WithFactors(["point", "scenario", "baseline"], EstimateColumns),
        Result.Contrasts.SelectMany(pair => RowsOf(pair.Cell, [(long)pair.Cell.Point, pair.Cell.Scenario, pair.Baseline])));

    private SummaryTable Indices => new(
        "indices",
        $"Sobol indices of the first order and in total, with {Confidence} intervals",
        ["measure", "parameter", "count", "first", "firstLow", "firstHigh", "total", "totalLow", "totalHigh"],
        Result.Indices.Select(index => Row(
            index.Measure.Name, index.Factor.Name, (long)index.Total.Count, index.First.Mean, index.First.Low, index.First.High,
            index.Total.Mean, index.Total.Low, index.Total.High)));

    private SummaryTable Effects => new(
        "effects",
        $"Morris effects over each parameter's whole range, with {Confidence} intervals of muStar",
        ["measure", "unit", "parameter", "count", "muStar", "low", "high", "mu", "sigma"],
        Result.Effects.Select(effect => Row(
            effect.Measure.Name, effect.Measure.Unit, effect.Factor.Name, (long)effect.Signed.Count, effect.Absolute.Mean,
            effect.Absolute.Low, effect.Absolute.High, effect.Signed.Mean, effect.Signed.Deviation)));

    private SummaryTable Calibrated => new(
        "calibrated",
        "The best fit" + (Result.Fit is { } fit ? $", with a misfit of {Display.Percent(fit.Misfit)}" : ""),
        ["parameter", "value", "unit", "from", "to"],
        Plan.Factors.Zip(Result.Fit?.Best.Values ?? [],
            (factor, value) => Row(factor.Name, value, factor.Unit, factor.Low, factor.High)));

    private SummaryTable Matches => new(
        "fit",
        $"Observed and simulated{WithIntervals}",
        ["target", "unit", "time", "observed", "simulated", "low", "high"],
        Plan.Targets.Zip(Result.Fit?.Simulated ?? []).SelectMany(pair => pair.Second.Select((found, row) => Row(
            pair.First.Name, pair.First.Unit, pair.First.Times?[row], pair.First.Observed[row],
            found.Mean, found.Low, found.High))));

    /// <summary>Names a run so that <c>mars run</c> can make it again; values keep all their digits.</summary>
    public string Describe(FailedRun failure) =>
        $"run {failure.Run.Number}, seed {Display.ShowValue(failure.Run.Seed)}, "
        + Describe(failure.Run.Scenario, failure.Run.Values);

    private string Describe(string scenario, object[] values) => string.Join(", ", Plan.Factors
        .Zip(values, (factor, value) =>
            $"{factor.Name}={(value is double ? CsvFile.TextOf(value) : Display.ShowValue(value))} {factor.Unit}".TrimEnd())
        .Prepend($"scenario {scenario}"));

    private static bool IsAtEnd((Factor Factor, object Value) best) =>
        (LocalRunner.NumberOf(best.Value) - best.Factor.Low) / (best.Factor.High - best.Factor.Low) is < NearEnd or > 1 - NearEnd;

    private static object?[] Row(params object?[] cells) =>
        Array.ConvertAll(cells, cell => cell is double real && !double.IsFinite(real) ? null : cell);

    private string[] WithFactors(string[] before, string[] after)
    {
        var names = new Names([.. before, .. after]);
        return [.. before, .. Plan.Factors.Select(factor => names.Take(factor.Name)), .. after];
    }

    private IEnumerable<object?[]> RowsOf(Cell cell, object[] head) => Plan.Measures.Zip(cell.Estimates, (measure, found) => Row(
        [.. head, .. cell.Values, measure.Name, measure.Unit, (long)found.Count,
            found.Mean, found.Deviation, found.Low, found.High]));
}
