namespace ModelDsl.Cli.Tests;

/// <summary>Real processes, with a cap on their memory, and on their time by the patience of <see cref="MarsProcess"/>.</summary>
public sealed class LimitTests : IDisposable
{
    private const string Greedy = """
        model Greedy
        param side = 2
        param spins = false
        var items: list<int>
        var word = "ab"
        layer Board: grid(side, side) { cell { grass = 0.0 } }
        agent Fly { age = 0 }
        event Bomb { repeat 100 { schedule Bomb after 1 } }
        fn spin(): int { while spins { }; return 0 }
        statistic all = count(items) + word.length + sum(c.grass for c in Board) + sum(f.age for f in Fly) + spin()
        scenario Plain { until 9 }
        scenario Wide extends Plain { set side = 100_000 }
        scenario Large extends Plain { set side = 30_000 }
        scenario Crowd extends Plain { init { repeat 900_000_000 { create Fly() } } }
        scenario List extends Plain { init { while true { items.add(1) } } }
        scenario Text extends Plain { init { while true { word = word + word } } }
        scenario Events extends Plain { init { schedule Bomb } }
        record started = 1 every 1
        """;

    private static readonly Dictionary<string, string> Capped = new() { ["DOTNET_GCHeapHardLimit"] = "0x8000000" };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [UnixFact]
    public void A_model_that_wants_too_much_is_stopped_with_the_place_and_the_cause()
    {
        _folder.Write("a.mars", Greedy);
        const string Memory = "the 134 MB of memory are not enough for";

        Assert.Contains("(6,7): Board cannot be 100000 by 100000", Refusal("run", "a.mars", "--scenario", "Wide"));
        Assert.Contains($"(6,7): {Memory} 900,000,000 of", Refusal("run", "a.mars", "--scenario", "Large"));
        Assert.Matches($@"\(7,7\): {Memory} [\d,]+ of Fly", Refusal("run", "a.mars", "--scenario", "Crowd"));
        Assert.Matches($@"\(15,\d+\): {Memory} a list", Refusal("run", "a.mars", "--scenario", "List"));
        Assert.Matches($@"\(16,\d+\): {Memory} a text", Refusal("run", "a.mars", "--scenario", "Text"));
        Assert.Contains($"(8,7): {Memory}", Refusal("run", "a.mars", "--scenario", "Events"));

        using var stuck = new MarsProcess(_folder, "run", "a.mars", "--set", "spins=true", "--out", "out");
        stuck.WaitUntil(() => new FileInfo(_folder.PathTo("out/started.csv")).Exists);
        stuck.Signal("INT");
        Assert.Contains("a.mars(9,18): interrupted in this loop", stuck.Finish().Expect(130).Error);
    }

    [Fact]
    public void Files_beyond_the_limits_are_refused_under_the_cap()
    {
        _folder.Write("deep.mars", $"model Deep\nlet a = {new string('(', 50_000)}1{new string(')', 50_000)}");
        _folder.Write("long.mars", $"model Long\nlet a = 1{string.Concat(Enumerable.Repeat("+1", 20_000))}");
        _folder.Write("large.mars", "model Large\n" + new string('/', 1_000_000));
        using (var huge = File.Create(_folder.PathTo("huge.mars")))
        {
            huge.SetLength(1L << 30);
        }

        var found = Refusal("check", ".");

        Assert.Matches(@"deep\.mars\(2,\d+\): error MARS1022", found);
        Assert.Matches(@"long\.mars\(2,\d+\): error MARS1022", found);
        Assert.Contains("large.mars(1,1): error MARS1023", found);
        Assert.Contains("huge.mars(1,1): error MARS0001: The file is too large", found);
    }

    private string Refusal(params string[] arguments)
    {
        using var process = new MarsProcess(_folder, Capped, arguments);
        var outcome = process.Finish().Expect(1);
        return outcome.Out + outcome.Error;
    }
}
