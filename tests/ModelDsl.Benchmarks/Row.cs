using ModelDsl.Benchmarks.Baselines;
using ModelDsl.Cli.Loading;

namespace ModelDsl.Benchmarks;

/// <summary>One model and scenario that is timed.</summary>
/// <param name="Runs">The number of seeds, chosen so that each row takes a similar time.</param>
internal sealed record Row(string Name, string Sample, string Scenario, int Runs, Func<Row, long, IBaseline> Baseline)
{
    public static IReadOnlyList<Row> All { get; } =
    [
        new("schelling", "schelling", "Large", 101, Schelling.For),
        new("wolf-sheep", "wolf-sheep", "Large", 51, WolfSheep.For),
        new("flocking-in-turn", "flocking", "Large", 101, Flocking.For) { InTurn = true },
        new("flocking-huge", "flocking", "Huge", 5, Flocking.For) { Threads = 2 },
        new("queues-one", "queues", "One", 11, Queues.For),
        new("queues-thousand", "queues", "Thousand", 5, Queues.For),
    ];

    public bool InTurn { get; init; }

    public int Threads { get; init; } = 1;

    public static Row Named(string name) => All.Single(row => row.Name == name);

    public LoadedModel Compile() => Samples.Compile(Sample, InTurn);

    public Simulation Run(LoadedModel model, long seed)
    {
        var simulation = model.Create(new SimulationOptions { Scenario = Scenario, Seed = seed, Threads = Threads });
        simulation.Run();
        return simulation;
    }

    public IBaseline RunBaseline(long seed)
    {
        var baseline = Baseline(this, seed);
        baseline.Run();
        return baseline;
    }
}
