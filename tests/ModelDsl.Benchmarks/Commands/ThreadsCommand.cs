using System.CommandLine;
using ModelDsl.Benchmarks.Measuring;

namespace ModelDsl.Benchmarks.Commands;

internal sealed class ThreadsCommand : BenchmarkCommand
{
    private const int SmallRuns = 301;

    /// <summary>Small models should lose nothing; this much is within the noise of a median.</summary>
    private const double LeastSmallSpeedUp = 0.95;

    private readonly Option<int> _runs;
    private readonly Option<double> _warmUp;

    public ThreadsCommand()
        : base("threads", "Compares one thread with two, on a huge model and on small ones.")
    {
        _runs = AddCount("--runs", "Seeds for the huge model.", 5);
        _warmUp = AddWarmUp();
    }

    protected override void Measure(ParseResult arguments)
    {
        var huge = Row.Named("flocking-huge");
        var small = Row.All.Where(row => row.Sample != "queues").Select(row => row with { Scenario = "Small", Runs = SmallRuns });
        List<Action> verdicts = [];
        Report.Table("Model", "1 thread, ms", "2 threads, ms");
        foreach (var row in small.Prepend(huge with { Runs = arguments.GetValue(_runs) }))
        {
            var name = $"{row.Sample}{(row.InTurn ? " in turn" : "")} {row.Scenario}";
            var (model, single, dual) = (row.Compile(), row with { Threads = 1 }, row with { Threads = 2 });
            Simulation? lastSingle = null, lastDual = null;
            var timings = Timing.InTurn(
                row.Runs,
                arguments.GetValue(_warmUp),
                seed => lastSingle = single.Run(model, seed),
                seed => lastDual = dual.Run(model, seed));
            Report.Line(name, $"{timings[0]}", $"{timings[1]}");
            var (singleHash, dualHash) = (lastSingle!.ComputeStateHash(), lastDual!.ComputeStateHash());
            verdicts.Add(() =>
            {
                var least = row.Scenario == huge.Scenario ? 1.6 : LeastSmallSpeedUp;
                Targets.AtLeast($"{name}: speed-up on 2 threads", timings[0].Median / timings[1].Median, least);
                Targets.Same($"{name}: hash", singleHash, dualHash);
            });
        }

        Targets.Table();
        verdicts.ForEach(print => print());
    }
}
