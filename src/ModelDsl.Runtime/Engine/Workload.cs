using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>Learns what one item of a pass costs, to share only passes that repay waking other threads.</summary>
internal sealed class Workload
{
    private const double WorthSharingSeconds = 100e-6;
    private const int TimedEvery = 16;

    private double _secondsPerItem = 100e-9;
    private int _passes;

    [MethodImpl(Tuning.Inline)]
    public bool IsWorthSharing(int items) => items > 1 && items * _secondsPerItem > WorthSharingSeconds;

    /// <summary>Reading the clock would show in tiny passes, so only some are timed. Zero if this one is not.</summary>
    [MethodImpl(Tuning.Inline)]
    public long StartTiming() => _passes++ < 4 || _passes % TimedEvery == 0 ? Stopwatch.GetTimestamp() : 0;

    [MethodImpl(Tuning.Inline)]
    public void StopTiming(long start, int items, int threads)
    {
        if (start != 0 && items > 0)
        {
            _secondsPerItem = (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency * threads / items;
        }
    }
}
