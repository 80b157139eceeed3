using System.CommandLine;
using ModelDsl.Benchmarks.Measuring;
using ModelDsl.Cli.Loading;

namespace ModelDsl.Benchmarks.Commands;

internal sealed class PlatoonsCommand : BenchmarkCommand
{
    private const int GroupingRuns = 21;

    private readonly Option<int> _convoys;
    private readonly Option<int> _grouped;
    private readonly Option<int> _runs;
    private readonly Option<double> _warmUp;

    public PlatoonsCommand()
        : base("platoons", "Compares platoons with full detail, and times the finding of groups among ten times the trucks.")
    {
        _convoys = AddCount("--convoys", "Convoys in the comparison with full detail.", 200);
        _grouped = AddCount("--grouped", "Convoys in the smaller search for groups.", 2000);
        _runs = AddCount("--runs", "Seeds for the comparison with full detail.", 5);
        _warmUp = AddWarmUp();
    }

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
        var growth = MeasureGrouping(arguments.GetValue(_grouped), warmUp);

        Targets.Table();
        Targets.AtLeast("Speed-up over full detail", timings[1].Median / timings[0].Median, 5);
        Targets.AtMost("Difference in distance, %", 100 * Math.Abs(mergedDistance / detailedDistance - 1), 1);
        Targets.Same("Hash on 1 and all threads", singleHash, merged.ComputeStateHash());
        Targets.AtMost("Time to group ten times the trucks", growth, 13);
    }

    private static Simulation Run(LoadedModel model, int convoys, SimulationOptions options)
    {
        var simulation = model.Create(options).With(new() { ["convoys"] = convoys });
        simulation.Run();
        return simulation;
    }

    /// <summary>Groups form at time 0, so their cost is that of a set-up less that of the same set-up in full detail.</summary>
    private static double MeasureGrouping(int fewer, double warmUp)
    {
        var text = Samples.Replace(Samples.TextOf("platoons"), "in 1..200", "in 1..10_000_000");
        var model = new ModelLoader().Load(Samples.Replace(text, "plane(600 km,", "plane(convoys * 3 km,"));
        Report.Table("Convoys", "Platoons formed", "Set-up with merging, ms", "Without, ms");
        var few = Cost(fewer);
        return Cost(10 * fewer) / few;

        double Cost(int convoys)
        {
            var setUp = new SimulationOptions { Until = 0, Threads = 1 };
            var timings = Timing.InTurn(
                GroupingRuns,
                warmUp,
                seed => Run(model, convoys, setUp with { Seed = seed }),
                seed => Run(model, convoys, setUp with { Seed = seed, FullDetail = true }));
            var formed = Run(model, convoys, setUp).CountLives().Single(lives => lives.Type == "Platoon").Alive;
            Report.Line($"{convoys:N0}", $"{formed:N0}", $"{timings[0]}", $"{timings[1]}");
            return formed > 0 && timings[0].Median - timings[1].Median is > 0 and var cost
                ? cost
                : throw new BenchmarkException("Too few platoons formed to time the search for them.");
        }
    }
}
