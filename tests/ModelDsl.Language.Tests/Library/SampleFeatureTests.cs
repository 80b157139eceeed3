using ModelDsl.Cli.Loading;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Library;

public sealed class SampleFeatureTests
{
    private const string Cattle = """
        model Cattle
        object Cow { friend: Cow? }
        object Calf extends Cow { age: int }
        object Newborn extends Calf { hours = 5 }

        """;

    private static readonly TestModel Model = new(Cattle + """
        layer OneWay: network<km>(directed: true)
        layer Empty: network

        var zero = 0
        var looped = 0

        fn choice(c: Cow) = if c is Calf then c.age else 100
        fn inverse(c: Cow?) = if not (c is Calf) then 100 else c.age
        fn branch(c: Cow): int {
          if c is Newborn { return c.hours }
          if let f = c.friend and f is Calf { return 10 * f.age }
          if not (c is Calf) { return 1000 }
          return c.age
        }

        layer Board: grid(2, 1)
        record Board.cell { x }
        record OneWay.node { degree = count(neighbours) }
        record OneWay.edge { length } where length > 0.7 km

        statistic filtered = sum(c.age for c in Cow where c is Calf)
        statistic joined = count(c in Cow where c is Calf and c.age > 2)
        statistic either = count(c in Cow where not (c is Calf) or c.age > 2)
        statistic nested = sum(c.age + c.hours for c in Cow where c is Calf and c is Newborn and c is Cow)
        statistic choice = sum(choice(c) for c in Cow)
        statistic inverse = sum(inverse(c.friend) for c in Cow)
        statistic branch = sum(branch(c) for c in Cow)
        statistic looped = looped

        statistic wholeDiv = 1 div zero
        statistic wholeMod = 1 mod zero
        statistic realDiv = 1.5 div zero
        statistic realMod = 1.5 mod zero

        statistic forth: km = distance(first(OneWay), best(n.id for n in OneWay)) ?? -1 km
        statistic back: km = distance(best(n.id for n in OneWay), first(OneWay)) ?? -1 km

        scenario Herd {
          init {
            create Cow(friend: create Calf(age: 3))
            create Newborn(age: 1)
            for c in Cow where c is Calf { looped += c.age }
            let a = OneWay.addNode()
            let b = OneWay.addNode()
            let c = OneWay.addNode()
            OneWay.connect(a, b, 1 km)
            OneWay.connect(b, c, 2 km)
            OneWay.connect(c, a, 0.5 km)
            looped += Empty.randomNode().id ?? 10
          }
        }

        scenario NoNodes {
          init { looped = Empty.randomNode().id // absent
          }
        }
        """);

    [Theory]
    [InlineData("filtered", 4)]
    [InlineData("joined", 1)]
    [InlineData("either", 2)]
    [InlineData("nested", 6)]
    [InlineData("choice", 104)]
    [InlineData("inverse", 203)]
    [InlineData("branch", 38)]
    [InlineData("looped", 14)]
    public void A_local_has_the_subtype_that_it_was_tested_for(string statistic, long expected) =>
        Assert.Equal(expected, Model.Run().Int(statistic));

    [Theory]
    [InlineData("fn f(c: Cow) = c is Calf or c.age > 1")]
    [InlineData("fn f(c: Cow) = if c is Calf then 1 else c.age")]
    [InlineData("fn f(c: Cow) = if c is Calf or c.id > 1 then c.age else 1")]
    [InlineData("fn f(c: Cow) = (c is Calf and true) == (c.age > 1)")]
    [InlineData("fn f(c: Cow) = count(d in Cow where c is Calf) + c.age")]
    [InlineData("fn f(d: Cow): bool { var c = d; return c is Calf and c.age > 1 }")]
    [InlineData("fn f(c: Cow): int { if not (c is Calf) { let x = 1 }; return c.age }")]
    [InlineData("fn f(c: Cow): int { if c.id > 1 { } else if not (c is Calf) { return 0 }; return c.age }")]
    [InlineData("fn f(c: Cow): int { if let d = c.friend { } else if not (c is Calf) { return 0 }; return c.age }")]
    public void A_test_that_may_have_failed_narrows_nothing(string function) =>
        Assert.Matches("error .*'age'", Check(Cattle + function));

    [Theory]
    [InlineData("wholeDiv")]
    [InlineData("wholeMod")]
    [InlineData("realDiv")]
    [InlineData("realMod")]
    public void A_statistic_that_divides_by_zero_has_no_value(string statistic) => Assert.Null(Model.Run().Value(statistic));

    [Fact]
    public void The_edges_of_a_directed_network_lead_one_way()
    {
        var run = Model.Run();
        Assert.Equal((3, 0.5), (run.Real("forth"), run.Real("back")));
        Assert.Contains("with directed: true", Check("model M\nlayer Roads: network(directed: true) from \"roads.shp\""));
    }

    [Fact]
    public void An_empty_network_has_no_random_node() =>
        Assert.Contains("Empty has no nodes yet", Model.FailsAt("// absent", new Setup { Scenario = "NoNodes" }));

    [Fact]
    public void Cells_nodes_and_edges_can_be_recorded()
    {
        using var folder = new TempFolder();
        var run = Model.Create();
        using (var output = RunOutput.Create(run, folder.Root))
        {
            run.Run();
            output.Complete();
        }

        Assert.Equal(["time,id,x", "0,1,0", "0,2,1"], File.ReadAllLines(folder.PathTo("Board_cell.csv")));
        Assert.Equal(["time,id,degree", "0,1,1", "0,2,1", "0,3,1"], File.ReadAllLines(folder.PathTo("OneWay_node.csv")));
        Assert.Equal(["time,id,length", "0,1,1", "0,2,2"], File.ReadAllLines(folder.PathTo("OneWay_edge.csv")));
        Assert.Matches("error .*'edge'", Check("model M\nlayer Board: grid(2, 2)\nrecord Board.edge { x }"));
    }

    private static string Check(string text) => CheckedModel.Single([new ModelSource("model.mars", text)]).Report;
}
