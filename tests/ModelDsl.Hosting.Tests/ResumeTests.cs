using Farm;

namespace ModelDsl.Hosting.Tests;

public sealed class ResumeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("run")]
    [InlineData("branch")]
    public void A_resumed_output_has_the_rows_of_an_unbroken_one(string target)
    {
        var whole = NewFarm(new SimulationOptions { Seed = 3 });
        using var unbroken = RunOutput.Create(whole, _folder.PathTo("whole"));
        whole.Run();
        unbroken.Complete();
        using var checkpoint = BreakOff();

        var farm = NewFarm(checkpoint.Options);
        using var output = RunOutput.Resume(farm, checkpoint, _folder.PathTo(target));
        farm.Run();
        output.Complete();

        Assert.Equal(1 + 25, Lines($"{target}/weight.csv").Length);
        Assert.All(["weight.csv", "manifest.json"], name => Assert.Equal(Lines($"whole/{name}"), Lines($"{target}/{name}")));
        Assert.Throws<InvalidOperationException>(output.SaveCheckpoint);
    }

    [Fact]
    public void Other_settings_replace_later_rows_only_on_request()
    {
        using var checkpoint = BreakOff();
        var farm = NewFarm(checkpoint.Options with { Seed = 4 });
        farm.Parameters.Pace = 9;

        var refusal = Assert.Throws<DataException>(() => RunOutput.Resume(farm, checkpoint, _folder.PathTo("run")));

        Assert.Contains("change its seed, parameter pace.", refusal.Message);
        Assert.Equal(1 + 16, Lines("run/weight.csv").Length);
        RunOutput.Resume(farm, checkpoint, _folder.PathTo("run"), new OutputOptions { Overwrite = true }).Dispose();
        Assert.Equal(1 + 11, Lines("run/weight.csv").Length);
    }

    private static FarmModel NewFarm(SimulationOptions options) =>
        new(options) { Parameters = { Cows = 5, Opened = new DateTime(2001, 2, 3), Favourite = Breed.Jersey } };

    /// <summary>The run goes on for five hours after its checkpoint.</summary>
    private CheckpointFile BreakOff()
    {
        var farm = NewFarm(new SimulationOptions { Seed = 3 });
        using var output = RunOutput.Create(farm, _folder.PathTo("run"));
        farm.RunUntil(10);
        output.SaveCheckpoint();
        farm.RunUntil(15);
        return CheckpointFile.Open(_folder.PathTo("run"));
    }

    private string[] Lines(string path) => File.ReadAllLines(_folder.PathTo(path));
}
