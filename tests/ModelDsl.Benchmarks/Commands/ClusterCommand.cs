using System.CommandLine;
using System.Diagnostics;
using ModelDsl.Benchmarks.Measuring;
using ModelDsl.Cli.Cluster;
using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Loading;
using ModelDsl.Cli.Terminals;

namespace ModelDsl.Benchmarks.Commands;

internal sealed class ClusterCommand : BenchmarkCommand
{
    // The first steps compile the code and bring the stripes into balance.
    private const int WarmSteps = 8;

    // .NET optimises the code that sends messages only after many of them, which costs each process a second, once.
    private const int WarmUpBirds = 10_000;
    private const int WarmUpSteps = 2_000;

    private readonly Option<DirectoryInfo> _data = new("--data") { Description = "The park's data.", Required = true };
    private readonly Option<int> _birds;
    private readonly Option<int> _trees;
    private readonly Option<int> _convoys;
    private readonly Option<int> _steps;

    public ClusterCommand()
        : base("cluster", "Compares two single-threaded worker processes with one thread.")
    {
        Add(_data.AcceptExistingOnly());
        _birds = AddCount("--birds", "Birds in the larger flock.", 1_000_000);
        _trees = AddCount("--trees", "Trees in the park.", 5_200_000);
        _convoys = AddCount("--convoys", "Convoys of six trucks.", 100_000);
        _steps = AddCount("--steps", "Timed steps of each run; for the trucks, seconds.", 48);
    }

    protected override void Measure(ParseResult arguments)
    {
        var (birds, steps) = (arguments.GetValue(_birds), arguments.GetValue(_steps));
        var flocking = Samples.Compile("flocking");
        var park = Plan(Samples.Compile("kruger"), "Year", new() { ["trees"] = arguments.GetValue(_trees) });
        park = park with { Options = park.Options with { DataDirectory = arguments.GetRequiredValue(_data).FullName } };
        using var pool = WorkerPool.Start(new WorkerSettings(2, Threads: 1), new Terminal(Console.Out, Console.Error), default);
        Step(Plan(flocking, "Huge", ScalingCommand.Sky(WarmUpBirds)), pool, WarmUpSteps);
        Report.Table("Run", "Time of a step, ms", "Sent in a step, kB", "Agent memory of a process, MB");
        var sky = Plan(flocking, "Huge", ScalingCommand.Sky(birds));
        var (alone, spread) = (Run($"{birds:N0} birds", sky, null), Run($"{birds:N0} birds", sky, pool));
        var fewer = Run($"{birds / 16:N0} birds", Plan(flocking, "Huge", ScalingCommand.Sky(birds / 16)), pool);
        var (parkAlone, parkSpread) = (Run("Kruger", park, null), Run("Kruger", park, pool));
        var road = Plan(
            PlatoonsCommand.LongRoad(Samples.TextOf("platoons")), "Hour", new() { ["convoys"] = arguments.GetValue(_convoys) });
        var (roadAlone, roadSpread) = (Run("Platoons", road, null), Run("Platoons", road, pool));
        Targets.Table();
        Targets.AtLeast("Speed-up of the birds on 2 workers", alone.Milliseconds / spread.Milliseconds, 1.4);
        Targets.AtMost("Traffic for 16 times the birds and 4 times the boundary", spread.Sent / fewer.Sent, 5);
        Targets.AtMost("A worker's share of Kruger's agent memory, %", 100.0 * parkSpread.Bytes / parkAlone.Bytes, 65);
        Targets.AtMost("A worker's share of the birds' memory, %", 100.0 * spread.Bytes / alone.Bytes, 65);
        Targets.AtMost("A worker's share of the trucks' memory, %", 100.0 * roadSpread.Bytes / roadAlone.Bytes, 65);
        Targets.Same("Hash of the birds", alone.Hash, spread.Hash);
        Targets.Same("Hash of Kruger", parkAlone.Hash, parkSpread.Hash);
        Targets.Same("Hash of the platoons", roadAlone.Hash, roadSpread.Hash);

        Outcome Run(string name, RunPlan plan, WorkerPool? workers)
        {
            var outcome = Step(plan, workers, steps);
            Report.Line(
                $"{name}, {(workers is null ? "1 thread" : "2 workers")}", $"{outcome.Milliseconds:F1}",
                $"{outcome.Sent / 1000:N0}",
                $"{outcome.Bytes / Report.Megabyte:N0}");
            return outcome;
        }
    }

    private static RunPlan Plan(LoadedModel model, string scenario, Dictionary<string, double> parameters) => new(
        model, new SimulationOptions { Scenario = scenario, Threads = 1 },
        parameters.ToDictionary(pair => pair.Key, pair => (object)(long)pair.Value), null);

    private static Outcome Step(RunPlan plan, WorkerPool? pool, int steps)
    {
        var simulation = plan.Create(plan.Options with { Until = WarmSteps + steps });
        pool?.Spread(simulation, plan, default);
        try
        {
            long Sent() => pool is null ? 0 : simulation.SpreadReport.Sum(worker => worker.BytesSent);
            simulation.RunUntil(WarmSteps);
            var (before, watch) = (Sent(), Stopwatch.StartNew());
            simulation.RunUntil(WarmSteps + steps);

            // Asking the workers waits for them to finish the last step.
            var (sent, milliseconds) = (Sent() - before, watch.Elapsed.TotalMilliseconds);
            var bytes = pool is null
                ? simulation.Engine.Tables.Sum(table => table.Bytes)
                : simulation.SpreadReport.Max(worker => worker.TableBytes);
            return new Outcome(milliseconds / steps, (double)sent / steps, bytes, simulation.ComputeStateHash());
        }
        finally
        {
            simulation.EndSpread();
        }
    }

    /// <param name="Bytes">The tables and indexes of the process that holds the most.</param>
    private sealed record Outcome(double Milliseconds, double Sent, long Bytes, string Hash);
}
