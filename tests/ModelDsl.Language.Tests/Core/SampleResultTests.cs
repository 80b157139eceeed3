using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Core;

public sealed class SampleResultTests
{
    private const int Seeds = 300;
    private const int ReferenceSeeds = 2_000;
    private const double StandardErrors = 4;

    private static readonly Dictionary<string, List<Simulation>> Runs = [];

    // The references are from the same rules on MASON 22, and for simultaneous flocking from a program written by hand.
    [Theory]
    [InlineData("schelling", "happy", 998.3, 1.4, 0.05)]
    [InlineData("schelling", "alike", 5.218, 0.088, 0.0005)]
    [InlineData("schelling", "moves", 1659, 104, 0.5)]
    [InlineData("wolf-sheep", "sheep", 86.2, 16.3, 0.05)]
    [InlineData("wolf-sheep", "wolves", 21.4, 9.1, 0.05)]
    [InlineData("wolf-sheep", "grass", 242.5, 38.5, 0.05)]
    [InlineData("flocking in turn", "polarisation", 0.209, 0.106, 0.0005)]
    [InlineData("flocking in turn", "neighbours", 4.11, 0.49, 0.005)]
    [InlineData("flocking", "polarisation", 0.208, 0.104, 0.0005)]
    [InlineData("flocking", "neighbours", 3.75, 0.42, 0.005)]
    public void Mean_and_spread_over_seeds_match_an_independent_implementation(
        string sample, string statistic, double mean, double deviation, double rounding)
    {
        if (!Runs.TryGetValue(sample, out var runs))
        {
            Runs[sample] = runs = Replicate(sample, Seeds, new Setup());
        }

        var values = runs.ConvertAll(run => run.Real(statistic));
        var (ourMean, variance) = (values.Average(), Moment(values, 2));
        var scale = StandardErrors * Math.Sqrt(1.0 / Seeds + 1.0 / ReferenceSeeds);
        Assert.Equal(mean, ourMean, rounding + scale * deviation);
        var errorOfDeviation = Math.Sqrt((Moment(values, 4) - variance * variance) / (4 * variance));
        Assert.Equal(deviation, Math.Sqrt(variance), rounding + scale * errorOfDeviation);
    }

    [Theory]
    [InlineData("service-desk", 200_000, "utilization", 82.857)]
    [InlineData("service-desk", 200_000, "meanQueueLength", 1.3794)]
    [InlineData("queues", 100_000, "meanStay", 5)]
    public void Queues_reach_their_exact_long_run_values(string sample, double until, string statistic, double exact)
    {
        var values = Replicate(sample, 30, new Setup { Until = until }).ConvertAll(run => run.Real(statistic));
        var tolerance = StandardErrors * Math.Sqrt(Moment(values, 2) / (values.Count - 1));
        Assert.InRange(tolerance, 0, exact * 0.03);
        Assert.Equal(exact, values.Average(), tolerance);
    }

    [ExternalDataFact]
    public void Herds_start_where_the_survey_found_them_and_walk_alike_on_any_number_of_threads()
    {
        var setup = new Setup { DataDirectory = Checkout.External("kruger") };
        var start = Samples.Named("herds").Create(setup);
        Assert.Equal((15_002, 1_814), (start.Int("elephants"), start.Int("leaders")));

        // From PROJ's geodesics; the map is true to 0.1%.
        Assert.Equal(5.1304, start.Real("distanceToWater"), 0.0052);
        Assert.NotEqual(
            start.ComputeStateHash(), Samples.Named("herds").RunEveryWay(setup with { Until = 24 }).ComputeStateHash());
    }

    private static List<Simulation> Replicate(string sample, int seeds, Setup setup) =>
        [.. Enumerable.Range(1, seeds).Select(seed => Samples.Named(sample).Run(setup with { Seed = seed }))];

    private static double Moment(List<double> values, int order)
    {
        var mean = values.Average();
        return values.Average(value => Math.Pow(value - mean, order));
    }
}
