using System.Diagnostics;

namespace ModelDsl.Cli.Watching;

internal interface IWallClock
{
    /// <summary>Since any fixed moment.</summary>
    double Seconds { get; }

    /// <summary>May return a little early or late, and returns at once when cancelled.</summary>
    void Sleep(double seconds, CancellationToken cancellation);
}

internal sealed class WallClock : IWallClock
{
    private const double LongestSleep = 3600;

    private readonly Stopwatch _watch = Stopwatch.StartNew();

    public double Seconds => _watch.Elapsed.TotalSeconds;

    public void Sleep(double seconds, CancellationToken cancellation) =>
        cancellation.WaitHandle.WaitOne((int)Math.Ceiling(1000 * Math.Min(seconds, LongestSleep)));
}

/// <summary>The wall seconds for each unit of simulated time, and for each instant in which something happens.</summary>
internal readonly record struct Pace(double PerUnit, double PerStep);

/// <summary>Holds a run back. Every deadline counts from the beginning, so neither work nor oversleeping adds up.</summary>
internal sealed class Pacer(Pace pace, IWallClock clock, Action<string> warn)
{
    private const double NoticeableLag = 1;

    private (double Wall, double Time)? _origin;
    private long _steps = 1;
    private bool _hasWarned;

    /// <summary>Only the first call counts.</summary>
    public void Begin(double time) => _origin ??= (clock.Seconds, time);

    public void CountStep() => _steps += _origin is null ? 0 : 1;

    /// <summary>Returns when the next instant, at this time, is due.</summary>
    public void WaitFor(double time, CancellationToken cancellation)
    {
        var due = _origin!.Value.Wall + (time - _origin.Value.Time) * pace.PerUnit + _steps * pace.PerStep;
        if (!_hasWarned && clock.Seconds > due + NoticeableLag)
        {
            _hasWarned = true;
            warn("The run is more than a second behind its pace. It goes at full speed until it has caught up.");
        }

        while (due - clock.Seconds is > 0 and var left && !cancellation.IsCancellationRequested)
        {
            clock.Sleep(left, cancellation);
        }
    }
}
