using ModelDsl.Cli.Cluster;
using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Loading;

namespace ModelDsl.Cluster.Tests.Support;

/// <summary>A model with the settings of a short run, and what one process makes of it.</summary>
internal sealed class Sample(string path, double until, Dictionary<string, object>? parameters = null)
{
    private readonly Lazy<RunPlan> _plan = new(() => new RunPlan(
        new ModelLoader { Cache = new ModelCache(CacheFolder) }.LoadPath(path),
        new SimulationOptions { Until = until, Threads = 1, Seed = 7 },
        parameters ?? [],
        Replications: null));

    public static string CacheFolder => Path.Combine(AppContext.BaseDirectory, "model-cache");

    public static Sample Flocking { get; } =
        new(Checkout.PathTo("samples/flocking"), 60, new() { ["birds"] = 3000L, ["size"] = 300.0 });

    public static Sample Kruger { get; } = new(Checkout.PathTo("samples/kruger"), 72, new() { ["trees"] = 50_000L });

    public static Sample Platoons { get; } = new(Checkout.PathTo("samples/platoons"), 60);

    public static Sample[] All => [Flocking, Kruger, Platoons];

    public RunPlan Plan => _plan.Value;

    public double HalfTime => until / 2;

    public string HashInOneProcess => field ??= Finish(Create());

    public static string Finish(Simulation simulation)
    {
        simulation.Run();
        var hash = simulation.ComputeStateHash();
        simulation.EndSpread();
        return hash;
    }

    public Simulation Create(WorkerPool? pool = null)
    {
        var simulation = Plan.Create(Plan.Options);
        pool?.Spread(simulation, Plan, CancellationToken.None);
        return simulation;
    }

    /// <summary>Runs the first half, and gives the state there.</summary>
    public List<byte[]> SaveHalfway(Simulation simulation)
    {
        var sections = new List<byte[]>();
        simulation.RunUntil(HalfTime);
        simulation.Save(sections.Add);
        return sections;
    }

    public string HashFrom(List<byte[]> saved, WorkerPool? pool)
    {
        var (simulation, sections) = (Create(pool), new Queue<byte[]>(saved));
        simulation.Resume(() => sections.Dequeue());
        Assert.Equal(HalfTime, simulation.Time);
        return Finish(simulation);
    }
}
