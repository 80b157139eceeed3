using ModelDsl.Cli;
using ModelDsl.Cli.Terminals;
using ModelDsl.Experiments;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Levels;

public sealed class SampleTests
{
    private static readonly TestModel Platoons = TestModel.At("samples/platoons");
    private static readonly TestModel Port = TestModel.At("samples/container-port");
    private static readonly TestModel Elephants = TestModel.At("samples/elephant-herds");

    [Fact]
    public void TwoHundredPlatoonsTravelWithinOnePercentOfFullDetail()
    {
        // The leaders start 2 km apart from 2 km on, and their followers up to 125 m behind.
        const double Start = 201 - 0.0625;
        var setup = new Setup().With("convoys", 200);
        var (full, merged) = (Platoons.Run(setup with { FullDetail = true }), Platoons.Run(setup));
        Assert.Equal(1200, merged.Int("trucks"));
        Assert.InRange(merged.CountLives().Single(life => life.Type == "Platoon").Births, 400, 700);
        Assert.InRange(full.Real("progress") - Start, 78, 80);
        Assert.InRange((merged.Real("progress") - Start) / (full.Real("progress") - Start), 0.99, 1.01);
        Assert.Equal(0.9, merged.Real("stamina"), 3);
    }

    [Fact]
    public void PlatoonsHaveOneHash() => Assert.Equal(300, Platoons.RunEveryWay(new Setup { Until = 300 }).Int("trucks"));

    [Fact]
    public void ThePortDeliversWhatItsRoundTripsAllowWhoeverDecides()
    {
        // A round trip is 1200 m at 4.5 m/s on average, and two handlings of a minute: 387 s.
        const double Expected = 20 * 8 * 3600 / (1200 / 4.5 + 120);
        var (shared, alone) = (Port.Run(), Port.Run(new Setup { FullDetail = true }));
        Assert.Equal((4, 0), (shared.Int("dispatchers"), alone.Int("dispatchers")));
        Assert.InRange(shared.Int("containers") / Expected, 0.93, 1.03);
        Assert.Equal(alone.Int("containers"), shared.Int("containers"));
        Assert.Equal("", Port.Loaded.Warnings);
    }

    [Fact]
    public void ElephantsDrinkEveryTwentyHoursAndAreMostlyInHerds()
    {
        // They graze 8 km in 16 h and walk back in 4 h, so they are 4 km from the river on average.
        var run = Elephants.Run();
        Assert.Equal(240, run.Int("elephants"));
        Assert.InRange(run.Real("drinksEach"), 7 * 24 / 20.0 - 0.5, 7 * 24 / 20.0 + 0.5);
        Assert.InRange(run.Real("fromRiver"), 2.5, 5.5);
        Assert.InRange(run.Int("herds"), 15, 30);
        Assert.Equal("", Elephants.Loaded.Warnings);
    }

    [Fact]
    public void TheOtherSamplesAreConsistent() => Assert.All([Port, Elephants], sample =>
    {
        var plan = sample.Loaded.Info.Consistency!;
        var options = new SimulationOptions { Threads = 1 };
        var study = new ConsistencyStudy(sample.Loaded.Create, options, plan) { WarmUp = TimeSpan.Zero };
        Assert.True(study.Run(CancellationToken.None).IsConsistent);
    });

    [Theory]
    [InlineData("speed = head.cruise", 0)]
    [InlineData("speed = head.cruise / 2", 1)]
    public void MarsConsistencyPassesPlatoonsAndFailsABadAggregation(string merge, int exitCode)
    {
        using var folder = new TempFolder();
        var text = File.ReadAllText(Checkout.PathTo("samples/platoons/platoons.mars"));
        var path = folder.Write("platoons.mars", text.Replace("speed = head.cruise", merge, StringComparison.Ordinal));
        using var output = new StringWriter();
        string[] arguments = ["consistency", path, "--replications", "3", "--set", "convoys=10"];
        var code = CommandLine.Run(arguments, new Surroundings(new Terminal(output, output)));
        Assert.Equal(exitCode, (int)code);
        Assert.Contains("progress", output.ToString(), StringComparison.Ordinal);
    }
}
