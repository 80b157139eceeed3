using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ModelDsl.CompilerServices;

namespace ModelDsl.Experiments;

/// <summary>
/// Chooses runs and sums them up. It sees outcomes in the order in which it asked for them, so what it does next depends
/// neither on the threads nor on whether the outcomes are new or were stored before an interruption.
/// </summary>
internal abstract class Study(ExperimentPlan plan, RunQueue queue)
{
    private const ulong DesignStream = 0x44455349474E;

    private readonly Dictionary<long, double> _quantiles = [];
    private int _points;

    protected ExperimentPlan Plan => plan;

    protected RunQueue Queue => queue;

    public static ExperimentResult Conduct(ExperimentPlan plan, RunQueue queue)
    {
        Study study = plan.Design switch
        {
            Design.Morris => new MorrisStudy(plan, queue),
            Design.Sobol => new SobolStudy(plan, queue),
            Design.Calibration => new CalibrationStudy(plan, queue),
            _ => new SweepStudy(plan, queue),
        };
        var wasInterrupted = false;
        try
        {
            study.Run();
        }
        catch (OperationCanceledException)
        {
            wasInterrupted = true;
        }

        return study.Summarise() with
        {
            Runs = queue.Delivered,
            Failed = queue.Failed,
            Failures = queue.Failures,
            WasInterrupted = wasInterrupted,
        };
    }

    protected abstract void Run();

    protected abstract ExperimentResult Summarise();

    protected static RunningStatistics[] NewMoments(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new RunningStatistics())];

    /// <summary>Leaves out the values that are absent.</summary>
    protected static void Gather(RunningStatistics[] moments, IEnumerable<double> values)
    {
        foreach (var (moment, value) in moments.Zip(values).Where(pair => double.IsFinite(pair.Second)))
        {
            moment.Push(value);
        }
    }

    protected Rng NewRandom() => new(Rng.Key(DesignStream, (ulong)plan.Seed));

    protected RunRequest Request(int point, object[] values, string scenario, int replication) =>
        new(point, values, scenario, replication + 1, plan.Seed + replication);

    protected Estimate EstimateOf(RunningStatistics moments)
    {
        var (count, deviation) = (moments.Count, moments.StandardDeviation);
        if (!_quantiles.TryGetValue(count, out var quantile))
        {
            _quantiles[count] = quantile = count < 2 ? double.NaN : StudentT.InvCDF(0, 1, count - 1, (1 + plan.Confidence) / 2);
        }

        return new((int)count, moments.Mean, deviation, quantile * deviation / Math.Sqrt(count));
    }

    /// <summary>Replicates new points of the one scenario, and hands on each one's number, values and moments in turn.</summary>
    protected void Evaluate(IEnumerable<object[]> points, int count, Action<int, object[], RunningStatistics[]> take)
    {
        var (replications, outputs) = (plan.LeastReplications, plan.Recipe.Outputs);
        var moments = NewMoments(outputs);
        var runs = points.SelectMany(values =>
        {
            var point = ++_points;
            return Enumerable.Range(0, replications)
                .Select(replication => Request(point, values, plan.Scenarios[0], replication));
        });
        queue.Run(runs, (long)count * replications, (run, outcome) =>
        {
            Gather(moments, outcome.Values);
            if (run.Replication == replications)
            {
                take(run.Point, run.Values, moments);
                moments = NewMoments(outputs);
            }
        });
    }
}
