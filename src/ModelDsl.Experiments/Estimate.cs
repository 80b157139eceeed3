using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ModelDsl.Experiments;

/// <summary>A mean over replications with Student's 95% interval. What too few values cannot give is NaN.</summary>
/// <param name="Deviation">The sample standard deviation.</param>
/// <param name="Margin">Half the width of the interval.</param>
internal sealed record Estimate(int Count, double Mean, double Deviation, double Margin)
{
    public double Low => Mean - Margin;

    public double High => Mean + Margin;

    public static Estimate Of(IEnumerable<double> values)
    {
        var all = values.ToArray();
        var deviation = ArrayStatistics.StandardDeviation(all);
        var margin =
            all.Length < 2 ? double.NaN : StudentT.InvCDF(0, 1, all.Length - 1, 0.975) * deviation / Math.Sqrt(all.Length);
        return new Estimate(all.Length, ArrayStatistics.Mean(all), deviation, margin);
    }

    /// <summary>Takes the runs that reached their end and gave the statistic a number.</summary>
    public static Estimate Of(IEnumerable<RunResult> runs, string statistic) =>
        Of(runs.Where(run => run.IsComplete).Select(run => run.NumberOf(statistic)).OfType<double>());
}
