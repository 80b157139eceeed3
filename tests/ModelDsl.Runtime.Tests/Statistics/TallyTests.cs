using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class TallyTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(-1e12)]
    public void A_small_spread_is_summarised_however_large_the_mean(double offset)
    {
        var tally = TallyOf(offset + 7, offset + 4, offset + 16, offset + 13);
        Assert.Equal((4, 4 * offset + 40, offset + 10), (tally.Count, tally.Sum, tally.Mean));
        Assert.Equal((offset + 4, offset + 16, 30, Math.Sqrt(30)), (tally.Min, tally.Max, tally.Variance, tally.Sd));
    }

    [Fact]
    public void The_variance_agrees_with_two_passes_when_the_first_value_is_an_outlier()
    {
        var random = new Random(1);
        double[] values = [0, .. Enumerable.Range(0, 100_000).Select(_ => 1e6 + random.NextDouble())];
        var mean = values.Average();
        Assert.Equal(1, TallyOf(values).Variance / (values.Sum(x => (x - mean) * (x - mean)) / (values.Length - 1)), 1e-7);
    }

    [Fact]
    public void Equal_values_have_exactly_that_mean_and_no_spread()
    {
        var tally = TallyOf(0.1, 0.1, 0.1);
        Assert.Equal((0.1, 0), (tally.Mean, tally.Sd));
    }

    [Fact]
    public void What_needs_more_values_is_NaN()
    {
        var (empty, single) = (TallyOf(), TallyOf(3));
        Assert.Equal((0, 0, 3), (empty.Count, empty.Sum, single.Mean));
        Assert.All([empty.Mean, empty.Min, empty.Max, empty.Sd, single.Variance], value => Assert.Equal(double.NaN, value));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_value_that_is_not_finite_stops_the_rule_and_is_not_counted(double value)
    {
        var tally = TallyOf(1);
        RuleAssert.Stops("finite", () => tally.Add(value, RuleAssert.Site));
        Assert.Equal(StateHasherTests.HashOf(TallyOf(1)), StateHasherTests.HashOf(tally));
    }

    [Fact]
    public void The_hash_covers_the_spread() =>
        Assert.NotEqual(StateHasherTests.HashOf(TallyOf(0, 6, 3, 3)), StateHasherTests.HashOf(TallyOf(0, 6, 2, 4)));

    private static Tally TallyOf(params double[] values)
    {
        var tally = new Tally();
        Array.ForEach(values, value => tally.Add(value, 0));
        return tally;
    }
}
