namespace ModelDsl.Compiler.Tests.Semantics.Checks;

public class RaceTests
{
    [Theory]
    [InlineData("MARS5001", "«other.energy = 1»")]
    [InlineData("MARS5001", "«other.energy *= 2»")]
    [InlineData("MARS5001", "«other.energy /= 2»")]
    [InlineData("MARS5001", "«other.name += \"x\"»")]
    [InlineData("MARS5001", "«other.marks[0] = 1»")]
    [InlineData("MARS5001", "«other.marks[0] += 1»")]
    [InlineData("MARS5001", "«other.marks.add(1)»")]
    [InlineData("MARS5001", "«other.marks.shuffle()»")]
    [InlineData("MARS5001", "«total = 1»")]
    [InlineData("MARS5001", "«cell.grass = 0»")]
    [InlineData("MARS5001", "«Market.price = 2»")]
    [InlineData("MARS5001", "var who = self; who = other; «who.energy = 0»")]
    [InlineData("MARS5003", "«Roads.addNode()»")]
    [InlineData("MARS5003", "«load Ant from \"ants.csv\"»")]
    [InlineData("MARS5004", "let young = create Ant(); energy = «young.energy»")]
    [InlineData("MARS5004", "let young = create Ant(); «young.energy» = 1")]
    [InlineData("MARS5004", "let young = create Ant(); «young.feed(1)»")]
    [InlineData("MARS5004", "let young = create Ant(); move to «young»")]
    [InlineData("MARS5004", "let young = hatch(); energy = «young.energy»")]
    [InlineData("MARS5004", "let young = same(create Ant()); energy = «young.energy»")]
    [InlineData("MARS5004", "friend = create Ant(); if let young = friend { energy = «young.energy» }")]
    [InlineData("MARS5004", "var who = other; repeat 2 { energy = «who.energy»; who = create Ant() }")]
    [InlineData("MARS5004", "var all = [other]; all.add(create Ant()); energy = sum(«a.energy» for a in all)")]
    [InlineData("MARS5004", "let alarm = schedule Alarm(1); energy = «alarm.volume»")]
    public void What_races_in_a_simultaneous_rule_is_fine_in_turn(string id, string statements)
    {
        Marked.Reports(id, Ants(statements));
        Marked.Passes(Ants(statements, rule: "on tick in turn"));
    }

    [Theory]
    [InlineData("energy = 1; energy *= 2; marks.add(1); marks[0] = 2; name += \"x\"")]
    [InlineData("other.energy += 1; other.push -= vector(1, 0); total += 1; cell.grass -= 1; Market.price += 1")]
    [InlineData("kill other; other.feed(1); create Ant(); schedule Alarm(1); cancel Alarm; meals.add(1)")]
    [InlineData("let me = self; let again = me; again.energy = 0")]
    [InlineData("var copy = other.marks; copy.add(1); copy[0] = 2")]
    [InlineData("friend = create Ant(); create Ant(friend: create Ant())")]
    [InlineData("var who = other; if chance(0.5) { who = create Ant() } else { energy = who.energy }")]
    [InlineData("var who = create Ant(); friend = who; who = other; energy = who.energy")]
    [InlineData("friend = same(create Ant()); energy = same(other).energy")]
    public void Own_writes_and_influences_do_not_race(string statements) => Marked.Passes(Ants(statements));

    [Theory]
    [InlineData("MARS5001", "fn rest() { «energy = 0» }", "rest()", "other.rest()")]
    [InlineData("MARS5001", "fn rest(a: Ant) { «a.energy = 0» }", "rest(self)", "rest(self); rest(other)")]
    [InlineData("MARS5001", "fn f(a: Ant, b: Ant) { «a.energy = b.energy» }", "f(self, other)", "f(other, self)")]
    [InlineData(
        "MARS5001", "fn f(a: Ant, b: Ant) { «a.energy = 0»; if chance(0.5) { f(b, a) } }", "f(self, self)", "f(self, other)")]
    [InlineData("MARS5002", "fn step() { «move by vector(1, 0)» }", "step()", "other.step()")]
    [InlineData("MARS5002", "fn end() { «die» }", "end()", "other.end()")]
    [InlineData("MARS5004", "fn weigh(a: Ant) = «a.energy»", "energy = weigh(other)", "energy = weigh(create Ant())")]
    public void A_function_is_judged_by_whom_it_is_called_on(string id, string function, string safe, string racing)
    {
        Marked.Passes(Ants(safe, function));
        Marked.Reports(id, Ants(racing, function));
    }

    [Fact]
    public void Only_an_agent_itself_switches_its_bodies()
    {
        const string Truck =
            "layer Air; agent T { other: T; body radio on Air { on tick { deactivate radio; activate radio } } }";

        Marked.Passes(Truck);
        Marked.Reports("MARS5002", Truck.Replace("; activate radio", "; «activate other.radio»"));
    }

    [Fact]
    public void A_race_names_the_calls_that_lead_to_it_and_the_ways_out()
    {
        var race = Marked.Reports("MARS5001", Ants("rob(other)", "fn rob(a: Ant) { a.rest() }; fn rest() { «energy = 0» }"));

        Assert.Equal(["rob(other)", "a.rest()"], race.Related.Select(place => place.Span.Text));
        Assert.Equal(
            "The rule 'on tick' of 'Ant' runs at the same time as others, "
            + "so it cannot set 'energy' of another 'Ant'.",
            race.Message);
        Assert.All(["'+='", "'action'", "'in turn'"], way => Assert.Contains(way, race.Hint));
    }

    [Fact]
    public void A_replacement_in_a_subtype_is_followed_unless_the_target_cannot_be_of_it()
    {
        const string Types = """
            agent Base { fn poke() { } }
            agent Loud extends Base { noise = 0; fn poke() { «noise = 1» } }
            agent Quiet extends Base

            """;
        Marked.Reports("MARS5001", Types + "on tick { for b in Base { b.poke() } }");
        Marked.Passes(Types + "on tick { for q in Quiet { q.poke() } }");
    }

    [Theory]
    [InlineData("agent A { x = 0; action hit(by: A) { «by.x = 1» } }", "agent A { x = 0; action hit(by: A) { x = by.x } }")]
    [InlineData("var g = 0; layer L { on tick { «g = 1» } }", "var g = 0; on tick { g = 1 }; action reset() { g = 0 }")]
    [InlineData("layer L { x = 0 }; on tick { «L.x = 1» }", "layer L { x = 0; on tick { L.x = 1; x = 2 } }")]
    [InlineData(
        "var g = 0; fn f() { «g = 1» }; on tick { f() }; agent A { on tick { f() } }",
        "var g = 0; fn f() { g = 1 }; on tick { f() }")]
    [InlineData("var g = 0; agent A { on react { «g = 1» } }", "var g = 0; level L every 1 { on react { g = 1 } }")]
    [InlineData("var g = 0; agent A { on every 2 { «g = 1» } }", "var g = 0; agent A { on create { g = 1 } }; event E { g = 2 }")]
    public void Only_the_one_who_acts_is_written(string racing, string safe)
    {
        Marked.Reports("MARS5001", racing);
        Marked.Passes(safe);
    }

    [Theory]
    [InlineData("total += 1; energy = «total»", "energy = total; total += 1; total += 1")]
    [InlineData("other.energy -= 1; if «other.energy» < 0 { kill other }", "energy -= 1; if energy < 0 { die }")]
    public void Reading_back_an_influence_is_a_warning(string stale, string fresh)
    {
        Assert.False(Marked.Reports("MARS5015", Ants(stale)).IsError);
        Marked.Passes(Ants(fresh));
        Marked.Passes(Ants(stale, rule: "on tick in turn"));
    }

    [Theory]
    [InlineData("a.x = 0", "MARS5001", "self", "other")]
    [InlineData("x = a.x", "MARS5004", "other", "create A()")]
    public void Thousands_of_calls_are_followed_to_the_end(string last, string id, string safe, string racing)
    {
        var chain = string.Join("\n", Enumerable.Range(0, 5000).Select(i => $"fn f{i}(a: A) {{ f{i + 1}(a) }}"));
        string Model(string argument) =>
            $"agent A {{\nx = 0\n{chain}\nfn f5000(a: A) {{ {last} }}\non tick {{ for other in A {{ f0({argument}) }} }} }}";

        Marked.Passes(Model(safe));
        var found = Assert.Single(Marked.Compile(Model(racing)).Diagnostics, found => found.IsError);
        Assert.Equal(id, found.Kind.Id);
        Assert.InRange(found.Related.Count, 2, 20);
    }

    private static string Ants(string statements, string members = "", string rule = "on tick") => $$"""
        var total = 0
        tally meals
        layer Land: grid(5, 5) { cell { grass = 1 } }
        layer Market { price = 1.0 }
        layer Roads: network
        event Alarm(volume: real)
        fn same(a: Ant) = a
        agent Ant on Land {
          energy = 1.0, name = "", push = vector(0, 0)
          marks: list<int>
          friend: Ant?
          action feed(food: real) { energy += food }
          fn hatch() = create Ant()
          {{members}}
          {{rule}} { for other in Ant { {{statements}} } }
        }
        """;
}
