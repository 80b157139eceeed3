using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Checkpoints;

/// <summary>A checkpoint needs the same schema, not the same text.</summary>
public sealed class EditedModelTests : IDisposable
{
    // At 4.5 both causes of death, a birth, a call and two kinds of addition are waiting for the end of the step.
    private const string Text = """
        model Farm
        time continuous in h
        enum Coat { plain, spotted }
        param ration = 2 kg
        var hay = 100 kg
        tally meals: kg
        agent Cow {
          coat = Coat.plain
          weight = 300 kg
          action feed(food: kg) { weight += food; meals.add(food) }
          fn age() { if now == 4 h and id == 1 { die "old" } }
          on every 1 h {
            hay -= ration
            hay += 0.5 kg
            if let other = first(c in Cow where c != self) { other.feed(ration) }
            if now == 4 h and id == 2 { create Cow(coat: spotted); die "sold" }
            age()
          }
        }
        statistic hay: kg = hay
        statistic old = deaths(Cow, "old")
        statistic sold = deaths(Cow, "sold")
        statistic herd = timeMean(count(Cow))
        record cows = count(Cow) every 1 h
        record stock: kg = hay every 1 h
        scenario Day { until 8 h; init { repeat 3 { create Cow() } } }
        """;

    private static readonly TestModel Farm = new(Text);

    private readonly TempFolder _folder = new();

    public EditedModelTests()
    {
        var simulation = Farm.Create(new Setup().With("ration", 3));
        using var output = RunOutput.Create(simulation, _folder.PathTo("out"));
        simulation.RunUntil(4.5);
        output.SaveCheckpoint(every: null);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Comments_layout_statistics_and_records_may_change()
    {
        // Now "old" is the first cause that the compiler meets.
        var edited = new TestModel("// Grazing.\n\n" + Text
            .Replace("hay -= ration\n", "hay -= ration;")
            .Replace("weight = 300 kg", "weight: t = 300 kg")
            .Replace("hay += 0.5 kg", "hay += 0.5 kg; if id == 99 { die \"old\" }")
            .Replace("statistic hay", "statistic late = timeMean(now / 1 h)\nrecord left = hay every 1 h\nstatistic hay")
            .ReplaceLineEndings("\r\n"));
        var warnings = new List<string>();
        var resumed = edited.Create(new Setup { OnWarning = warnings.Add });
        var unbroken = Farm.Run(new Setup().With("ration", 3));

        using var output = ResumeInPlace(resumed);
        resumed.Run();
        output.Complete();

        Assert.Equal(unbroken.ComputeStateHash(), resumed.ComputeStateHash());
        Assert.Equal(unbroken.ReadStatistics(), resumed.ReadStatistics().Skip(1));
        Assert.Equal((1, 1), (resumed.Int("old"), resumed.Int("sold")));
        Assert.Equal(((4.5 * 0.5) + 5 + 6 + 7) / 3.5, resumed.Real("late"), 12);
        Assert.Equal(1 + 9, File.ReadAllLines(_folder.PathTo("out/cows.csv")).Length);
        Assert.Equal(1 + 4, File.ReadAllLines(_folder.PathTo("out/left.csv")).Length);
        Assert.Contains("text of Farm has changed", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("var hay = 100 kg", "var hay = 100 kg; var straw = 0", "its field Farm.straw is new")]
    [InlineData("{ plain, spotted }", "{ spotted, plain }", "Cow.coat was 'enum(plain, spotted)' and is 'enum(spotted, plain)'")]
    [InlineData("in h\n", "in h granularity 1 min\n", "its time was '1/1000000 h' and is '1/60 h'")]
    [InlineData("ration = 2 kg", "ration = 2000 g", "parameter ration, which the run had set, has another type or unit")]
    [InlineData("hay += 0.5 kg", "", "'Farm.hay += real<kg>' was waiting for the end of a step")]
    [InlineData("record cows", "record herd", "no longer has the record cows")]
    [InlineData("count(Cow) every 1 h", "count(Cow)", "The record cows is now written only at the end")]
    [InlineData("stock: kg", "stock: t", "their column stock was 'real kg' and is 'real t'")]
    [InlineData("cows = count(Cow)", "cows = count(Cow) > 2", "their column cows was 'int' and is 'bool'")]
    public void What_would_change_the_meaning_of_stored_values_is_refused_with_the_cause(string old, string edit, string cause)
    {
        var simulation = new TestModel(Text.Replace(old, edit)).Create();

        Assert.Contains(cause, Assert.ThrowsAny<SimulationException>(() => ResumeInPlace(simulation)).Message);
    }

    private RunOutput ResumeInPlace(Simulation simulation)
    {
        using var checkpoint = CheckpointFile.Open(_folder.PathTo("out"));
        return RunOutput.Resume(simulation, checkpoint, _folder.PathTo("out"), new OutputOptions());
    }
}
