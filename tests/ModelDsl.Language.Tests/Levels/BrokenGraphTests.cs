using ModelDsl.Cli.Loading;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Levels;

public sealed class BrokenGraphTests
{
    [Fact]
    public void AModelThatBreaksAGraphRuleGetsItsTypesAndRefusesToStart()
    {
        var text = File.ReadAllText(Checkout.PathTo("samples/platoons/platoons.mars"))
            .Replace("hierarchy {", "hierarchy { Highway within Road by FormPlatoon", StringComparison.Ordinal);
        var model = CheckedModel.Single([new ModelSource("platoons.mars", text)]);
        var loaded = new LoadedModel(CSharpBackend.Compile(model, [], optimises: true), new Lazy<CheckedModel>(model));

        Assert.Contains(loaded.Assembly.GetExportedTypes(), type => type.Name == "Truck");
        var fault = Assert.Throws<SimulationException>(() => loaded.Create().Start());
        Assert.Contains("MARS6001", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void LevelsThatTheClockRoundsOutOfStepRefuseToStart()
    {
        var text = File.ReadAllText(Checkout.PathTo("samples/elephant-herds/elephant-herds.mars"))
            .Replace("time discrete in min", "time continuous in h", StringComparison.Ordinal);
        Assert.Contains("'granularity'", new TestModel(text).FailsAt("agent Herd"), StringComparison.Ordinal);
    }

    [Fact]
    public void ASharedSpiritPerceivesOnlyWhatItsBodiesDo()
    {
        var text = File.ReadAllText(Checkout.PathTo("samples/container-port/container-port.mars"))
            .Replace("agent Dispatcher {", "agent Dispatcher { on perceive { route = count(Ship) }", StringComparison.Ordinal)
            + "level Sea every 1 h; layer Waves in Sea; agent Ship on Waves";
        Assert.Contains("MARS6010", CheckedModel.Single([new ModelSource("port.mars", text)]).Report, StringComparison.Ordinal);
    }
}
