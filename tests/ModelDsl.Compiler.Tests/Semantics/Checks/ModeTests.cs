namespace ModelDsl.Compiler.Tests.Semantics.Checks;

public class ModeTests
{
    private const string Prelude = """
        var g = 0
        param p = 2
        agent A { x = 0; action hit() { x = 1 } }

        """;

    [Theory]
    [InlineData("MARS5005", "statistic s = «uniform(0, 1)»", "statistic s = max(0, g)")]
    [InlineData("MARS5005", "statistic s = «pick(A)» == none", "statistic s = first(A) == none")]
    [InlineData("MARS5005", "statistic s = timeMean(«uniform(0, 1)»)", "statistic s = timeMean(g)")]
    [InlineData("MARS5005", "record A { x } where «chance(0.5)»", "record A { x } where x > 0")]
    [InlineData(
        "MARS5005",
        "fn f(): int { «g += 1»; return g }; record r = f()",
        "fn f(): int { var n = g; n += 1; return n }; record r = f()")]
    [InlineData(
        "MARS5005", "fn f(): int { for a in A { «a.hit()» }; return 0 }; record r = f()", "extern fn f(): int; record r = f()")]
    [InlineData("MARS5006", "agent B { a = «create A()» }", "agent B { a = pick(A) }")]
    [InlineData("MARS5007", "agent B { a: int = f(self); b = 1 }; fn f(o: B) = «o.b»", "agent B { a = f(self) }; fn f(o: B) = 1")]
    [InlineData("MARS5007", "agent B { a: int = f(); b = 1; fn f() = «b» }", "agent B { b = 1; a: int = f(); fn f() = b }")]
    [InlineData(
        "MARS5007", "agent B { a = 1 }; agent C extends B { b = 2; a = «b» }", "agent B { a = 1 }; agent C extends B { b = a }")]
    [InlineData("MARS5007", "layer L { n = 1 }; var a = «L».n", "layer L { n = g }")]
    [InlineData(
        "MARS5007",
        "layer L: grid(2, 2) { n = sum(«c.v» for c in L); cell { v = 1 } }",
        "layer L: grid(2, 2) { n = 1; cell { v = L.n } }")]
    [InlineData("MARS5008", "param q = «uniform(0, 1)»", "fn f(n: int) = sum(i for i in 1..n); param q = f(p)")]
    [InlineData("MARS5008", "param q = 1 in 0..«g»", "param q = 1 in 0..p")]
    [InlineData("MARS5008", "let q = count(«a in A where a.x > 0»)", "let q = count(i in [1, 2] where i > 0)")]
    [InlineData("MARS5008", "fn f() = «now»; scenario S { until f() }", "fn f() = p; scenario S { until f() }")]
    [InlineData("MARS5008", "scenario S { set p = «g» }; scenario T extends S { }", "scenario S { set p = 3 }")]
    [InlineData("MARS5008", "extern fn f(): int; layer L: grid(«f()», 2)", "layer L: grid(p, 2)")]
    [InlineData("MARS5008", "on every «g» { }", "on every p { }")]
    [InlineData("MARS5008", "init { load A from \"a.csv\" { x = «g» } }", "init { load A from \"a.csv\" { x = p } }")]
    [InlineData(
        "MARS5009", "init { let all = [«create A()» for i in 1..2] }", "init { let all = [uniform(0, 1) for i in 1..2] }")]
    [InlineData(
        "MARS5009",
        "fn f(): bool { «g += 1»; return true }; init { for a in A where f() { } }",
        "init { for a in A { g += 1 } }")]
    [InlineData("MARS5009", "init { var q = [1]; g = count(a in A where «q.take()» > 0) }", "init { var q = [1]; g = q.take() }")]
    [InlineData("MARS5013", "event E { g = «dt» }", "on every 2 { g = dt }")]
    [InlineData("MARS5013", "statistic s = «dt»", "action pass() { g = dt }; event E { pass() }")]
    [InlineData("MARS5013", "fn f() = «dt»; on tick { g = f() }; init { g = f() }", "fn f() = dt; on tick { g = f() }")]
    [InlineData("MARS5013", "agent B { age = «dt» }", "agent B { age = 0; on react { age += dt } }")]
    public void Code_does_only_what_its_place_allows(string id, string failing, string passing)
    {
        Marked.Reports(id, Prelude + failing);
        Marked.Passes(Prelude + passing);
    }

    [Theory]
    [InlineData("MARS5010", "affinity «uniform(0, 1)»", "affinity count(cars)")]
    [InlineData("MARS5010", "take one: Car where «chance(0.5)»", "take one: Car where one.speed > 0")]
    [InlineData("MARS5010", "split when «chance(0.5)»", "split when size > 1")]
    [InlineData("MARS5008", "threshold «size0»", "threshold 0.5")]
    [InlineData("MARS5011", "merge { for c in cars { «c.speed = 0» } }", "merge { size = uniformInt(1, 2); grow() }")]
    [InlineData("MARS5011", "merge { «size0 += 1» }", "merge { size += size0 }")]
    [InlineData("MARS5012", "restore c { «size = 0» }", "restore c { c.speed = size; c.stop() }")]
    [InlineData("MARS5012", "restore c { c.speed = «uniform(0, 1)» }", "restore c { c.speed += 1 }")]
    [InlineData("MARS5012", "restore c { «kill c» }", "restore c { }")]
    public void An_aggregation_changes_only_what_it_builds(string id, string failing, string passing)
    {
        static string Model(string clause) => $$"""
            var size0 = 0
            level Fine every 1
            level Coarse every 2
            hierarchy { Fine within Coarse by Form }
            layer Road in Fine
            layer Map in Coarse
            agent Car on Road { speed = 0.0; fn stop() { speed = 0 } }
            agent Jam on Map { size = 0; fn grow() { size *= 2 } }
            aggregation Form into Jam {
              take cars: Car[2..5]
              {{clause}}
              remember c { before = c.speed }
            }
            """;

        Marked.Reports(id, Model(failing));
        Marked.Passes(Model(passing));
    }
}
