using System.Diagnostics;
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

    private readonly Engine _engine;
    private readonly Matches[] _matches;
    private readonly List<Matches[]> _nestedMatches = [];
    private Hot _hot;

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
        if (_hot.Depth >= MaxDepth || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            RuleException.Throw(site, $"this calls itself more than {_hot.Depth:N0} times over; does the recursion ever end?");
        }

        _hot.Depth++;
    }

    public void LeaveRecursion() => _hot.Depth--;

    /// <summary>Called in each round of a loop that might not end, so that it can be interrupted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Poll(int site)
    {
        if ((++_hot.Polls & 0xFFF) == 0)
        {
            StopIfStuck(site);
        }
    }

    private static Matches[] NewMatches(int count) => [.. Enumerable.Range(0, count).Select(_ => new Matches())];

    // A cancelled run normally finishes its instant, so that its state stays whole.
    private void StopIfStuck(int site)
    {
        if (!_engine.Cancellation.IsCancellationRequested)
        {
            _hot.CancelledAt = 0;
        }
        else if (_hot.CancelledAt == 0)
        {
            _hot.CancelledAt = Stopwatch.GetTimestamp();
        }
        else if (Stopwatch.GetElapsedTime(_hot.CancelledAt).TotalSeconds > 2)
        {
            RuleException.Throw(site, "interrupted in this loop, which had not ended");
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

        [FieldOffset(80)]
        public int Polls;

        [FieldOffset(88)]
        public long CancelledAt;
    }
}
