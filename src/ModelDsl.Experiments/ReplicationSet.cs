namespace ModelDsl.Experiments;

/// <summary>
/// Runs the seeds N, N+1, … in lanes that share the threads. The first replication is set up alone, and the memory that
/// it takes decides how many lanes there are.
/// </summary>
internal sealed class ReplicationSet(Func<SimulationOptions, Simulation> create, SimulationOptions options, int count)
{
    // A population may grow to several times its first size.
    private const int RoomToGrow = 4;

    private readonly RunResult?[] _results = new RunResult?[count];
    private int _lastTaken;

    public Replication Replication { get; init; } = new();

    public bool MayRunSideBySide { get; init; } = true;

    /// <summary>The bytes that the replications may take together.</summary>
    public long MemoryBudget { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <returns>The results in the order of their seeds, without the replications that never began.</returns>
    public IReadOnlyList<RunResult> Run(CancellationToken cancellation)
    {
        var lanes = MayRunSideBySide ? Math.Min(options.Threads, count) : 1;
        var others = new List<LargeStack>();
        var memoryBefore = GC.GetTotalMemory(forceFullCollection: false);
        var hasOpened = false;
        var first = RunOne(0, lanes, OpenLanes, cancellation);

        // Wrong settings and unreadable data are the same for every seed.
        if (hasOpened || first.Fault is RunException)
        {
            OpenLanes();
            RunLane(lanes, mayRetire: false, cancellation);
        }

        others.ForEach(lane => lane.Join());
        return [.. _results.OfType<RunResult>()];

        void OpenLanes()
        {
            if (!hasOpened)
            {
                hasOpened = true;
                var each = Math.Max(1, GC.GetTotalMemory(forceFullCollection: false) - memoryBefore) * RoomToGrow;
                lanes = (int)Math.Clamp(MemoryBudget / each, 1, lanes);
                while (others.Count < lanes - 1)
                {
                    others.Add(LargeStack.Start(() => RunLane(lanes, mayRetire: true, cancellation)));
                }
            }
        }
    }

    private void RunLane(int lanes, bool mayRetire, CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested
            && !(mayRetire && IsShortOfMemory())
            && Interlocked.Increment(ref _lastTaken) is var index
            && index < count)
        {
            RunOne(index, lanes, started: null, cancellation);
        }
    }

    // The dear, exact measurement is made only when the cheap one, which counts garbage too, is over the budget.
    private bool IsShortOfMemory() =>
        GC.GetTotalMemory(forceFullCollection: false) > MemoryBudget
        && GC.GetTotalMemory(forceFullCollection: true) > MemoryBudget;

    private RunResult RunOne(int index, int lanes, Action? started, CancellationToken cancellation)
    {
        var own = options with { Seed = options.Seed + index, Threads = options.Threads / lanes };
        return _results[index] = Replication.Run(own.Seed, () => create(own), started, cancellation);
    }
}
