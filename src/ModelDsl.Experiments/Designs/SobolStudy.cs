using MathNet.Numerics.Statistics;

namespace ModelDsl.Experiments;

/// <summary>
/// Sobol's indices by Saltelli's scheme. Each sample is two places A and B, then A with one factor from B, for each factor.
/// The first order is Saltelli's estimator and the total is Jansen's.
/// </summary>
internal sealed class SobolStudy(ExperimentPlan plan, RunQueue queue) : Study(plan, queue)
{
    // For each measure, its mean at each point.
    private readonly List<double>[] _means = [.. plan.Measures.Select(_ => new List<double>())];

    private int PointsPerSample => Plan.Factors.Count + 2;

    protected override void Run()
    {
        var (factors, count) = (Plan.Factors.Count, Plan.Size * PointsPerSample);
        var points = Sampling.ScrambledHalton(Plan.Size, 2 * factors, NewRandom()).SelectMany(place =>
        {
            var (a, b) = (Plan.At(place[..factors]), Plan.At(place[factors..]));
            return Enumerable.Range(0, factors).Select(i => (object[])[.. a[..i], b[i], .. a[(i + 1)..]]).Prepend(b).Prepend(a);
        });
        Queue.Planned = (long)count * Plan.LeastReplications;
        Evaluate(points, count, (_, _, moments) =>
        {
            foreach (var (means, moment) in _means.Zip(moments))
            {
                means.Add(moment.Mean);
            }
        });
    }

    protected override ExperimentResult Summarise() => new() { Indices = [.. Plan.Measures.Zip(_means).SelectMany(IndicesOf)] };

    private IEnumerable<SobolIndex> IndicesOf((Measure Measure, List<double> Means) of)
    {
        var samples = of.Means.Chunk(PointsPerSample)
            .Where(sample => sample.Length == PointsPerSample && sample.All(double.IsFinite))
            .ToList();
        var mean = samples.SelectMany(sample => sample[..2]).Mean();
        var variances = samples.ConvertAll(sample => (Square(sample[0] - mean) + Square(sample[1] - mean)) / 2);
        return Plan.Factors.Select((factor, i) => new SobolIndex(
            of.Measure,
            factor,
            Ratio(samples.ConvertAll(sample => (sample[1] - mean) * (sample[i + 2] - sample[0])), variances),
            Ratio(samples.ConvertAll(sample => Square(sample[i + 2] - sample[0]) / 2), variances)));
    }

    /// <summary>A ratio of two means, with its interval by the delta method.</summary>
    private Estimate Ratio(List<double> above, List<double> below)
    {
        var scale = below.Mean();
        var ratio = above.Mean() / scale;
        return EstimateOf(new RunningStatistics(above.Zip(below, (a, b) => (a - (ratio * b)) / scale))) with { Mean = ratio };
    }

    private static double Square(double value) => value * value;
}
