using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Library;

public sealed class SampleOutcomeTests
{
    private static readonly TestModel Life = TestModel.At("samples/game-of-life");
    private static readonly TestModel Fire = TestModel.At("samples/forest-fire");
    private static readonly TestModel Epidemic = TestModel.At("samples/sir-network");
    private static readonly TestModel Shop = TestModel.At("samples/inventory");
    private static readonly TestModel Traffic = TestModel.At("samples/road-traffic");

    [Fact]
    public void A_glider_moves_one_cell_diagonally_every_four_steps_and_comes_round_the_torus()
    {
        var run = Life.Create(new Setup { Scenario = "Glider" }.With("size", 16));
        var start = Assert.IsType<Vec>(run.Value("centre"));
        for (var step = 1; step <= 40; step++)
        {
            run.Step();
            var moved = (Vec)run.Value("centre")! - start;
            Assert.Equal(5, run.Int("alive"));
            Assert.Equal(step % 4 == 0, (moved - new Vec(step / 4.0, step / 4.0)).Length < 1e-9);
        }

        run.RunUntil(4 * 16);
        Assert.Equal(start, run.Value("centre"));
    }

    // At the threshold of site percolation, a square is crossed with probability 1/2. Four standard errors are 0.1.
    [Theory]
    [InlineData(0.52, 0, 0.03)]
    [InlineData(0.592746, 0.4, 0.6)]
    [InlineData(0.66, 0.97, 1)]
    public void Fires_begin_to_cross_the_forest_at_the_percolation_threshold(double density, double least, double most) =>
        Assert.InRange(
            Runs(Fire, 400, new Setup().With("size", 64).With("density", density)).Average(run => run.Bool("crossed") ? 1 : 0),
            least, most);

    [Fact]
    public void An_epidemic_reaches_the_final_size_of_bond_percolation()
    {
        var (reproduction, size) = (6 * (1 - Math.Exp(-0.08 * 5)), 1.0);
        for (var round = 0; round < 200; round++)
        {
            size = 1 - (1 - 10 / 10_000.0) * Math.Exp(-reproduction * size);
        }

        AssertMean(100 * size, Runs(Epidemic, 12, new Setup()), "finalSize", precision: 0.03);
    }

    [Fact]
    public void An_outbreak_below_the_threshold_has_the_size_of_a_branching_process() => AssertMean(
        100 * 10 / (1 - 2 * (1 - Math.Exp(-0.08 * 5))) / 2000,
        Runs(Epidemic, 100, new Setup { Scenario = "Distancing" }.With("people", 2000)), "finalSize", precision: 0.25);

    [Theory]
    [InlineData(12, 52)]
    [InlineData(5, 15)]
    public void The_shop_has_the_exact_fill_rate_and_cost_of_its_policy(int reorderPoint, int orderUpTo)
    {
        const double LeadDemand = 4 * 3;
        var (quantity, fillRate, cost) = (orderUpTo - reorderPoint, 0.0, 0.0);
        for (var position = reorderPoint + 1; position <= orderUpTo; position++)
        {
            var chance = Math.Exp(-LeadDemand) / quantity;
            for (var demand = 0; demand < 100; chance *= LeadDemand / ++demand)
            {
                fillRate += demand < position ? chance : 0;
                cost += chance * (0.25 * Math.Max(position - demand, 0) + 2 * Math.Max(demand - position, 0));
            }
        }

        var runs = Runs(Shop, 20, new Setup { Until = 10_000 }.With("reorderPoint", reorderPoint).With("orderUpTo", orderUpTo));
        AssertMean(100 * fillRate, runs, "fillRate", precision: 0.02);
        AssertMean(cost + 50.0 * 4 / quantity, runs, "cost", precision: 0.01);
    }

    [Fact]
    public void A_lone_car_takes_the_shortest_way_at_the_speed_limits()
    {
        // 0.01, 0.02 and 0.01 degrees of the equator. The car takes up each of three limits as much as two steps late.
        const double KilometresPerDegree = 111.31949;
        var seconds = 3600 * KilometresPerDegree * (0.01 / 80 + 0.02 / 30 + 0.01 / 60);
        var run = Traffic.Run("Night");
        Assert.Equal(1, run.Int("trips"));
        Assert.Equal(seconds, 60 * run.Real("meanTrip"), 4.0);
    }

    [Fact]
    public void The_rush_hour_slows_the_trips()
    {
        var (busy, quiet) = (Traffic.Run(), Traffic.Run(new Setup().With("commuters", 200)));
        Assert.InRange(Assert.Single(busy.CountLives()).Births, 1000 - 4 * Math.Sqrt(1000), 1000 + 4 * Math.Sqrt(1000));
        Assert.True(busy.Real("meanTrip") > 1.1 * quiet.Real("meanTrip"));
    }

    private static List<Simulation> Runs(TestModel model, int seeds, Setup setup) =>
        [.. Enumerable.Range(1, seeds).Select(seed => model.Run(setup with { Seed = seed }))];

    /// <summary>Within four standard errors, which must themselves be within a share of the exact value.</summary>
    private static void AssertMean(double exact, List<Simulation> runs, string statistic, double precision)
    {
        var values = runs.ConvertAll(run => run.Real(statistic));
        var mean = values.Average();
        var tolerance = 4 * Math.Sqrt(values.Average(value => (value - mean) * (value - mean)) / (values.Count - 1));
        Assert.InRange(tolerance, 0, exact * precision);
        Assert.Equal(exact, mean, tolerance);
    }
}
