using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class RunTests : IDisposable
{
    private static readonly string Counter = Workspace.ModelPath("counter");
    private readonly Workspace _space = new();

    public void Dispose() => _space.Dispose();

    [Fact]
    public void The_document_holds_the_first_scenario_and_statistics_in_their_units()
    {
        var outcome = Run("--json").Expect(0);

        Assert.Equal("Counter", outcome.Json.GetProperty("model").GetString());
        Assert.Equal("Short", outcome.Json.GetProperty("scenario").GetString());
        var run = Assert.Single(outcome.Runs);
        Assert.Equal(
            ["seed", "endTime", "statistics", "stateHash", "setupSeconds", "runSeconds"],
            run.EnumerateObject().Select(member => member.Name));
        Assert.Equal((1, 10), (run.GetProperty("seed").GetInt32(), run.GetProperty("endTime").GetInt32()));
        Assert.Equal(2000, outcome.Statistic("walked").GetDouble(), 9);
        Assert.True(outcome.Statistic("isCalm").GetBoolean());
        Assert.Equal([3, 4], outcome.Statistic("corner").EnumerateArray().Select(part => part.GetDouble()));
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public void Settings_are_written_as_in_the_language_and_win_over_the_scenario()
    {
        var outcome = Run(
            "--json", "--scenario", "Long", "--until", "2 day",
            "--set", "stride=50 cm", "--set", "mood=cross", "--set", "note=a=b");

        Assert.Equal(48 * 50, outcome.Expect(0).Statistic("walked").GetDouble(), 9);
        Assert.False(outcome.Statistic("isCalm").GetBoolean());
        Assert.Equal("a=b", outcome.Statistic("note").GetString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_table_shows_labels_and_units_and_keeps_text_harmless(bool draws)
    {
        var table = _space.Mars(draws, "run", Counter, "--set", "note=[red]x\e]0;t\a\u202E").Expect(0).Out;

        Assert.Matches(@"Walked \[so far\].* 2000 .*cm", table);
        Assert.Contains("[red]x]0;t", table);
        Assert.Equal(draws, table.Contains('│'));
    }

    [Fact]
    public void Replications_equal_single_runs_of_their_seeds_on_any_number_of_threads()
    {
        var singles = Enumerable.Range(7, 5).Select(seed => Hashes(Run("--json", "--seed", $"{seed}"))[0]).ToList();

        Assert.Equal(5, singles.Distinct().Count());
        Assert.Equal(singles, Hashes(Run("--json", "--seed", "7", "--replications", "5", "--threads", "1")));
        Assert.Equal(singles, Hashes(Run("--json", "--seed", "7", "--replications", "5", "--threads", "3")));
    }

    [Fact]
    public void Replications_are_summed_up_with_a_Student_interval()
    {
        var outcome = Run("--json", "--replications", "2").Expect(0);

        // With two values, the interval is their mean ± t(0.975, 1) times half their distance.
        var (a, b) = (outcome.Statistic("luck", 0).GetDouble(), outcome.Statistic("luck", 1).GetDouble());
        var interval = outcome.Json.GetProperty("summary").GetProperty("luck").GetProperty("interval");
        Assert.Equal((a + b) / 2 + 12.7062047 * Math.Abs(a - b) / 2, interval[1].GetDouble(), 5);
        Assert.Matches(@"walked .* 2000 +0 +2000 to 2000 +cm", Run("--replications", "2").Out);
    }

    [Fact]
    public void A_failed_replication_does_not_lose_the_others()
    {
        var luck = Run("--json", "--replications", "12").Runs
            .ConvertAll(run => run.GetProperty("statistics").GetProperty("luck").GetDouble());

        var outcome = Run("--json", "--replications", "12", "--set", "failsBelow=0.5").Expect(1);

        Assert.Equal(luck.Select(value => value < 0.5), outcome.Runs.Select(run => run.TryGetProperty("error", out _)));
        Assert.InRange(luck.Count(value => value < 0.5), 1, 11);
        var summary = outcome.Json.GetProperty("summary").GetProperty("luck");
        Assert.Equal(luck.Where(value => value >= 0.5).Average(), summary.GetProperty("mean").GetDouble(), 12);
        Assert.Matches(@"seed \d+: error: .*counter\.mars\(20,\d+\): ", outcome.Error);
    }

    [Fact]
    public void A_statistic_that_fails_does_not_lose_the_others()
    {
        _space.Files.Write("a.mars", "model A\nvar power = 99\nstatistic bad = 9 ^ power\nstatistic good = 42\n");

        var outcome = _space.Mars("run", "~").Expect(1);

        Assert.Matches("good +42", outcome.Out);
        Assert.StartsWith("error: a.mars(3,", outcome.Error);
    }

    [Fact]
    public void Extern_functions_come_from_the_files_that_declare_parts_of_the_model()
    {
        const string Part =
            "namespace A;\npartial class AModel { public partial double Twice(double x) => new[] { x, x }.Sum(); }";
        _space.Files.Write("a.mars", "model A\nextern fn twice(x: real): real\nstatistic s = twice(21)\n");
        _space.Files.Write("Other.cs", "namespace B; partial class AModel { not C# }");
        var missing = _space.Mars("run", "~").Expect(1).Error;
        Assert.StartsWith("a.mars(2,11): error MARS0003", missing);
        Assert.Contains("public partial double Twice(double x)", missing);

        _space.Files.Write("Part.cs", Part);
        Assert.Equal(42, _space.Mars("run", "~", "--json").Expect(0).Statistic("s").GetDouble());

        _space.Files.Write("Part.cs", Part.Replace("Sum", "Summ"));
        Assert.Matches(@"^Part\.cs\(2,\d+\): error CS1061", _space.Mars("run", "~").Expect(1).Error);
    }

    [Fact]
    public void Numbers_that_JSON_lacks_become_null()
    {
        var document = Reports.Json.Document(json => Reports.Json.Write(json, "v", new Vec(double.NaN, double.NegativeInfinity)));

        Assert.Equal("""{"v":[null,null]}""", JsonSerializer.Serialize(JsonElement.Parse(document)));
    }

    [Fact]
    public void An_earlier_run_is_replaced_only_on_request_and_by_a_run_that_can_start()
    {
        Run("--out", "~/o").Expect(0);
        var record = _space.Files.PathTo("o/walked.csv");
        Assert.Equal(1 + 11, File.ReadAllLines(record).Length);

        Assert.Contains("--overwrite", Run("--out", "~/o", "--until", "3").Expect(1).Error);
        Run("--out", "~/o", "--overwrite", "--scenario", "Endless").Expect(2);
        Run("--out", "~/o", "--overwrite", "--replications", "2", "--set", "stride=1 km").Expect(2);
        Assert.Equal(1 + 11, File.ReadAllLines(record).Length);

        Run("--out", "~/o", "--overwrite", "--format", "parquet").Expect(0);
        Assert.Equal((false, true), (File.Exists(record), File.Exists(Path.ChangeExtension(record, "parquet"))));
    }

    [Fact]
    public void Replications_get_a_folder_each_and_rows_in_the_order_of_their_seeds()
    {
        Run("--out", "~/o", "--replications", "9", "--threads", "4").Expect(0);

        var rows = File.ReadAllLines(_space.Files.PathTo("o/statistics.csv")).Skip(1);
        Assert.Equal("123456789", string.Concat(rows.Select(row => row[0])));
        Assert.Equal(9, Directory.GetFiles(_space.Files.PathTo("o"), "walked.csv", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public void A_missing_data_file_is_reported_once()
    {
        string[] command = ["run", Workspace.ModelPath("sheep"), "--data", "~", "--replications", "5", "--json"];
        Assert.Equal("error: ewes.csv: The file does not exist.\n", _space.Mars(command).Expect(1).Error);

        _space.Files.Write("ewes.csv", "weight\n60\n70\n");
        Assert.Equal(130, _space.Mars(command).Expect(0).Statistic("flock", run: 4).GetDouble());
    }

    private static List<string?> Hashes(Outcome outcome) =>
        outcome.Expect(0).Runs.ConvertAll(run => run.GetProperty("stateHash").GetString());

    private Outcome Run(params string[] options) => _space.Mars(["run", Counter, .. options]);
}
