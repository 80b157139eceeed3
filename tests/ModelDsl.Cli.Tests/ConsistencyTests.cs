using ModelDsl.Experiments;

namespace ModelDsl.Cli.Tests;

public sealed class ConsistencyTests : IDisposable
{
    private readonly Workspace _space = new();

    public void Dispose() => _space.Dispose();

    // Student's sleep data (1908). R's paired t.test gives the mean difference 1.58, within 0.7001142 and 2.4598858.
    [Fact]
    public void The_interval_is_that_of_a_paired_t_test()
    {
        double?[] first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0];
        double?[] second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

        var comparison = Comparison.Of("sleep", second.Zip(first));

        Assert.Equal(2.33, comparison.FullMean, 12);
        Assert.Equal(0.75, comparison.DynamicMean, 12);
        Assert.Equal(1.58 / 2.33, comparison.Dissimilarity, 12);
        Assert.Equal(0.7001142 / 2.33, comparison.Low, 6);
        Assert.Equal(2.4598858 / 2.33, comparison.High, 6);
        Assert.Equal((true, false), (comparison.IsWithin(0.68), comparison.IsWithin(0.67)));
    }

    [Fact]
    public void The_interval_starts_at_zero_if_the_means_could_be_equal()
    {
        var comparison = Comparison.Of("s", [(-10, -9), (-10, -12)]);

        Assert.Equal((0, 0.05), (comparison.Low, comparison.Dissimilarity));
        Assert.Equal((0.5 + 12.7062047 * 1.5) / 10, comparison.High, 6);
    }

    [Theory]
    [InlineData(0.0, 0.0, true)]
    [InlineData(0.0, 1e-9, false)]
    [InlineData(1.0, null, false)]
    [InlineData(null, null, false)]
    public void What_has_no_relative_difference_passes_only_if_equal(double? full, double? dynamic, bool passes) =>
        Assert.Equal(passes, Comparison.Of("s", [(full, dynamic)]).IsWithin(0.5));

    [Fact]
    public void A_seed_that_loses_its_value_fails_the_comparison() =>
        Assert.False(Comparison.Of("s", [(1, 1), (1, null)]).IsWithin(0.5));

    // In 100 steps a pair gains 100 times its extra pace on walkers, who end between 100 and 101.
    [Theory]
    [InlineData(1.0, 0)]
    [InlineData(0.98, 1)]
    public void A_bad_aggregation_fails_and_a_faithful_one_passes(double pace, int code)
    {
        var setting = FormattableString.Invariant($"pairPace={pace}");

        var json = _space.Mars("consistency", Workspace.ModelPath("pairs"), "--set", setting, "--json").Expect(code).Json;

        var reach = json.GetProperty("statistics").GetProperty("reach");
        var full = reach.GetProperty("full").GetDouble();
        Assert.InRange(full, 100, 101);
        Assert.Equal(full + 100 * (pace - 1), reach.GetProperty("dynamic").GetDouble(), 6);
        Assert.Equal(100 * (1 - pace) / full, reach.GetProperty("dissimilarity").GetDouble(), 6);
        Assert.Equal((4, code == 0), (json.GetProperty("replications").GetInt32(), json.GetProperty("consistent").GetBoolean()));
    }

    [Fact]
    public void A_saving_can_be_negative() => Assert.Equal(-0.5, new Cost(Full: 2, Dynamic: 3).Saved);

    [Fact]
    public void A_model_that_names_nothing_to_compare_is_told_how() => Assert.Contains(
        "consistency { compare walked;", _space.Mars("consistency", Workspace.ModelPath("counter")).Expect(1).Error);
}
