namespace ModelDsl.Compiler.Tests.Semantics.Checks;

public class ReachTests
{
    [Theory]
    [InlineData("v = «tree.height»")]
    [InlineData("v = count(«t in Tree where t.height > 1»)")]
    [InlineData("v = «Wood.damp»")]
    [InlineData("v = «Slow.season»")]
    [InlineData("v = «tree.position».x")]
    [InlineData("move toward «tree» by 1")]
    public void Reading_another_level_needs_perception(string statement)
    {
        Assert.Equal(
            "Add 'perceives Slow' to 'level Fast'.", Marked.Reports("MARS6010", Forest(statement, "influences Slow")).Hint);
        Marked.Passes(Forest(statement, "perceives Slow"));
    }

    [Theory]
    [InlineData("«tree.height += 1»")]
    [InlineData("«tree.peck()»")]
    [InlineData("«kill tree»")]
    [InlineData("«create Tree() at vector(1, 1)»")]
    [InlineData("«Wood.damp -= 1»")]
    [InlineData("«Slow.shortenStep(1)»")]
    public void Affecting_another_level_needs_influence(string statement)
    {
        Marked.Reports("MARS6011", Forest(statement, "perceives Slow"));
        Marked.Passes(Forest(statement, "influences Slow"));
    }

    [Fact]
    public void A_function_is_bound_by_the_level_of_its_caller()
    {
        var found = Marked.Reports("MARS6010", Forest("v = size(tree)", "") + "fn size(t: Tree) = «t.height»");

        Assert.Equal("size(tree)", Assert.Single(found.Related).Span.Text);
    }

    [Theory]
    [InlineData("agent Bat on Air { n = count(«Tree») }")]
    [InlineData("agent Bat on Air { n = 0; timer t { n = count(«Tree») } }")]
    [InlineData("message M; agent Bat on Air { n = 0; on receive M { n = count(«Tree») } }")]
    [InlineData("event E(t: Tree); agent Bat on Air { on perceive E where «t.height» > 1 { die } }")]
    public void An_agents_defaults_timers_and_handlers_are_bound_by_its_level(string agent)
    {
        Marked.Reports("MARS6010", Forest("", "") + agent);
        Marked.Passes(Forest("", "perceives Slow") + agent);
    }

    [Fact]
    public void An_inherited_rule_is_bound_by_the_level_of_each_heir()
    {
        const string Animal = "agent Animal { n = 0; on tick { n = count(«Tree») } }; agent Deer extends Animal on Wood\n";

        Marked.Passes(Forest("", "") + Animal);
        Marked.Reports("MARS6010", Forest("", "") + Animal + "agent Bat extends Animal on Air");
    }

    [Fact]
    public void A_level_reacts_to_its_own_calls_and_writes_its_own_agents()
    {
        static string Model(string level) => $$"""
            level Road every 1
            level Rail every 1 { on react { for call in Car.push { call.target.speed = call.force } } }
            layer Lanes in {{level}}
            agent Car on Lanes { speed = 0; action push(force: int) }
            """;

        Marked.Passes(Model("Rail"));
        var errors = Marked.Compile(Model("Road")).Diagnostics.Where(found => found.IsError);
        Assert.Equal(["MARS6010", "MARS6011"], errors.Select(found => found.Kind.Id));
    }

    [Fact]
    public void Data_objects_globals_and_the_own_level_are_open_and_events_are_not_bound() => Marked.Passes(
        Forest("v = count(Bird) + count(Nest) + count(Ponds) + eggs + Wood.width; eggs += 1; create Nest()", "") + """
            var eggs = 0
            object Nest
            layer Ponds: features in Slow from "ponds.shp"
            event Storm { for t in Tree { t.height = count(Bird) } }
            on tick { eggs = count(Tree) + count(Bird) }
            """);

    [Theory]
    [InlineData("MARS5014", "body radio on Air { on tick { plan = «other.plan» } }")]
    [InlineData("MARS5014", "body radio on Air { on tick { «other.plan» += 1 } }")]
    [InlineData("MARS5014", "body radio on Air { }; fn told() = «plan»; on decide { plan = other.told() }")]
    [InlineData("MARS5014", "timer t { plan = «other.plan» }")]
    [InlineData("MARS6010", "body radio on Air { on tick { plan = «other.speed» } }")]
    [InlineData("MARS6010", "body radio on Air { }; on decide { plan = «Sky.wind» }")]
    public void Another_agent_shows_only_the_bodies_that_are_perceived(string id, string members) =>
        Marked.Reports(id, Trucks(members, ""));

    [Theory]
    [InlineData("body radio on Air { on tick { plan = speed; speed = plan } }", "")]
    [InlineData("body radio on Air { }; fn told() = plan; on decide { plan = told() + other.speed }", "")]
    [InlineData("body radio on Air { }; on decide { plan = Sky.wind }", "perceives Weather")]
    public void An_agent_sees_all_of_itself_and_its_spirit_perceives_through_any_body(string members, string edges) =>
        Marked.Passes(
            Trucks(members, edges) + "statistic plans = sum(t.plan for t in Truck); init { for t in Truck { t.plan = 1 } }");

    private static string Trucks(string members, string edges) => $$"""
        level Road every 1
        level Radio every 1 {{edges}}
        level Weather every 1
        hierarchy { Road complements Radio }
        layer Lanes in Road; layer Air in Radio; layer Sky in Weather { wind = 0 }
        agent Truck {
          plan = 0
          other: Truck
          body road on Lanes { speed = 0 }
          {{members}}
        }

        """;

    private static string Forest(string statement, string edges) => $$"""
        level Fast every 1 {{edges}}
        level Slow every 4 { season = 0 }
        layer Air: plane(9, 9) in Fast
        layer Wood: plane(9, 9) in Slow { damp = 0.0 }
        agent Tree on Wood { height = 1.0; action peck() { height -= 1 } }
        agent Bird on Air { v = 0.0; tree: Tree; on tick { {{statement}} } }

        """;
}
