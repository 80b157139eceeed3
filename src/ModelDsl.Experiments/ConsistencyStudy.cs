using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Experiments;

/// <summary>What full and dynamic detail each take of something.</summary>
internal sealed record Cost(double Full, double Dynamic)
{
    /// <summary>A fraction of the cost of full detail; negative if dynamic detail costs more.</summary>
    public double Saved => 1 - Dynamic / Full;
}

/// <param name="Seconds">The mean wall time of one replication, with its setup.</param>
/// <param name="MeanBytes">The live memory of the first seed, averaged over its run.</param>
internal sealed record ConsistencyReport(
    int Replications, double Tolerance, IReadOnlyList<Comparison> Comparisons, Cost Seconds, Cost MeanBytes, Cost PeakBytes)
{
    public bool IsConsistent => Comparisons.All(comparison => comparison.IsWithin(Tolerance));
}

/// <summary>
/// Runs the same seeds in full and in dynamic detail, one run at a time so that none disturbs another's timing.
/// </summary>
internal sealed class ConsistencyStudy(
    Func<SimulationOptions, Simulation> create, SimulationOptions options, ConsistencyInfo plan)
{
    private const int MemorySamples = 10;

    /// <summary>Hears of the timed runs, of which there are two for each seed.</summary>
    public IReadOnlyList<IRunListener> Listeners { get; init; } = [];

    /// <summary>The least time to run before timing, as .NET optimises code only after it has run for a while.</summary>
    public TimeSpan WarmUp { get; init; } = TimeSpan.FromSeconds(1);

    public ConsistencyReport Run(CancellationToken cancellation)
    {
        // Measuring memory stops the program, so it is done in the warm-up and not in the timed runs.
        var watch = Stopwatch.StartNew();
        var (fullBytes, dynamicBytes) = (SampleMemory(isFull: true, cancellation), SampleMemory(isFull: false, cancellation));
        while (watch.Elapsed < WarmUp)
        {
            RunPair(new Replication(), 0, cancellation);
        }

        var replication = new Replication { Listeners = Listeners };
        var pairs = Enumerable.Range(0, plan.Replications).Select(index => RunPair(replication, index, cancellation)).ToList();
        return new ConsistencyReport(
            plan.Replications,
            plan.Tolerance,
            [
                .. plan.Statistics.Select(name =>
                    Comparison.Of(name, pairs.Select(pair => (pair.Full.NumberOf(name), pair.Dynamic.NumberOf(name))))),
            ],
            new Cost(pairs.Average(pair => SecondsOf(pair.Full)), pairs.Average(pair => SecondsOf(pair.Dynamic))),
            new Cost(fullBytes.Average(), dynamicBytes.Average()),
            new Cost(fullBytes.Max(), dynamicBytes.Max()));
    }

    private static double SecondsOf(RunResult run) => run.SetupSeconds + run.RunSeconds;

    private static Exception Placed(Exception fault, SimulationOptions run) => fault is RunException
        ? new SimulationException(
            FormattableString.Invariant(
                $"{fault.Message}, with seed {run.Seed} in {(run.FullDetail ? "full" : "dynamic")} detail"),
            fault)
        : fault;

    // The two take turns to go first, so that neither always inherits the other's garbage.
    private (RunResult Full, RunResult Dynamic) RunPair(Replication replication, int index, CancellationToken cancellation)
    {
        var fullIsFirst = index % 2 == 0;
        var (first, second) = (RunOne(fullIsFirst), RunOne(!fullIsFirst));
        return fullIsFirst ? (first, second) : (second, first);

        RunResult RunOne(bool isFull)
        {
            var own = options with { Seed = options.Seed + index, FullDetail = isFull };
            var result = replication.Run(own.Seed, () => create(own), started: null, cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (result.Fault is { } fault)
            {
                ExceptionDispatchInfo.Throw(Placed(fault, own));
            }

            return result;
        }
    }

    /// <summary>
    /// The bytes that a run holds at even intervals: what the heap holds then, less what it holds without the run.
    /// </summary>
    private List<long> SampleMemory(bool isFull, CancellationToken cancellation)
    {
        var own = options with { FullDetail = isFull };
        try
        {
            var heaps = SampleHeap(own, cancellation);
            var without = LiveBytes();
            return heaps.ConvertAll(bytes => Math.Max(0, bytes - without));
        }
        catch (RunException fault)
        {
            throw Placed(fault, own);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private List<long> SampleHeap(SimulationOptions own, CancellationToken cancellation)
    {
        var simulation = create(own);
        Replication.Start(simulation, cancellation);
        List<long> heaps = [LiveBytes()];
        for (var sample = 1; sample < MemorySamples && simulation.EndTime is { } end; sample++)
        {
            simulation.RunUntil(Math.Max(simulation.Time, end * sample / MemorySamples), cancellation);
            heaps.Add(LiveBytes());
        }

        simulation.Run(cancellation);
        heaps.Add(LiveBytes());
        GC.KeepAlive(simulation);
        return heaps;
    }

    private static long LiveBytes() => GC.GetTotalMemory(forceFullCollection: true);
}
