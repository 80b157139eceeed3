using ModelDsl.Cli.Loading;

namespace ModelDsl.Benchmarks;

/// <summary>One model and scenario that is timed.</summary>
/// <param name="Runs">The number of seeds, chosen so that each row takes a similar time.</param>
internal sealed record Row(string Name, string Sample, string Scenario, int Runs)
{
    public static IReadOnlyList<Row> All { get; } =
    [
        new("schelling", "schelling", "Large", 101),
        new("wolf-sheep", "wolf-sheep", "Large", 51),
        new("flocking-in-turn", "flocking", "Large", 101) { InTurn = true },
        new("flocking-huge", "flocking", "Huge", 5) { Threads = 2 },
        new("queues-one", "queues", "One", 11),
        new("queues-thousand", "queues", "Thousand", 5),
    ];

    public bool InTurn { get; init; }

    public int Threads { get; init; } = 1;

    public LoadedModel Compile() => Samples.Compile(Sample, InTurn);

    public Simulation Run(LoadedModel model, long seed)
    {
        var simulation = model.Create(new SimulationOptions { Scenario = Scenario, Seed = seed, Threads = Threads });
        simulation.Run();
        return simulation;
    }
}
