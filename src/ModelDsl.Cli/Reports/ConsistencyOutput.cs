using System.Text.Json;
using ModelDsl.Cli.Terminals;
using ModelDsl.CompilerServices;
using ModelDsl.Experiments;
using static ModelDsl.Cli.Terminals.TableColumn;

namespace ModelDsl.Cli.Reports;

/// <summary>The results of <c>mars consistency</c>. Scripts rely on the keys of the JSON.</summary>
internal sealed class ConsistencyOutput(ModelInfo model, string scenario, long seed, ConsistencyReport report)
{
    public string Verdict => string.Join('\n', report.Comparisons.Select(Remark).OfType<string>().Append(report.IsConsistent
        ? $"Consistent: every compared statistic is within the tolerance of {Display.Percent(report.Tolerance)}."
        : $"Not consistent: the tolerance is {Display.Percent(report.Tolerance)}."));

    public void Print(Terminal terminal)
    {
        terminal.Print(FormattableString.Invariant(
            $"{model.Name}, scenario {scenario}: {Display.Counted(report.Replications, "replication")} from seed {seed}"));
        TableColumn[] details = [OfNumbers("Full detail"), OfNumbers("Dynamic")];
        terminal.Print(new TextTable(
            [new("Statistic"), .. details, new("Unit"), OfNumbers("Dissimilarity"), OfNumbers("95% interval")],
            [.. report.Comparisons.Select(Row)]));
        terminal.Print("");
        terminal.Print(new TextTable(
            [new("Cost"), .. details, OfNumbers("Saved")],
            [
                Row("Time of a run", report.Seconds, Display.Seconds),
                Row("Mean memory", report.MeanBytes, Display.Bytes),
                Row("Peak memory", report.PeakBytes, Display.Bytes),
            ]));
        terminal.Print("\n" + Verdict);
    }

    public string ToJson() => Json.Document(json =>
    {
        json.WriteString("model", model.Name);
        json.WriteString("scenario", scenario);
        json.WriteNumber("seed", seed);
        json.WriteNumber("replications", report.Replications);
        json.Write("tolerance", report.Tolerance);
        json.WriteBoolean("consistent", report.IsConsistent);
        json.WriteStartObject("statistics");
        foreach (var comparison in report.Comparisons)
        {
            json.WriteStartObject(comparison.Statistic);
            json.Write("full", comparison.FullMean);
            json.Write("dynamic", comparison.DynamicMean);
            json.Write("dissimilarity", comparison.Dissimilarity);
            json.WritePair("interval", comparison.Low, comparison.High);
            json.WriteBoolean("consistent", comparison.IsWithin(report.Tolerance));
            json.WriteEndObject();
        }

        json.WriteEndObject();
        Write(json, "seconds", report.Seconds);
        Write(json, "meanBytes", report.MeanBytes);
        Write(json, "peakBytes", report.PeakBytes);
    });

    private static void Write(Utf8JsonWriter json, string name, Cost cost)
    {
        json.WriteStartObject(name);
        json.Write("full", cost.Full);
        json.Write("dynamic", cost.Dynamic);
        json.Write("saved", cost.Saved);
        json.WriteEndObject();
    }

    private static string?[] Row(string name, Cost cost, Func<double, string> show) =>
        [name, show(cost.Full), show(cost.Dynamic), Display.Percent(cost.Saved)];

    private string?[] Row(Comparison comparison) =>
    [
        comparison.Statistic,
        Display.Show(comparison.FullMean),
        Display.Show(comparison.DynamicMean),
        model.Statistics.First(statistic => statistic.Name == comparison.Statistic).Unit,
        Display.Percent(comparison.Dissimilarity),
        comparison.Difference.Count > 1 ? $"{Display.Percent(comparison.Low)} to {Display.Percent(comparison.High)}" : null,
    ];

    private string? Remark(Comparison comparison) => comparison switch
    {
        { Unmatched: > 0 } =>
            $"{comparison.Statistic} has a value in only one kind of detail for {Display.Counted(comparison.Unmatched, "seed")}.",
        { Difference.Count: 0 } => $"{comparison.Statistic} has no value to compare.",
        { Dissimilarity: double.PositiveInfinity } => $"{comparison.Statistic} is 0 in full detail, but not in dynamic detail.",
        _ when !comparison.IsWithin(report.Tolerance) =>
            $"{comparison.Statistic} differs by {Display.Percent(comparison.Dissimilarity)}.",
        _ when comparison.High > report.Tolerance =>
            $"The interval of {comparison.Statistic} reaches past the tolerance; more replications would narrow it.",
        _ => null,
    };
}
