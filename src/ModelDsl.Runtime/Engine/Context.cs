using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.CompilerServices;

internal enum Mode
{
    /// <summary>One at a time and with immediate effect; also the host between steps.</summary>
    Immediate,
    Simultaneous,
    Observing,
}

/// <summary>What one thread knows about the rule that it is running.</summary>
public sealed class Context
{
    internal const int MaxDepth = 5_000;

    // On a false course, a loop or recursion might never end.
    private const int MostRoundsAfterMiss = 256;

    private readonly Engine _engine;
    private readonly Matches[] _matches;
    private readonly List<Matches[]> _nestedMatches = [];
    private Hot _hot;
    private int _roundsAfterMiss;

    internal Context(Engine engine, int number, int queries) =>
        (_engine, Number, _matches) = (engine, number, NewMatches(queries));

    public ref Rng Rng => ref _hot.Rng;

    /// <summary>The row of the agent whose rule is running.</summary>
    public ref int Self => ref _hot.Self;

    public double Dt { get; set; }

    /// <summary>The key of the running rule's random streams at this instant.</summary>
    public ulong Key { get; internal set; }

    /// <summary>The rows of a pass that does not simply count up; -1 is a gap.</summary>
    public int[] Order { get; internal set; } = [];

    /// <summary>The table of <see cref="Self"/>, or -1.</summary>
    internal int Actor { get; set; } = -1;

    /// <summary>The level of the running rule, or -1.</summary>
    internal int Level { get; set; } = -1;

    /// <summary>Which of the engine's threads this is.</summary>
    internal int Number { get; }

    internal int Slice { get; set; }

    internal int ThreadId { get; set; }

    internal Mode Mode { get; set; }

    /// <summary>How many extern functions are running.</summary>
    internal int Externs { get; set; }

    /// <summary>Stops the run when an extern function returns.</summary>
    internal RuleException? ExternFault { get; set; }

    /// <summary>On a worker, whether the running code has come upon an agent that is not here, and must run again.</summary>
    internal bool HasMissed { get; private set; }

    /// <summary>The buffer of one query in the model's text.</summary>
    public Matches Matches(int query) => _matches[query];

    /// <summary>As <see cref="Matches"/>, in a function that may be running more than once.</summary>
    public Matches NestedMatches(int query)
    {
        while (_nestedMatches.Count <= _hot.Depth)
        {
            _nestedMatches.Add(new Matches[_matches.Length]);
        }

        return _nestedMatches[_hot.Depth][query] ??= new Matches();
    }

    public void EnterRecursion(int site)
    {
        if (HasMissed)
        {
            AbandonInTime();
        }
        else if (_engine.Interruption.IsCancellationRequested)
        {
            StopIfRecursionIsStuck(site);
        }

        if (_hot.Depth >= MaxDepth || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            ValueFault.OfInts(site, "this calls itself more than {0:N0} times over; does the recursion ever end?", _hot.Depth);
        }

        _hot.Depth++;
    }

    public void LeaveRecursion() => _hot.Depth--;

    /// <summary>Called before a loop that might not end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BeginLoop(int site)
    {
        if (_engine.Interruption.IsCancellationRequested)
        {
            _engine.Loops.Begin(Number, site);
        }
    }

    /// <summary>Called in each round of a loop that might not end, so that it can be interrupted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Poll(int site)
    {
        if (HasMissed)
        {
            AbandonInTime();
        }
        else if (_engine.Interruption.IsCancellationRequested)
        {
            StopIfStuck(site);
        }
    }

    internal void Miss() => HasMissed = true;

    internal void ForgetMiss()
    {
        if (HasMissed)
        {
            (HasMissed, _roundsAfterMiss) = (false, 0);
        }
    }

    private static Matches[] NewMatches(int count) => [.. Enumerable.Range(0, count).Select(_ => new Matches())];

    private static RuleException Interrupted(int site, string work) =>
        new(site, $"interrupted in this {work}, which had not ended", inner: new OperationCanceledException());

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AbandonInTime()
    {
        if (++_roundsAfterMiss > MostRoundsAfterMiss)
        {
            throw new OperationCanceledException();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StopIfStuck(int site)
    {
        if (_engine.Loops.IsStuck(Number, site))
        {
            throw Interrupted(site, "loop");
        }
    }

    private void StopIfRecursionIsStuck(int site)
    {
        if (_hot.Depth == 0)
        {
            _engine.Loops.Begin(Number, LoopWatch.Recursion);
        }

        if (_engine.Loops.IsStuck(Number, LoopWatch.Recursion))
        {
            throw Interrupted(site, "recursion");
        }
    }

    // Written for every agent, and padded so that no two threads share a cache line.
    [StructLayout(LayoutKind.Explicit, Size = 160)]
    private struct Hot
    {
        [FieldOffset(64)]
        public Rng Rng;

        [FieldOffset(72)]
        public int Self;

        [FieldOffset(76)]
        public int Depth;
    }
}
