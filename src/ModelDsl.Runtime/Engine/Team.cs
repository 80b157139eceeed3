using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace ModelDsl.CompilerServices;

/// <summary>Work that can be cut anywhere into runs of items.</summary>
internal interface IPass
{
    void Run(Context context, int first, int end);
}

/// <summary>
/// Shares a pass among the engine's thread and helpers from the thread pool. The pass is cut into slices, each with its
/// own buffers of influences; joined in order, they hold what one thread would have written.
/// </summary>
internal sealed class Team : ISlices
{
    private readonly Engine _engine;
    private readonly (Exception? Fault, int Self)[] _faults;
    private IPass? _pass;
    private int _items;
    private int _slices;

    public Team(Engine engine, int threads, int queries)
    {
        _engine = engine;
        Contexts = [.. Enumerable.Range(0, threads).Select(number => new Context(engine, number, queries))];
        Crew = new Crew(threads);
        _faults = new (Exception?, int)[MaxSlices];
    }

    /// <summary>The engine thread's own comes first.</summary>
    public Context[] Contexts { get; }

    public Crew Crew { get; }

    public int MaxSlices => Crew.MaxSlices;

    /// <summary>Shares even the smallest pass, so that tests of small models cover the slicing.</summary>
    public bool AlwaysShares { get; set; }

    /// <summary>Runs the pass with the settings of the first context.</summary>
    /// <param name="workload">Null to stay on one thread.</param>
    [MethodImpl(Tuning.Hot)]
    public void Run(IPass pass, int items, Workload? workload)
    {
        if (Contexts.Length == 1 || workload is null || _engine.Spread is { NeedsOneThread: true })
        {
            pass.Run(Contexts[0], 0, items);
            return;
        }

        var start = workload.StartTiming();
        var shares = items > 0 && (AlwaysShares || workload.IsWorthSharing(items));
        if (shares)
        {
            Share(pass, items);
        }
        else
        {
            pass.Run(Contexts[0], 0, items);
        }

        workload.StopTiming(start, items, shares ? Contexts.Length : 1);
    }

    [MethodImpl(Tuning.Hot)]
    void ISlices.Run(int member, int slice)
    {
        var context = Contexts[member];
        (context.Slice, context.ThreadId) = (slice, Environment.CurrentManagedThreadId);
        try
        {
            _pass!.Run(context, (int)((long)_items * slice / _slices), (int)((long)_items * (slice + 1) / _slices));
        }
        catch (Exception fault)
        {
            _faults[slice] = (_engine.Explain(fault, context), context.Self);
        }

        context.ThreadId = 0;
    }

    [MethodImpl(Tuning.Hot)]
    private void Share(IPass pass, int items)
    {
        var main = Contexts[0];
        foreach (var context in Contexts)
        {
            (context.Dt, context.Key, context.Order) = (main.Dt, main.Key, main.Order);
            (context.Actor, context.Level, context.Mode) = (main.Actor, main.Level, main.Mode);
        }

        (_pass, _items, _slices) = (pass, items, Math.Min(items, MaxSlices));
        Crew.Run(this, _slices);
        main.Slice = 0;
        _engine.Reaction.JoinSlices(_slices);
        if (Array.Exists(_faults, slice => slice.Fault is not null))
        {
            ThrowLowestFault();
        }
    }

    // Every slice gives the fault of its lowest id, so the one reported is the one that a single thread would give.
    private void ThrowLowestFault()
    {
        var table = _engine.Tables[Contexts[0].Actor];
        var (fault, self) = _faults.Where(slice => slice.Fault is not null).MinBy(slice => table.IdOf(slice.Self));
        Contexts[0].Self = self;
        Array.Clear(_faults);
        ExceptionDispatchInfo.Throw(fault!);
    }
}
