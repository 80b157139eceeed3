using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using ModelDsl.Cli.Loading;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Tests;

/// <summary>Experiments whose answers theory gives.</summary>
public sealed class ExperimentAnswerTests : IDisposable
{
    private static readonly string Mmc = Checkout.PathTo("samples/mmc");

    private readonly Workspace _space = new();

    public void Dispose() => _space.Dispose();

    [Fact]
    public void A_sweep_of_queues_agrees_with_Erlang_C_and_Little()
    {
        var outcome = _space.Mars("experiment", Mmc, "--json").Expect(0);

        Assert.Equal(30, outcome.Rows("estimates").Count);
        foreach (var row in outcome.Rows("estimates"))
        {
            var (servers, load) = ((int)row.Number("servers"), row.Number("utilisation"));
            var exact = ErlangWait(servers, load) * (row.Text("measure") == "meanQueue" ? servers * load : 1);
            var error = row.Number("sd") / Math.Sqrt(row.Number("count"));
            Assert.InRange(row.Number("mean"), exact - (4 * error), exact + (4 * error));
            Assert.True(row.Number("high") <= 1.05 * row.Number("mean") || row.Number("count") == 200);
        }
    }

    [Fact]
    public void Two_slow_servers_differ_from_a_fast_one_as_theory_says()
    {
        var differences = _space.Mars("experiment", Mmc, "Pooling", "--json").Expect(0).Rows("differences");

        var wait = (2 * ErlangWait(2, 0.7)) - ErlangWait(1, 0.7);
        Assert.Equal(("TwoSlow", "Week"), (differences[0].Text("scenario"), differences[0].Text("baseline")));
        Assert.InRange(wait, differences[0].Number("low"), differences[0].Number("high"));
        Assert.InRange(wait + 1, differences[1].Number("low"), differences[1].Number("high"));
        Assert.True(differences[0].Number("high") < 0 && differences[1].Number("low") > 0);
    }

    [Fact]
    public void Pairing_by_seed_removes_the_noise_that_scenarios_share()
    {
        var outcome = _space.Lab("Pair", "--json").Expect(0);

        Assert.All(outcome.Rows("estimates"), row => Assert.True(row.Number("sd") > 0.5));
        Assert.Equal(0.25, outcome.Rows("differences").Single().Number("low"), 10);
        Assert.Equal(0.25, outcome.Rows("differences").Single().Number("high"), 10);
    }

    // The quantiles are those of the printed tables, for four degrees of freedom.
    [Theory]
    [InlineData("Noise", 2.776445)]
    [InlineData("Strict", 4.604095)]
    public void An_interval_is_Students_over_the_seeds_that_run_uses(string experiment, double quantile)
    {
        var runs = _space.Mars("run", Workspace.ModelPath("lab"), "--replications", "5", "--seed", "7", "--json").Expect(0);
        var values = Enumerable.Range(0, 5).Select(run => runs.Statistic("drawn", run).GetDouble()).ToList();

        var row = _space.Lab(experiment, "--seed", "7", "--json").Expect(0).Rows("estimates").Single();

        Assert.Equal(values.Average() + (quantile * values.StandardDeviation() / Math.Sqrt(5)), row.Number("high"), 1e-5);
        Assert.Equal(values.Average(), row.Number("mean"), 1e-12);
    }

    // Of 1,000 intervals, 950 ± 6.9 cover the truth. Intervals from the normal distribution would give 878.
    [Fact]
    public void Intervals_cover_the_truth_95_times_in_100()
    {
        var model = new ModelLoader { Cache = new(Path.Combine(AppContext.BaseDirectory, "model-cache")) }
            .LoadPath(Workspace.ModelPath("lab"));
        var plan = new ExperimentPlan("Cover", ["Plain"], [new("drawn")]) { LeastReplications = 5, MostReplications = 5 };
        using var queue = new RunQueue([new LocalRunner(model.Create, new(), plan.Recipe)], 1, null, CancellationToken.None);

        var covering = Enumerable.Range(0, 1000)
            .Select(trial => Study.Conduct(plan with { Seed = 5 * trial }, queue).Cells[0].Estimates[0])
            .Count(found => found.Low <= 10 && 10 <= found.High);

        Assert.InRange(covering, 929, 971);
    }

    [Fact]
    public void Warm_up_discards_what_tallies_and_averages_over_time_have_gathered_and_nothing_else()
    {
        var means = _space.Lab("Warm", "--json").Expect(0).Rows("estimates").ConvertAll(row => row.Number("mean"));

        // The hours 5 to 10 are tallied, and 4 to 9 each hold for an hour.
        Assert.Equal([6, 7.5, 4, 6.5], means[..4]);
        Assert.Equal(50 * Math.Pow(0.9, 10), means[4], 1e-9);
    }

    // With a deviation of 2, a half-width of w takes about (1.96 × 2 / w)² replications.
    [Fact]
    public void Each_point_is_replicated_until_it_is_precise_enough()
    {
        var relative = _space.Lab("Precise", "--json").Expect(0).Rows("estimates");
        var absolute = _space.Lab("Within", "--json").Expect(0).Rows("estimates")[0];

        Assert.All(relative, row => Assert.True(row.Number("high") <= 1.02 * row.Number("mean")));
        Assert.InRange(relative[0].Number("count"), 300, 480);
        Assert.InRange(relative[1].Number("count"), 5, 15);
        Assert.InRange(absolute.Number("high") - absolute.Number("mean"), 0.4, 0.5);
    }

    [Fact]
    public void A_precision_that_is_not_reached_is_told()
    {
        var outcome = _space.Lab("Capped", "--json").Expect(0);

        Assert.Equal(12, outcome.Json.Number("runs"));
        Assert.False(outcome.Json.GetProperty("precisionReached").GetBoolean());
        Assert.Contains("warning: The wanted precision was not reached", outcome.Error);
    }

    [Fact]
    public void A_factorial_design_has_every_combination_in_declared_units_with_common_seeds()
    {
        var rows = _space.Lab("Grid", "--json").Expect(0).Rows("estimates");

        var expected =
            from x in new[] { -0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3 }
            from dose in new[] { 1000.0, 20 }
            from wild in Enumerable.Range(0, 2)
            select (x, dose, (double)wild);
        Assert.Equal(
            expected,
            rows.Where(row => row.Text("measure") == "isWild")
                .Select(row => (row.Number("x1"), row.Number("dose"), row.Number("mean"))));
        Assert.Single(rows.Where(row => row.Text("measure") == "drawn").DistinctBy(row => row.Number("mean")));
    }

    [Fact]
    public void A_Latin_hypercube_has_one_point_in_each_slice_of_each_range()
    {
        var rows = _space.Lab("Cube", "--json").Expect(0).Rows("estimates");

        Assert.Equal(Enumerable.Range(0, 20), rows.Select(row => (int)(20 * row.Number("x1"))).Order());
        Assert.Equal(Enumerable.Range(2, 20).Select(i => i / 2), rows.Select(row => (int)row.Number("k")).Order());
        Assert.InRange(Correlation.Pearson(rows.Select(row => row.Number("x1")), rows.Select(row => row.Number("k"))), -0.6, 0.6);
    }

    [Fact]
    public void Sobol_indices_are_those_of_the_Ishigami_function()
    {
        var (first, second) = (Math.Pow(1 + (0.1 * Math.Pow(Math.PI, 4) / 5), 2) / 2, 49.0 / 8);
        var joint = 0.01 * Math.Pow(Math.PI, 8) * ((1.0 / 18) - (1.0 / 50));

        var outcome = _space.Lab("Ishigami", "--json").Expect(0);

        var rows = outcome.Rows("indices", "ishigami");
        Assert.Equal(3, rows.Count);
        foreach (var (key, parts) in new[] { ("first", new[] { first, second, 0 }), ("total", [first + joint, second, joint]) })
        {
            foreach (var (row, exact) in rows.Zip(parts.Select(part => part / (first + second + joint))))
            {
                Assert.Equal(exact, row.Number(key), 0.015);
                Assert.InRange(exact, row.Number(key + "Low"), row.Number(key + "High"));
                Assert.InRange(row.Number(key + "High") - row.Number(key + "Low"), 0.01, 0.1);
            }
        }

        Assert.Contains("drawn has no indices", outcome.Error);
    }

    [Fact]
    public void Morris_effects_of_a_linear_function_are_its_slopes_times_the_ranges()
    {
        var outcome = _space.Lab("Screen", "--json").Expect(0);

        Assert.Equal(12 * 5, outcome.Json.Number("runs"));
        Assert.Equal(
            [(2, 2, 0), (-6, 6, 0), (0, 0, 0), (25, 25, 0)],
            outcome.Rows("effects", "linear").Select(row => (Round(row, "mu"), Round(row, "muStar"), Round(row, "sigma"))));
        Assert.Equal([true, true, false, false], outcome.Rows("effects", "product").Select(row => row.Number("sigma") > 0.1));

        static double Round(System.Text.Json.JsonElement row, string key) => Math.Round(row.Number(key), 9) + 0.0;
    }

    [Fact]
    public void Calibration_recovers_a_real_and_a_whole_number_from_final_statistics()
    {
        _space.Files.Write("final.csv", "linear;product;colour\n35,4;1,7;red\n");

        var outcome = _space.Lab("Final", "--data", "~", "--json").Expect(0);

        Assert.Equal(1.7, outcome.Rows("calibrated")[0].Number("value"), 0.01);
        Assert.Equal(7, outcome.Rows("calibrated")[1].Number("value"));
        Assert.Contains("does not use these columns: colour.", outcome.Error);
    }

    [Fact]
    public void Calibration_recovers_a_curve_from_rows_in_any_order_and_unit()
    {
        var rows = new[] { 6, 0, 10, 2 }.Select(hour =>
            string.Create(CultureInfo.InvariantCulture, $"{60 * hour},{0.123 * Math.Pow(1 - 0.27, hour)}\n"));
        _space.Files.Write("curve.csv", "minute,mass\n240,\n" + string.Concat(rows));

        var outcome = _space.Lab("Curve", "--data", "~", "--json").Expect(0);

        Assert.Equal(0.27, outcome.Rows("calibrated")[0].Number("value"), 1e-4);
        Assert.Equal(123, outcome.Rows("calibrated")[1].Number("value"), 1e-2);
        Assert.Equal([0, 2, 6, 10], outcome.Rows("fit").Select(row => row.Number("time")));
    }

    [Fact]
    public void Calibration_recovers_the_parameters_of_a_random_queue()
    {
        var found = _space.Mars("experiment", Mmc, "Fit", "--json").Expect(0).Rows("calibrated");

        Assert.Equal(0.6, found[0].Number("value"), 0.03);
        Assert.Equal(2, found[1].Number("value"), 0.1);
    }

    /// <summary>The mean wait in units of the mean service time.</summary>
    private static double ErlangWait(int servers, double load)
    {
        double Term(int busy) => Math.Pow(servers * load, busy) / SpecialFunctions.Factorial(busy);
        var full = Term(servers) / (1 - load);
        return full / (full + Enumerable.Range(0, servers).Sum(Term)) / (servers * (1 - load));
    }
}
