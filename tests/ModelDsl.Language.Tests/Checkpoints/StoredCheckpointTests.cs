using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Checkpoints;

/// <summary>The fixture was written in format 1, in mid-step at 50.5 h. Every release must open it as it is.</summary>
public sealed class StoredCheckpointTests
{
    private const string Fixture = "tests/ModelDsl.Language.Tests/Checkpoints/Fixtures/version-1";

    internal static TestModel Ledger { get; } = TestModel.At($"{Fixture}/ledger.mars");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Version_1_restores_its_settings_and_state(bool optimises)
    {
        using var checkpoint = Open();
        var simulation = Ledger.Create(new Setup { Optimises = optimises });
        checkpoint.Resume(simulation);
        Assert.Equal(("Week", 3, 50.5), (checkpoint.Options.Scenario, checkpoint.Options.Seed, simulation.Time));

        // Six walkers, with the ids 1 and 3 to 7, have finished 50 steps. A seventh died in its 21st.
        (string Name, object Value)[] expected =
        [
            ("settings", "kept cross 1999 true 2 m"), ("walkers", 6L), ("runners", 1L), ("tired", 1L), ("late", 0L),
            ("wholes", 26_000_000_000_000 + (6 * 50)), ("shares", (6 * 25.25) + (((4 * 50) + 21) * 0.25)), ("flags", 0L),
            ("glad", 6L), ("maybes", 0L), ("firstName", "wälker \"1\"\n"), ("bornIn", 2020L), ("friends", 4L),
            ("walked", (5 * 110.0) + 300), ("trails", (5 * 3 * 108.0) + (3 * 294)), ("nested", 26L + (6 * 7)),
            ("seen", 6L * (49 + 50)), ("moods", 12L), ("notes", 0L), ("alarms", 0L), ("keptNotes", 0L),
            ("stock", 10_000L - (6 * 48) - 21), ("paid", 1290L + (3 * 309)), ("bids", (26L * 48) + (2 * 21)), ("days", 2L),
            ("months", 0L), ("takings", 2L), ("losses", 50L), ("wear", 420L + 100), ("nodes", 4L), ("tolls", 6L),
            ("work", 28L), ("pings", 25L), ("standing", 1L), ("trains", 1L), ("mules", 528.0), ("pendingRings", 1L),
            ("rings", 0L), ("diary", "early"), ("line", 7.25 * (3 + 4 + 5 + 6)), ("gapCount", (6 * 50L) + 21),
            ("longestGap", 7.0), ("mostTrains", 1L),
        ];
        Assert.All(expected, pair => Assert.Equal(pair, (pair.Name, simulation.Value(pair.Name)!)));
        Assert.Equal(15 - (51 * 0.15), simulation.Real("toGo"), 9);
        Assert.Equal(6 + (21 / 50.5), simulation.Real("meanWalkers"), 9);
    }

    // What waits in the checkpoint shows only later, in statistics that no random stream affects.
    [Fact]
    public void Version_1_goes_on_with_what_was_pending_and_with_its_rows()
    {
        using var folder = new TempFolder();
        using var checkpoint = Open();
        var (resumed, unbroken) = (Ledger.Create(), Ledger.Create());
        using var output = RunOutput.Resume(resumed, checkpoint, folder.PathTo("resumed"), new OutputOptions());
        resumed.Info.Parameters.ToList().ForEach(given => unbroken.SetParameter(given.Name, resumed.GetParameter(given.Name)));
        using var expected = RunOutput.Create(unbroken, folder.PathTo("unbroken"));
        foreach (var time in new[] { 51, 60, 72, 168 })
        {
            resumed.RunUntil(time);
            unbroken.RunUntil(time);
            Assert.Equal(unbroken.ReadStatistics(), resumed.ReadStatistics());
        }

        output.Complete();
        expected.Complete();
        Assert.Equal(("second", 1), (resumed.Text("diary"), resumed.Int("months")));
        Assert.All(
            ["walkers.csv", "Walker.csv", "shares.csv", "crowd.csv"],
            name => Assert.Equal(
                File.ReadAllLines(folder.PathTo($"unbroken/{name}")), File.ReadAllLines(folder.PathTo($"resumed/{name}"))));
    }

    private static CheckpointFile Open() => CheckpointFile.Open(Checkout.PathTo($"{Fixture}/results"), onWarning: Assert.Fail);
}
