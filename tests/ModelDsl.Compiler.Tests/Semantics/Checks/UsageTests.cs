using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Tests.Semantics.Checks;

public class UsageTests
{
    [Theory]
    [InlineData("MARS7001", "var «n» = 0; on tick { n += 1 }", "var n = 0; on tick { n += 1 }; statistic n = n")]
    [InlineData("MARS7001", "agent A { «x» = 0; on tick { x = 1 } }", "agent A { x = 0 }; record A { x }")]
    [InlineData(
        "MARS7001",
        "agent A { «q»: queue<int>; on tick { q.add(1) } }",
        "agent A { q: queue<int>; on tick { move0(q.take()) } }; fn move0(n: int) { }")]
    [InlineData(
        "MARS7001", "agent A { «x» = 0 }; agent B { extern fn f() }", "agent A { x = 0 }; agent B extends A { extern fn f() }")]
    [InlineData("MARS7001", "tally «t»; init { t.add(1) }", "tally t; statistic s = t.count")]
    [InlineData("MARS7002", "param «p» = 1; scenario S { set p = 2 }", "param p = 1; scenario S { until p }")]
    [InlineData("MARS7002", "let «c» = 1", "let c = 1; on every c { }")]
    [InlineData("MARS7003", "event «E»(n: int) every 1", "event E every 1; fn go() { schedule E }; init { go() }")]
    [InlineData("MARS7003", "event «E» { schedule E }", "event E; event F extends E; init { schedule F }")]
    [InlineData("MARS7004", "layer «L» { x = 0 }", "layer L; agent A on L")]
    [InlineData(
        "MARS7004",
        "layer «L»: raster from \"a.asc\"",
        "layer L: raster from \"a.asc\"; layer G: grid { cell from L { } }; record n = count(G)")]
    [InlineData(
        "MARS7005",
        "agent A { action «bid»(n: int); on tick { bid(1) } }",
        "agent A { action bid(n: int); on react { if count(bid) > 1 { die } } }")]
    public void What_has_no_effect_is_a_warning(string id, string unused, string used)
    {
        Assert.False(Marked.Reports(id, unused).IsError);
        Marked.Passes(used, countsUnused: true);
    }

    [Theory]
    [InlineData("flocking", "")]
    [InlineData("herds", "")]
    [InlineData("kruger", "")]
    [InlineData("platoons", "MARS7001 priority")]
    [InlineData("queues", "")]
    [InlineData("schelling", "")]
    [InlineData("service-desk", "")]
    [InlineData("wolf-sheep", "")]
    public void The_samples_have_no_errors_and_only_true_warnings(string name, string expected)
    {
        var path = Checkout.PathTo($"samples/{name}/{name}.mars");

        var found = Assert.Single(Compilation.Create([new SourceFile(path, File.ReadAllText(path))])).Diagnostics;

        Assert.Equal(expected, string.Join(", ", found.Select(one => $"{one.Kind.Id} {one.Span.Text}")));
    }
}
