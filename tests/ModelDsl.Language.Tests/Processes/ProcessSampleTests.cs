using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Processes;

public sealed class ProcessSampleTests
{
    private const double Day = 24 * 60;

    private static readonly Dictionary<string, TestModel> Samples =
        new[] { "clinic", "production-line", "supply-chain" }.ToDictionary(name => name, name => TestModel.At($"samples/{name}"));

    [Fact]
    public void Emergencies_wait_as_if_they_had_the_clinic_to_themselves()
    {
        var run = Samples["clinic"].Run(new Setup { Until = 4000 * Day });

        // Erlang C for 2 doctors and a load of 1/2: one in ten waits, for 30 min / (2 - 1/2) on average.
        Assert.InRange(run.Real("emergencyWait"), 2 * 0.92, 2 * 1.08);
        Assert.True(run.Real("emergencyWait") < run.Real("urgentWait") && run.Real("urgentWait") < run.Real("routineWait"));

        // Interrupted work is resumed, so the doctors do each consultation's 18 min once.
        var load = (30.0 / 60) + (18.0 / 15 * (1 - (run.Real("gaveUp") / 100)));
        Assert.InRange(run.Real("doctorsBusy"), (100 * load / 2) - 0.7, (100 * load / 2) + 0.7);
        Assert.True(run.Int("interrupted") > 10_000);
    }

    [Fact]
    public void The_production_line_conserves_its_flow_and_a_longer_buffer_blocks_less()
    {
        var run = Samples["production-line"].Run(new Setup { Until = 1000 * Day });
        var perHour = 12 * (1 - (run.Real("turnedAway") / 100));
        Assert.InRange(run.Real("scrap"), 0.93, 1.07);
        Assert.Equal(perHour * 0.99, run.Real("throughput"), 0.08);
        Assert.Equal(100 * perHour / 60 * 1.1 * 7 / 2, run.Real("millsBusy"), 0.8);

        // Little's law; the few scrapped parts stay longer than the shipped ones.
        Assert.InRange(run.Real("workInProgress") / (perHour / 60 * run.Real("leadTime")), 0.99, 1.02);
        Assert.True(Samples["production-line"].Run("LongBuffer").Real("sawBlocked") < run.Real("sawBlocked") / 4);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(26)]
    public void Orders_swing_more_at_each_tier_and_the_shops_as_theory_says(long memory)
    {
        var run = Samples["supply-chain"].Run(new Setup { Until = 7 * 40_000 }.With("memory", memory));

        // The shop orders (1 + k) times this week's sales less k times those that leave its memory.
        var k = 3.0 / memory;
        Assert.InRange(run.Real("shop") / (1 + (2 * k) + (2 * k * k)), 0.98, 1.02);
        Assert.True(run.Real("wholesaler") > 1.2 * run.Real("shop") && run.Real("factory") > 1.2 * run.Real("wholesaler"));
    }

    [Theory]
    [InlineData("clinic")]
    [InlineData("production-line")]
    [InlineData("supply-chain")]
    public void A_sample_has_no_warnings_and_resumes_from_mid_run_to_the_same_end(string name)
    {
        var (model, sections) = (Samples[name], new Queue<byte[]>());
        Assert.Empty(model.Loaded.Checked.Report);
        var (whole, first, resumed) = (model.Run(), model.Create(), model.Create());
        first.RunUntil(whole.Time * 0.437);
        first.Save(sections.Enqueue);
        resumed.Resume(() => sections.Dequeue());
        resumed.Run();
        Assert.Equal(whole.ComputeStateHash(), resumed.ComputeStateHash());
        Assert.Equal(whole.ReadStatistics(), resumed.ReadStatistics());
    }
}
