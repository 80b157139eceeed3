using MathNet.Numerics.Distributions;

namespace ModelDsl.Runtime.Tests;

/// <summary>Statistical tests. Seeds are fixed, and each would reject a sound sample about once in 100,000.</summary>
internal static class Fit
{
    private const double Significance = 1e-5;

    public static void Standard(double z) => Assert.InRange(z, -4.5, 4.5);

    public static void ChiSquare(IReadOnlyList<int> counts, Func<int, double> share)
    {
        double total = counts.Sum();
        var statistic = counts.Select((count, i) => Math.Pow(count - total * share(i), 2) / (total * share(i))).Sum();
        Assert.InRange(ChiSquared.CDF(counts.Count - 1, statistic), Significance / 2, 1 - Significance / 2);
    }

    public static void Even(IEnumerable<int> values, int kinds) => ChiSquare(Count(values, kinds), _ => 1.0 / kinds);

    public static int[] Count(IEnumerable<int> values, int kinds)
    {
        var counts = new int[kinds];
        foreach (var value in values)
        {
            counts[value]++;
        }

        return counts;
    }

    public static void Mean(IReadOnlyCollection<double> sample, double expected)
    {
        var mean = sample.Average();
        Standard((mean - expected) / Math.Sqrt(sample.Average(x => (x - mean) * (x - mean)) / sample.Count));
    }

    public static void Moments(double[] sample, double mean, double variance)
    {
        Mean(sample, mean);
        Mean(Array.ConvertAll(sample, x => (x - mean) * (x - mean)), variance);
    }
}
