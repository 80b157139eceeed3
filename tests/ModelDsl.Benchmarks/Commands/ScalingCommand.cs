using System.CommandLine;
using ModelDsl.Benchmarks.Measuring;

namespace ModelDsl.Benchmarks.Commands;

internal sealed class ScalingCommand : BenchmarkCommand
{
    /// <summary>As in scenario Huge.</summary>
    private const double AreaPerBird = 2370.0 * 2370 / 100_000;

    private readonly Option<int> _birds;
    private readonly Option<int> _threads;

    public ScalingCommand()
        : base("scaling", "Runs flocking with ten times the birds at the same density.")
    {
        _birds = AddCount("--birds", "Birds in the smaller run.", 100_000);
        _threads = AddCount("--threads", "Threads of both runs.", 2);
    }

    protected override void Measure(ParseResult arguments)
    {
        using var scratch = new ScratchFolder();
        var probe = new Probe(Samples.TextOf("flocking"), "Huge") { Threads = arguments.GetValue(_threads), WarmUp = Sky(5000) };
        Report.ProbeTable();
        var (few, many) = (Run(arguments.GetValue(_birds)), Run(10L * arguments.GetValue(_birds)));

        Targets.Table();
        Targets.AtMost("Time for ten times the birds", many.Milliseconds / few.Milliseconds, 13);
        Targets.AtMost("Peak memory for ten times the birds", (double)many.PeakBytes / few.PeakBytes, 10);
        Targets.AtMost("Bytes allocated in a steady step", Math.Max(few.BytesPerStep, many.BytesPerStep), 0);

        ProbeResult Run(long birds) =>
            Report.ProbeLine($"{birds:N0} birds", (probe with { Parameters = Sky(birds) }).Measure(scratch));
    }

    public static Dictionary<string, double> Sky(long birds) =>
        new() { ["birds"] = birds, ["size"] = Math.Round(Math.Sqrt(birds * AreaPerBird)) };
}
