using ModelDsl.Compiler.Diagnostics;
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
    [InlineData("MARS7001", "agent A { «x» = 0 }; agent B { fn f() { } }", "agent A { x = 0 }; agent B { extern fn f() }")]
    [InlineData("MARS7001", "var «n» = 0; on tick { n = n + 1 }", "var n = 0; on tick { n = f(n) }; fn f(k: int) = k")]
    [InlineData("MARS7001", "tally «t»; init { t.add(1) }", "tally t; statistic s = t.count")]
    [InlineData("MARS7002", "param «p» = 1; scenario S { set p = 2 }", "param p = 1; scenario S { until p }")]
    [InlineData("MARS7002", "let «c» = 1", "let c = 1; on every c { }")]
    [InlineData("MARS7003", "event «E»(n: int) every 1", "event E every 1; fn go() { schedule E }; init { go() }")]
    [InlineData("MARS7003", "event «E» { schedule E }", "event E; event F extends E; init { schedule F }")]
    [InlineData("MARS7003", "event «E»; fn go() { schedule E }", "event E; fn go() { schedule E }; on tick { go() }")]
    [InlineData("MARS7003", "event «E» { schedule F }; event F", "event E { schedule F }; event F; init { schedule E }")]
    [InlineData("MARS7003", "event «E» { go() }; fn go() { schedule E }", "event E; agent A { action go() { schedule E } }")]
    [InlineData("MARS7004", "layer «L» { x = 0 }", "layer L; agent A on L")]
    [InlineData(
        "MARS7004",
        "layer «L»: raster from \"a.asc\"",
        "layer L: raster from \"a.asc\"; layer G: grid { cell from L { } }; record n = count(G)")]
    [InlineData(
        "MARS7005",
        "agent A { action «bid»(n: int); on tick { bid(1) } }",
        "agent A { action bid(n: int); on react { if count(bid) > 1 { die } } }")]
    [InlineData(
        "MARS7006",
        "agent A { on tick { die \"old\" } }; statistic s = deaths(A, «\"odl\"»); statistic t = s",
        "agent A; agent B extends A { on tick { die \"old\" } }; statistic s = deaths(A, \"old\")")]
    [InlineData(
        "MARS7006",
        "agent A; agent B; on tick { kill first(B) \"shot\" }; statistic s = deaths(A, «\"shot\"»)",
        "agent A; agent B extends A; on tick { kill first(A) \"shot\" }; statistic s = deaths(B, \"shot\")")]
    public void What_has_no_effect_is_a_warning(string id, string unused, string used)
    {
        Assert.False(Marked.Reports(id, unused).IsError);
        Marked.Passes(used, countsUnused: true);
    }

    [Theory]
    [InlineData("let n = 2; event E priority n; init { schedule E }")]
    [InlineData("let n = 2; statistic s = (2 m) ^ n")]
    [InlineData("let n = 2; layer R: raster from \"a.tif\" with band: n; layer G: grid { cell from R { } }; record r = count(G)")]
    [InlineData("let n = 9; param p = 1; statistic s = p; experiment E { vary p in 1..n }")]
    [InlineData("let n = 9; statistic s = 1; experiment E { replications n }")]
    [InlineData("let n = 9; statistic s = 1; consistency { compare s; replications n }")]
    [InlineData("let day0: date = \"2010-01-01\"; time discrete in day; scenario S { start day0 }")]
    [InlineData("layer G: grid(2, 2) { cell { v = 1 } }; record G.cell { v }")]
    [InlineData("layer P: plane(9, 9); agent A on P { v = 1.0 }; record h = heatmap(a.v for a in A, cell: 1)")]
    [InlineData("agent A { v = 1.0; shown = true }; record h = histogram(a.v for a in A where a.shown, width: 1)")]
    [InlineData("agent A { seen: map<int, int>; on tick { seen[1] = (seen[1] ?? 0) + 1 } }")]
    [InlineData("agent A { line: queue<int>; on tick { if let n = line.take() { die } } }")]
    [InlineData("layer G: grid(3, 3) { cell { v = 1 } }; show G.cell { colour = v }")]
    [InlineData("layer W: series from \"w.csv\" { rain: real; sun: real }; statistic s = W.rain")]
    [InlineData("agent A { on perceive E of who { die } }; event E(who: A); init { schedule E(create A()) }")]
    [InlineData("object O; entry E(o: O) { every 1; to S }; station S(o: O) { takes 1; to X }; exit X(o: O)")]
    public void What_is_read_outside_the_rules_is_used(string source) => Marked.Passes(source, countsUnused: true);

    [Fact]
    public void Events_that_only_schedule_each_other_never_happen() => Assert.Equal(
        ["MARS7003 Ping", "MARS7003 Pong"],
        Marked.Compile("event Ping { schedule Pong }; event Pong { schedule Ping }").Diagnostics.Select(Described));

    [Theory]
    [InlineData("", "")]
    [InlineData("class Other { }", "MARS7002 rate, MARS7001 mass, MARS7004 Land")]
    [InlineData("fish.Mass * Model.Parameters.Rate", "MARS7004 Land")]
    [InlineData("var mass = GetParameter(\"rate\"); All<LandCell>()", "MARS7001 mass")]
    public void CSharp_reads_what_it_names_and_anything_if_it_is_not_known(string csharp, string expected)
    {
        var file =
            new SourceFile("m.mars", "model M; param rate = 1; agent A { mass = 1; extern fn f() }; layer Land: grid(2, 2)");

        Assert.Equal(expected, string.Join(", ", Compilation.Create([file], _ => [csharp])[0].Diagnostics.Select(Described)));
    }

    private static string Described(Diagnostic found) => $"{found.Kind.Id} {found.Span.Text}";
}
