using System.Diagnostics;
using System.Runtime;
using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>A part of a model whose cost is measured.</summary>
public sealed record Probe(int Site, string Name);

/// <summary>What the engine does between and for the rules.</summary>
internal enum EngineWork
{
    Setup,
    Scheduling,
    Commits,
    Influences,
    Indexes,
    Reshaping,
    Data,
}

/// <summary>The cost of one part, without that of the measured parts that it calls.</summary>
internal sealed record PartCost(long Activations, double Seconds, long Bytes);

/// <summary>
/// Charges every moment of a run, and every byte allocated, to the innermost part that is running. Only a model that was
/// compiled for profiling has one, and it must run on one thread.
/// </summary>
public sealed class Profiler
{
    private const int CalibrationRounds = 10;
    private const int SwitchesPerRound = 200;

    private readonly Account[] _ofProbes;
    private readonly Account[] _ofEngine = NewAccounts(Enum.GetValues<EngineWork>().Length);
    private readonly Stack<Account> _callers = new(64);
    private readonly double _secondsPerSwitch = double.MaxValue;
    private Account _running = new();
    private long _timestamp;
    private long _allocated;
    private long _compiling;

    public Profiler(Probe[] probes)
    {
        (Probes, _ofProbes) = (probes, NewAccounts(probes.Length));

        // Reading the clock takes as long as a small event, so its cost is found out here and taken off later.
        for (var round = 0; round < CalibrationRounds; round++)
        {
            var start = Stopwatch.GetTimestamp();
            for (var i = 0; i < SwitchesPerRound; i += 2)
            {
                Enter(_running, 0);
                Leave();
            }

            _secondsPerSwitch = Math.Min(_secondsPerSwitch, SecondsOf(Stopwatch.GetTimestamp() - start) / SwitchesPerRound);
        }
    }

    internal IReadOnlyList<Probe> Probes { get; }

    /// <summary>The time that the JIT took, which no part is charged for.</summary>
    internal double CompilingSeconds => _ofProbes.Concat(_ofEngine).Sum(account => account.CompilingSeconds);

    /// <summary>The time that measuring took, which no part is charged for.</summary>
    internal double MeasuringSeconds => _ofProbes.Concat(_ofEngine).Sum(account => account.Switches) * _secondsPerSwitch;

    [MethodImpl(Tuning.Inline)]
    public void Enter(int probe, int activations) => Enter(_ofProbes[probe], activations);

    /// <summary>Counts one more agent for the rule that is running.</summary>
    [MethodImpl(Tuning.Inline)]
    public void CountActivation() => _running.Activations++;

    [MethodImpl(Tuning.Apart)]
    public void Leave() => SwitchTo(_callers.Pop());

    [MethodImpl(Tuning.Apart)]
    internal void Enter(EngineWork work) => Enter(_ofEngine[(int)work], 1);

    internal PartCost CostOf(int probe) => CostOf(_ofProbes[probe]);

    internal PartCost CostOf(EngineWork work) => CostOf(_ofEngine[(int)work]);

    private static Account[] NewAccounts(int count) => [.. Enumerable.Range(0, count).Select(_ => new Account())];

    private static double SecondsOf(long ticks) => (double)ticks / Stopwatch.Frequency;

    private PartCost CostOf(Account account) => new(
        account.Activations,
        Math.Max(0, SecondsOf(account.Ticks) - account.CompilingSeconds - account.Switches * _secondsPerSwitch),
        account.Bytes);

    [MethodImpl(Tuning.Apart)]
    private void Enter(Account account, int activations)
    {
        _callers.Push(_running);
        account.Activations += activations;
        SwitchTo(account);
    }

    [MethodImpl(Tuning.Inline)]
    private void SwitchTo(Account next)
    {
        var (timestamp, allocated) = (Stopwatch.GetTimestamp(), GC.GetAllocatedBytesForCurrentThread());
        var compiling = JitInfo.GetCompilationTime(currentThread: true).Ticks;
        _running.Ticks += timestamp - _timestamp;
        _running.Bytes += allocated - _allocated;
        _running.Compiling += compiling - _compiling;
        _running.Switches++;
        (_running, _timestamp, _allocated, _compiling) = (next, timestamp, allocated, compiling);
    }

    private sealed class Account
    {
        public long Activations;
        public long Ticks;
        public long Bytes;
        public long Compiling;
        public long Switches;

        public double CompilingSeconds => TimeSpan.FromTicks(Compiling).TotalSeconds;
    }
}
