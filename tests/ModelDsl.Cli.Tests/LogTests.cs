using System.Text.Json;

namespace ModelDsl.Cli.Tests;

public sealed class LogTests : IDisposable
{
    private static readonly string Shop = Workspace.ModelPath("shop");

    private readonly Workspace _space = new();

    public void Dispose() => _space.Dispose();

    [Fact]
    public void The_log_shows_each_instants_events_changes_and_pending_events()
    {
        Assert.StartsWith(
            """
            ModelDsl log of Shop, scenario Day, seed 1

            time 0 min
              ran      Arrival { load: 1.5 kg }
              state    line: [Customer 1]
                       prices: []
                       precise: 1
                       Floor.cell(0, 0) { visits: 0 }
                       Floor.cell(1, 0) { visits: 0 }
                       Floor.cell(2, 0) { visits: 0 }
                       Customer 1 { position: (2, 1), basket: 1500 g, mood: calm, friend: none }
                       … and 3 more
              pending  Arrival { load: 2 kg } at 1 min
                       Anger { customer: Customer 1 } at 2 min
                       Closing at 3 min
                       … and 1 more

            time 1 min
              ran      Arrival { load: 2 kg }
              born     Customer 2 { position: (2, 1), basket: 2000 g, mood: calm, friend: Customer 1 }
              changed  line: [Customer 1] → [Customer 1, Customer 2]
                       Floor.cell(2, 1) visits: 1 → 2
              pending  Anger { customer: Customer 1 } at 2 min
                       Closing at 3 min
                       Anger { customer: Customer 2 } at 3 min
                       … and 1 more

            time 2 min
              ran      Anger { customer: Customer 1 }
              changed  Customer 1 basket: 1500 g → 1750 g
                       Customer 1 mood: calm → cross
              pending  Closing at 3 min
                       Anger { customer: Customer 2 } at 3 min
                       Never 1 at 5 min

            time 3 min
              ran      Closing
                       Anger { customer: Customer 2 }
              born     Customer 3
              changed  line: [Customer 1, Customer 2] → [Customer 2]
                       prices: [] → ["a\"[0m" -> 200 cm]
                       precise: 1 → 1.000000001
                       Customer 2 basket: 2000 g → 2250 g
                       Customer 2 mood: calm → cross
              died     Customer 3 "turned away"
                       Customer 1

            Shop, scenario Day
            """.ReplaceLineEndings("\n"),
            _space.Mars("run", Shop, "--log", "--log-limit", "3").Expect(0).Out);
    }

    [Fact]
    public void With_json_the_log_goes_to_standard_error_and_the_hash_is_the_same()
    {
        var (plain, logged) = (_space.Mars("run", Shop, "--json"), _space.Mars("run", Shop, "--log", "--json").Expect(0));
        Assert.Contains("Customer 1 mood: calm → cross", logged.Error);
        Assert.Equal(plain.Runs[0].GetProperty("stateHash").GetString(), logged.Runs[0].GetProperty("stateHash").GetString());
    }

    [Fact]
    public void An_activity_is_shown_without_its_bookkeeping()
    {
        var log = _space.Mars("run", Checkout.PathTo("samples/clinic"), "--until", "1 min", "--log").Expect(0).Out;

        Assert.Contains("Triage 1 { isRunning: true, patient: Patient 1 }", log);
        Assert.Contains("Nurses.busy: 0 → 1", log);
    }

    [Fact]
    public void A_run_error_leaves_the_instant_as_far_as_it_got()
    {
        var last = _space.Mars("run", Shop, "--set", "fails=true", "--log").Expect(1).Out.Split("time 3 min")[1];
        Assert.StartsWith(", until the run stopped\n  ran      Closing\n  born", last);
        Assert.Contains("pending  Anger { customer: Customer 2 } at 3 min", last);
    }

    [Fact]
    public void The_machine_readable_log_keeps_its_first_version()
    {
        _space.Mars("run", Shop, "--log", "~/shop.jsonl", "--log-limit", "3").Expect(0);
        Assert.Equal(
            File.ReadAllLines(Checkout.PathTo("tests/ModelDsl.Cli.Tests/Fixtures/log-version-1.jsonl")),
            File.ReadAllLines(_space.Files.PathTo("shop.jsonl")));
    }

    [Fact]
    public void Replaying_a_whole_log_gives_the_final_state()
    {
        var run = _space.Mars(
            "run", Checkout.PathTo("samples/wolf-sheep"), "--log", "~/log.txt", "--log-limit", "all", "--out", "~/out", "--json");
        var (things, eaten) = (new Dictionary<string, Dictionary<string, string>>(), 0);
        static string Name(JsonElement item) => $"{item.GetProperty("type")} {(item.TryGetProperty("id", out var id) ? id : "")}";
        foreach (var entry in Entries("out"))
        {
            IEnumerable<JsonElement> Items(string section) => entry.GetProperty(section).EnumerateArray();
            foreach (var item in Items("state").Concat(Items("born")))
            {
                things.Add(Name(item), item.GetProperty("fields").EnumerateObject().ToDictionary(f => f.Name, f => $"{f.Value}"));
            }

            foreach (var item in Items("changed"))
            {
                var (fields, name) = (things[Name(item)], item.GetProperty("field").GetString()!);
                Assert.Equal(fields[name], $"{item.GetProperty("old")}");
                fields[name] = $"{item.GetProperty("new")}";
            }

            Assert.All(Items("died"), item => Assert.True(things.Remove(Name(item))));
            eaten += Items("died").Count(item => item.GetProperty("cause").GetString() == "eaten");
        }

        Assert.Equal(run.Expect(0).Statistic("sheep").GetInt32(), things.Keys.Count(name => name.Split(' ')[0] == "Sheep"));
        Assert.Equal(run.Statistic("grass").GetInt32(), things.Values.Count(cell => cell.GetValueOrDefault("regrowth") == "0"));
        Assert.Contains($"Sheep,died,eaten,{eaten}", File.ReadAllLines(_space.Files.PathTo("out/births-deaths.csv")));
    }

    [Fact]
    public void The_log_among_the_results_is_replaced_and_removed_with_them()
    {
        _space.Mars("run", Shop, "--log", "--out", "~/out").Expect(0);
        _space.Mars("run", Shop, "--log", "~/out/log.jsonl", "--out", "~/out", "--overwrite", "--until", "1").Expect(0);
        Assert.Equal([0, 1], Times("out"));
        _space.Mars("run", Shop, "--out", "~/out", "--overwrite").Expect(0);
        Assert.False(File.Exists(_space.Files.PathTo("out/log.jsonl")));
    }

    [Fact]
    public void A_resumed_run_continues_its_log_from_the_checkpoint()
    {
        _space.Mars("run", Shop, "--log", "--out", "~/out", "--until", "1", "--checkpoint-every", "1").Expect(0);
        File.AppendAllText(_space.Files.PathTo("out/log.jsonl"), "{\"time\":2}\n{\"time\":3,\"ra");
        _space.Mars("run", Shop, "--log", "--out", "~/out", "--resume", "~/out", "--until", "10").Expect(0);
        Assert.Equal([0, 1, 1, 2, 3], Times("out"));
        var deaths = Entries("out").SelectMany(entry => entry.GetProperty("died").EnumerateArray());
        Assert.Equal(["turned away", null], deaths.Select(death => death.GetProperty("cause").GetString()));
    }

    [Fact]
    public void Only_an_earlier_log_is_overwritten()
    {
        var notes = _space.Files.Write("notes.txt", "mine");
        Assert.Contains("not a log", _space.Mars("run", Shop, "--log", notes).Expect(2).Error);
        Assert.Equal("mine", File.ReadAllText(notes));
        _space.Mars("run", Shop, "--log", "~/new/log.txt").Expect(0);
        _space.Mars("run", Shop, "--log", "~/new/log.txt", "--until", "1").Expect(0);
        Assert.DoesNotContain("time 2 min", File.ReadAllText(_space.Files.PathTo("new/log.txt")));
        Assert.Contains("The log cannot be written", _space.Mars("run", Shop, "--log", "~/notes.txt/log").Expect(1).Error);
    }

    [Theory]
    [InlineData("needs --log", "--log-limit", "5")]
    [InlineData("whole number from 1", "--log", "--log-limit", "0")]
    [InlineData("name of a file", "--log", "~")]
    [InlineData("must end in .txt", "--log", "~/out/statistics.csv", "--out", "~/out")]
    [InlineData("follows one run", "--log", "--replications", "2")]
    [InlineData("factor above 0", "--real-time", "0")]
    [InlineData("factor above 0", "--real-time", "NaN")]
    [InlineData("factor above 0", "--real-time", "2 km")]
    [InlineData("in ms, s, min or h", "--step-duration", "5")]
    [InlineData("not both", "--step-duration", "5 s", "--real-time", "2")]
    public void A_wrong_option_is_explained(string expected, params string[] options) =>
        Assert.Contains(expected, _space.Mars(["run", Shop, .. options]).Expect(2).Error);

    private IEnumerable<JsonElement> Entries(string folder) => File.ReadLines(_space.Files.PathTo($"{folder}/log.jsonl"))
        .Select(line => JsonElement.Parse(line)).Where(line => !line.TryGetProperty("format", out _));

    private List<int> Times(string folder) => [.. Entries(folder).Select(entry => entry.GetProperty("time").GetInt32())];
}
