using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ModelDsl.CompilerServices;
using static ModelDsl.Runtime.Tests.RuleAssert;

namespace ModelDsl.Runtime.Tests;

public class DistributionTests
{
    private const int Draws = 100_000;
    private Rng _rng = Rng.For(Rng.Key(1, 1), 1);

    [Theory]
    [InlineData("uniform", -2, 5)]
    [InlineData("triangular", 4, 2)]
    [InlineData("triangular", 4, 1)]
    [InlineData("triangular", 4, 4)]
    [InlineData("normal", 3, 2)]
    [InlineData("lognormal", 1, 0.5)]
    [InlineData("exponential", 1.25, 0)]
    [InlineData("gamma", 0.1, 2)]
    [InlineData("gamma", 1, 3)]
    [InlineData("gamma", 2.5, 0.5)]
    [InlineData("gamma", 500, 1)]
    [InlineData("beta", 0.5, 0.5)]
    [InlineData("beta", 0.2, 3)]
    [InlineData("beta", 1, 1)]
    [InlineData("beta", 20, 5)]
    [InlineData("weibull", 0.7, 2)]
    [InlineData("weibull", 3, 10)]
    [InlineData("pareto", 6, 2)]
    public void A_continuous_distribution_has_its_moments_and_its_shape(string name, double a, double b)
    {
        var (expected, sample) = name switch
        {
            "uniform" => Pair(new ContinuousUniform(a, b), () => _rng.Uniform(a, b, Site)),
            "triangular" => Pair(new Triangular(1, a, b), () => _rng.Triangular(1, a, b, Site)),
            "normal" => Pair(new Normal(a, b), () => _rng.Normal(a, b, Site)),
            "lognormal" => Pair(new LogNormal(a, b), () => _rng.Lognormal(a, b, Site)),
            "exponential" => Pair(new Exponential(1 / a), () => _rng.Exponential(a, Site)),
            "gamma" => Pair(new Gamma(a, 1 / b), () => _rng.Gamma(a, b, Site)),
            "beta" => Pair(new Beta(a, b), () => _rng.Beta(a, b, Site)),
            "weibull" => Pair(new Weibull(a, b), () => _rng.Weibull(a, b, Site)),
            _ => Pair(new Pareto(b, a), () => _rng.Pareto(a, b, Site)),
        };
        Fit.Moments(sample, expected.Mean, expected.Variance);
        Fit.Even(sample.Select(x => Math.Min((int)(200 * Cumulative(x)), 199)), 200);

        // Math.NET takes a tiny argument of the gamma distribution for zero; there the first term of its series is exact.
        double Cumulative(double x) => name == "gamma" && x < 1e-12
            ? Math.Pow(x / b, a) / SpecialFunctions.Gamma(a + 1)
            : expected.CumulativeDistribution(x);

        static (IContinuousDistribution, double[]) Pair(IContinuousDistribution expected, Func<double> draw) =>
            (expected, Sample(draw));
    }

    [Theory]
    [InlineData(true, -5, 0.125)]
    [InlineData(false, 0, 0.15)]
    public void A_ziggurat_is_right_in_its_wedges_and_its_tails(bool isNormal, double low, double width)
    {
        // Bins of equal width, out to where a few dozen of the draws are expected beyond the last.
        IContinuousDistribution expected = isNormal ? new Normal() : new Exponential(1);
        var (first, last) = isNormal ? (5, 74) : (0, 79);
        var bins = Enumerable.Range(0, 4_000_000)
            .Select(_ => isNormal ? _rng.Normal(0, 1, Site) : _rng.Exponential(1, Site))
            .Select(x => Math.Clamp((int)((x - low) / width), first, last) - first);
        double Below(int bin) =>
            bin == 0 ? 0 : bin > last - first ? 1 : expected.CumulativeDistribution(low + (first + bin) * width);
        Fit.ChiSquare(Fit.Count(bins, last - first + 1), bin => Below(bin + 1) - Below(bin));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(3)]
    [InlineData(9.99)]
    [InlineData(10)]
    [InlineData(47.3)]
    [InlineData(20_000.5)]
    public void Poisson_has_its_moments_and_its_masses(double mean) =>
        FitsCounts(new Poisson(mean), () => _rng.Poisson(mean, Site));

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(19, 0.5)]
    [InlineData(20, 0.5)]
    [InlineData(100, 0.97)]
    [InlineData(1000, 0.0101)]
    [InlineData(50_000, 0.7)]
    [InlineData(3_000_000, 1e-6)]
    public void Binomial_has_its_moments_and_its_masses(int n, double p) =>
        FitsCounts(new Binomial(p, n), () => _rng.Binomial(n, p, Site));

    [Fact]
    public void Huge_counts_keep_their_moments_and_their_last_digit()
    {
        Fit.Moments(Sample<double>(() => _rng.Poisson(1e17, Site) - 100_000_000_000_000_000), 0, 1e17);
        Fit.Moments(Sample<double>(() => _rng.Binomial(1L << 60, 0.25, Site) - (1L << 58)), 0, (1L << 58) * 0.75);
        Fit.Moments(Sample<double>(() => _rng.Binomial(1L << 62, 1e-18, Site)), (1L << 62) * 1e-18, (1L << 62) * 1e-18);
        Fit.Moments(Sample<double>(() => _rng.Binomial(long.MaxValue, 1e-17, Site)), 92.2337, 92.2337);
        Fit.Even(Sample(() => (int)(_rng.Poisson(1e17, Site) % 16)), 16);
    }

    [Fact]
    public void UniformInt_includes_both_ends_of_any_range()
    {
        Fit.Even(Sample(() => (int)_rng.UniformInt(-2, 3, Site) + 2), 6);
        Fit.Even(Sample(() => (int)(_rng.UniformInt(long.MaxValue - 2, long.MaxValue, Site) - (long.MaxValue - 2))), 3);
        Fit.Even(Sample(() => (int)(_rng.UniformInt(long.MinValue, long.MaxValue, Site) >> 60) + 8), 16);
        Fit.Even(Sample(() => (int)(_rng.UniformInt(long.MinValue, (1L << 62) - 1, Site) >> 62) + 2), 3);
    }

    [Fact]
    public void Chance_and_frequency_follow_their_weights()
    {
        Fit.ChiSquare(Fit.Count(Sample(() => _rng.Chance(0.2, Site) ? 1 : 0), 2), i => i == 1 ? 0.2 : 0.8);
        var counts = Fit.Count(Sample(() => _rng.Frequency([0, 3, 0, 5, 2, 0], Site)), 6);
        Assert.Equal(0, counts[0] + counts[2] + counts[5]);
        Fit.ChiSquare([counts[1], counts[3], counts[4]], i => new[] { 0.3, 0.5, 0.2 }[i]);
    }

    [Fact]
    public void A_direction_has_length_one_and_any_angle()
    {
        var directions = Sample(() => _rng.Direction());
        Assert.InRange(directions.Max(direction => Math.Abs(direction.Length - 1)), 0, 1e-15);
        Fit.Even(directions.Select(direction => (int)((Vectors.Angle(direction) / Math.Tau + 0.5) * 72) % 72), 72);
    }

    [Fact]
    public void Parameters_that_leave_no_choice_give_that_value()
    {
        for (var i = 0; i < 1000; i++)
        {
            Assert.True(_rng.Chance(1, Site) && !_rng.Chance(0, Site));
            Assert.Equal([2, 2, 2], new[] { _rng.Uniform(2, 2, Site), _rng.Triangular(2, 2, 2, Site), _rng.Normal(2, 0, Site) });
            Assert.Equal((0, 1), (_rng.Exponential(0, Site), _rng.Lognormal(0, 0, Site)));
            Assert.Equal((0, 0, 0), (_rng.Poisson(0, Site), _rng.Binomial(9, 0, Site), _rng.Binomial(0, 0.5, Site)));
            Assert.Equal((9, 9), (_rng.Binomial(9, 1, Site), _rng.UniformInt(9, 9, Site)));
        }
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-310)]
    public void Beta_with_tiny_shapes_lands_on_its_ends_in_proportion(double shape) =>
        Fit.Mean(Sample(() => _rng.Beta(shape, 3 * shape, Site)), 0.25);

    [Theory]
    [InlineData(-1.5, "-1.5")]
    [InlineData(double.NaN, "NaN")]
    [InlineData(double.PositiveInfinity, "Infinity")]
    public void A_bad_parameter_stops_the_rule_and_is_shown(double bad, string shown)
    {
        Action[] draws =
        [
            () => _rng.Chance(bad, Site), () => _rng.Uniform(0, bad, Site), () => _rng.Triangular(0, 1, bad, Site),
            () => _rng.Normal(0, bad, Site), () => _rng.Lognormal(0, bad, Site), () => _rng.Exponential(bad, Site),
            () => _rng.Gamma(bad, 1, Site), () => _rng.Gamma(1, bad, Site), () => _rng.Beta(bad, 1, Site),
            () => _rng.Beta(1, bad, Site), () => _rng.Weibull(bad, 1, Site), () => _rng.Weibull(1, bad, Site),
            () => _rng.Pareto(bad, 1, Site), () => _rng.Pareto(1, bad, Site), () => _rng.Poisson(bad, Site),
            () => _rng.Binomial(1, bad, Site), () => _rng.Frequency([2, bad], Site),
        ];
        Assert.All(draws, draw => Stops(shown, draw));
    }

    [Fact]
    public void Impossible_draws_stop_the_rule()
    {
        Stops("3 to 2", () => _rng.UniformInt(3, 2, Site));
        Stops("-1", () => _rng.Binomial(-1, 0.5, Site));
        Stops("add up to 0", () => _rng.Frequency([0, 0], Site));
        Stops("shape 0", () => _rng.Gamma(0, 1, Site));
        Stops("describe the logarithm", () => _rng.Lognormal(5000, 1, Site));
        Stops("overflows", () => _rng.Pareto(1e-300, 1, Site));
    }

    private static T[] Sample<T>(Func<T> draw) => [.. Enumerable.Range(0, Draws).Select(_ => draw())];

    private static void FitsCounts(IDiscreteDistribution expected, Func<long> draw)
    {
        var sample = Sample(() => (double)draw());
        Fit.Moments(sample, expected.Mean, expected.Variance);

        // Each tail is pooled into the last count that is expected often enough.
        var common = Enumerable.Range(0, (int)sample.Max() + 1).Where(k => expected.Probability(k) * Draws > 10).ToArray();
        var (low, high) = (common[0], common[^1]);
        double UpTo(int k) => k < low ? 0 : k >= high ? 1 : expected.CumulativeDistribution(k);
        var counts = Fit.Count(sample.Select(k => Math.Clamp((int)k, low, high) - low), high - low + 1);
        Fit.ChiSquare(counts, i => UpTo(low + i) - UpTo(low + i - 1));
    }
}
