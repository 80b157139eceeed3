using System.Diagnostics;

namespace ModelDsl.Benchmarks.Measuring;

/// <summary>The wall time of a run over several seeds, in milliseconds.</summary>
internal sealed record Timing(double Median, double Minimum)
{
    private const long FirstWarmUpSeed = 100_000;

    public static Timing Of(IReadOnlyCollection<double> times) => new(times.Order().ElementAt(times.Count / 2), times.Min());

    /// <summary>Warms each contender up, then lets them take turns seed by seed, so that a slow spell hits them alike.</summary>
    public static Timing[] InTurn(int runs, double warmUpSeconds, params Action<long>[] contenders)
    {
        Array.ForEach(contenders, run => WarmUp(warmUpSeconds, run));
        var times = Array.ConvertAll(contenders, _ => new double[runs]);
        for (var seed = 1; seed <= runs; seed++)
        {
            foreach (var (index, run) in contenders.Index())
            {
                times[index][seed - 1] = Milliseconds(() => run(seed));
            }
        }

        return Array.ConvertAll(times, Of);
    }

    public static void WarmUp(double seconds, Action<long> run)
    {
        var watch = Stopwatch.StartNew();
        for (var seed = FirstWarmUpSeed; watch.Elapsed.TotalSeconds < seconds; seed++)
        {
            run(seed);
        }
    }

    public static double Milliseconds(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    public static string Format(double milliseconds) =>
        milliseconds.ToString(milliseconds switch { < 1 => "N3", < 10 => "N2", < 100 => "N1", _ => "N0" }, provider: null);

    public override string ToString() => $"{Format(Median)} ({Format(Minimum)})";
}
