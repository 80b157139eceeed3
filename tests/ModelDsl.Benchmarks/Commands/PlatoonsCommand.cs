using System.CommandLine;
using ModelDsl.Benchmarks.Measuring;
using ModelDsl.Cli.Loading;

namespace ModelDsl.Benchmarks.Commands;

internal sealed class PlatoonsCommand : BenchmarkCommand
{
    private readonly Option<int> _convoys;
    private readonly Option<int> _grouped;
    private readonly Option<int> _runs;
    private readonly Option<double> _warmUp;

    public PlatoonsCommand()
        : base("platoons", "Compares platoons with full detail, and times the finding of groups among ten times the trucks.")
    {
        _convoys = AddCount("--convoys", "Convoys in the comparison with full detail.", 200);
        _grouped = AddCount("--grouped", "Convoys in the smaller search for groups.", 2000);
        _runs = AddCount("--runs", "Seeds for each timing.", 5);
        _warmUp = AddWarmUp();
    }

    /// <summary>The sample with a road that has room for any number of convoys.</summary>
    public static LoadedModel LongRoad(string text) => new ModelLoader().Load(
        Samples.Replace(Samples.Replace(text, "in 1..200", "in 1..10_000_000"), "plane(600 km,", "plane(convoys * 3 km,"));

    protected override void Measure(ParseResult arguments)
    {
        var (model, convoys, warmUp) = (Samples.Compile("platoons"), arguments.GetValue(_convoys), arguments.GetValue(_warmUp));
        Simulation? merged = null, detailed = null;
        var timings = Timing.InTurn(
            arguments.GetValue(_runs),
            warmUp,
            seed => merged = Run(model, convoys, new() { Seed = seed }),
            seed => detailed = Run(model, convoys, new() { Seed = seed, FullDetail = true }));

        // Progress is the mean position, and the trucks don't start at zero.
        var start = Run(model, convoys, new() { Seed = merged!.Seed, Until = 0, FullDetail = true }).Read("progress");
        var (mergedDistance, detailedDistance) = (merged.Read("progress") - start, detailed!.Read("progress") - start);
        var singleHash = Run(model, convoys, new() { Seed = merged.Seed, Threads = 1 }).ComputeStateHash();
        Report.Table($"{convoys} convoys", "Time, ms", "Distance travelled, km");
        Report.Line("platoons", $"{timings[0]}", $"{mergedDistance:F3}");
        Report.Line("full detail", $"{timings[1]}", $"{detailedDistance:F3}");
        var (text, grouped, runs) = (Samples.TextOf("platoons"), arguments.GetValue(_grouped), arguments.GetValue(_runs));
        var growth = MeasureGrouping("Convoys", text, grouped, runs, warmUp);

        // The same work, but equal groups merge in the order of their ids, which is that of the memory.
        var even = Samples.Replace(text, "affinity 1 - max(", "affinity 1 - 0 * max(");
        var evenGrowth = MeasureGrouping("Convoys of one affinity", even, grouped, runs, warmUp);

        Targets.Table();
        Targets.AtLeast("Speed-up over full detail", timings[1].Median / timings[0].Median, 5);
        Targets.AtMost("Difference in distance, %", 100 * Math.Abs(mergedDistance / detailedDistance - 1), 1);
        Targets.Same("Hash on 1 and all threads", singleHash, merged.ComputeStateHash());
        Targets.AtMost("Time to group ten times the trucks", growth, 13);
        Targets.AtMost("The same with one affinity", evenGrowth, 13);
    }

    private static Simulation Run(LoadedModel model, int convoys, SimulationOptions options)
    {
        var simulation = model.Create(options).With(new() { ["convoys"] = convoys });
        simulation.Run();
        return simulation;
    }

    /// <summary>Holds the groups back until the second instant of merging, so that it can be timed without the set-up.</summary>
    private static double MeasureGrouping(string title, string text, int fewer, int seeds, double warmUp)
    {
        var model = LongRoad(Samples.Replace(text, "take head: Leader where", "take head: Leader where now > 0 s and"));
        Timing.WarmUp(warmUp, seed => Group(fewer, seed));
        var runs = Enumerable.Range(1, seeds)
            .Select(seed => new[] { Group(fewer, seed), Group(10 * fewer, seed) }).ToList();
        var timings = Enumerable.Range(0, 2).Select(size => Timing.Of(runs.ConvertAll(run => run[size].Time))).ToList();
        Report.Table(title, "Platoons formed", "The step that forms them, ms");
        Report.Line($"{fewer:N0}", $"{runs[0][0].Formed:N0}", $"{timings[0]}");
        Report.Line($"{10 * fewer:N0}", $"{runs[0][1].Formed:N0}", $"{timings[1]}");
        return timings[1].Median / timings[0].Median;

        (double Time, long Formed) Group(int convoys, long seed)
        {
            var simulation = model.Create(new() { Seed = seed, Threads = 1 }).With(new() { ["convoys"] = convoys });
            simulation.RunUntil(4.9);
            GC.Collect();
            var time = Timing.Milliseconds(() => simulation.RunUntil(5));
            return simulation.CountLives().Single(lives => lives.Type == "Platoon").Alive is > 0 and var formed
                ? (time, formed)
                : throw new BenchmarkException("No platoons formed, so there is nothing to time.");
        }
    }
}
