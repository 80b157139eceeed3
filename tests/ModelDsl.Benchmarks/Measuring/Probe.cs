using System.Diagnostics;
using System.Text.Json;
using ModelDsl.Cli.Loading;

namespace ModelDsl.Benchmarks.Measuring;

/// <param name="Milliseconds">Set-up and all steps.</param>
/// <param name="PeakBytes">The peak working set of the whole process.</param>
/// <param name="LiveBytes">The managed heap at the end, after a full collection.</param>
/// <param name="BytesPerStep">Allocated on all threads during the second half of the run.</param>
internal sealed record ProbeResult(double Milliseconds, long PeakBytes, long LiveBytes, double BytesPerStep, string Hash);

/// <summary>One run in a process of its own, so that the peak memory is that of this run alone.</summary>
internal sealed record Probe(string Model, string? Scenario = null)
{
    public const string CommandName = "probe";

    public Dictionary<string, double> Parameters { get; init; } = [];

    public int Threads { get; init; } = 1;

    public double? Until { get; init; }

    public string? Data { get; init; }

    /// <summary>Parameters for untimed runs, without which the JIT's time would flatter the larger of two runs.</summary>
    public Dictionary<string, double>? WarmUp { get; init; }

    /// <summary>Compiles the model here. The child takes it from the cache, so its memory holds no compiler.</summary>
    public ProbeResult Measure(ScratchFolder scratch)
    {
        Load(scratch.Cache);
        string[] arguments = [typeof(Probe).Assembly.Location, CommandName, scratch.Cache, JsonSerializer.Serialize(this)];
        return JsonSerializer.Deserialize<ProbeResult>(ChildProcess.Run("dotnet", arguments))!;
    }

    /// <summary>What the child process does.</summary>
    public static void Serve(string cache, string request) =>
        Console.WriteLine(JsonSerializer.Serialize(JsonSerializer.Deserialize<Probe>(request)!.Run(cache)));

    private LoadedModel Load(string cache) => new ModelLoader { Cache = new ModelCache(cache) }.Load(Model);

    private Simulation Create(LoadedModel model, Dictionary<string, double> parameters) => model
        .Create(new SimulationOptions { Scenario = Scenario, Threads = Threads, Until = Until, DataDirectory = Data })
        .With(parameters);

    private ProbeResult Run(string cache)
    {
        var model = Load(cache);
        if (WarmUp is not null)
        {
            Timing.WarmUp(seconds: 2, _ => Create(model, WarmUp).Run());
            GC.Collect();
        }

        var watch = Stopwatch.StartNew();
        var simulation = Create(model, Parameters);
        simulation.RunUntil(Math.Floor(simulation.EndTime!.Value / 2));
        var (before, steps) = (GC.GetTotalAllocatedBytes(precise: true), 0);
        while (simulation.Step())
        {
            steps++;
        }

        var perStep = (GC.GetTotalAllocatedBytes(precise: true) - before) / (double)Math.Max(1, steps);
        var milliseconds = watch.Elapsed.TotalMilliseconds;

        // Every real run ends by reading its statistics, so their memory counts.
        simulation.ReadStatistics();
        var (live, hash) = (GC.GetTotalMemory(forceFullCollection: true), simulation.ComputeStateHash());
        using var process = Process.GetCurrentProcess();
        return new ProbeResult(milliseconds, process.PeakWorkingSet64, live, perStep, hash);
    }
}
