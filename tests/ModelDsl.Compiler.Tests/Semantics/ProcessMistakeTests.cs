using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Graphs;
using ModelDsl.Compiler.Tests.Semantics.Checks;

namespace ModelDsl.Compiler.Tests.Semantics;

public class ProcessMistakeTests
{
    private const string Shared = """
        time continuous in min
        object Part { size = 1 }
        pool Crew = 2
        activity Work(part: Part) { needs Crew; takes 1 min }
        exit Done(part: Part)
        message Order(quantity: int) from Firm
        message Note
        event Storm(firm: Firm, force: int)
        agent Firm { on receive Order { }; on receive Note { }; timer bell { } }

        """;

    [Theory]
    [InlineData(4301, "activity «A» { needs Crew }", "how long it takes")]
    [InlineData(1012, "activity A { «take» 1 min }", "Did you mean 'takes'?")]
    [InlineData(4301, "activity A { «tkes» 1 min }", "Did you mean 'takes'?")]
    [InlineData(4301, "activity A { takes 1 min; «buffer» 2 }", "does not belong in an activity")]
    [InlineData(4301, "activity A { takes 1 min; on «finish» { } }", "'on end'")]
    [InlineData(4301, "activity A { «takes 1 min, 2 min» }", "one value")]
    [InlineData(4301, "activity A { takes 1 min; needs «2 Crew» }", "2 of Nurses")]
    [InlineData(4301, "activity A { takes 1 min; «to Done» }", "on end")]
    [InlineData(2003, "activity A { takes 1 min; «takes» 2 min }", "twice")]
    [InlineData(2003, "activity A { takes 1 min; needs Crew, «Crew» }", "2 of Crew")]
    [InlineData(2001, "activity A { takes 1 min; needs «Crow» }", "'Crew'")]
    [InlineData(2004, "activity A { takes 1 min; needs «Work» }", "is an activity, but a pool")]
    [InlineData(3002, "activity A { takes «5» }", "5 min")]
    [InlineData(2010, "activity A { takes 1 min; on end { «die» } }", "agent or object")]
    [InlineData(4302, "station «S» { takes 1 min; to Done }", "exactly one parameter")]
    [InlineData(4302, "entry E(f: Firm) { to «Done» }", "takes a Part, but 'E' passes on a Firm")]
    [InlineData(4303, "entry «E»(p: Part) { every 1 min }", "where its items go")]
    [InlineData(4303, "entry E(p: Part) { «to Done if p.size > 1» }", "nowhere to go")]
    [InlineData(4303, "entry E(p: Part) { to Done; «to Done with 0.5» }", "No item takes this route")]
    [InlineData(4303, "entry E(p: Part) { to Done with 0.5; «to Done with 0.4» }", "come to 0.9")]
    [InlineData(4303, "entry E(p: Part) { to Done with 0.5; to Done with 0.6; «to Done» }", "1 at most")]
    [InlineData(2004, "entry E(p: Part) { to «Work» }", "a station or exit")]
    [InlineData(2011, "object Bare { n: int }; entry E(b: «Bare») { every 1 min; to X }; exit X(b: Bare)", "'n'")]
    [InlineData(4304, "init { start «Done»(create Part()) }", "only along a route")]
    [InlineData(4304, "init { start Work(create Part()) after «1 min» }", "as soon as")]
    [InlineData(4304, "fn f(x: Firm) { «start x.bell» }", "after")]
    [InlineData(2011, "init { start «Work» }", "'part'")]
    [InlineData(2001, "init { start «Wrok» }", "'Work'")]
    [InlineData(2004, "init { create «Work»() }", "is an activity")]
    [InlineData(2004, "init { schedule «Note» }", "is a message")]
    [InlineData(2004, "object More extends «Work»", "is an activity")]
    [InlineData(3001, "fn f(w: Work) { kill «w» }", "'cancel'")]
    [InlineData(2014, "init { «Crew.busy» = 1 }", "keeps it up to date")]
    [InlineData(2014, "fn f(x: Firm) { «x.bell» = none }", "'start' or 'cancel'")]
    [InlineData(2002, "statistic s = Work.«wating»", "'waiting'")]
    [InlineData(2010, "fn f() = «Crew.utilisation»", "in a statistic")]
    [InlineData(4305, "fn f(p: Part) { send Note to «p» }", "on receive Note")]
    [InlineData(4305, "agent B { on perceive Storm of «force» { } }", "cannot name a B")]
    [InlineData(4306, "fn f(x: Firm) { send «Order»(1) to x }", "from x")]
    [InlineData(4306, "fn f(x: Firm) { send Note from «x» to x }", "has no sender")]
    [InlineData(2004, "agent B { on receive «Storm» { } }", "a message")]
    [InlineData(2008, "on receive «Note» { }", "inside an agent")]
    [InlineData(2003, "message M(«sender»: int)", "part of a message")]
    [InlineData(5001, "agent B { on every 1 min { «Crew.capacity = 1» } }", "'Crew.capacity'")]
    public void A_mistake_is_reported_once_at_the_modellers_text(int id, string source, string words)
    {
        var found = Assert.Single(Marked.Compile(Shared + source).Diagnostics, problem => problem.IsError);
        var shown = DiagnosticRenderer.Render([found]);
        Assert.True(found.Kind.Id == $"MARS{id}", shown);
        Assert.Equal(source.Split('«', '»')[1], found.Span.Text);
        Assert.Contains(words, $"{found.Message} {found.Hint}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("pool «P» = 1")]
    [InlineData("activity «A» { takes 1 }")]
    [InlineData("object O; exit «X»(o: O)")]
    [InlineData("object O; entry «E»(o: O) { to X }; exit X(o: O)")]
    [InlineData("message «M»")]
    [InlineData("agent A { timer «t» { } }")]
    public void What_nothing_sets_going_gets_a_warning(string source) => Marked.Reports("MARS7003", source);

    [Fact]
    public void The_new_words_remain_free_as_names() => Marked.Passes("""
        unit message
        param pool = 3 message
        enum Door { entry, exit }
        agent activity {
          timer = 1
          station: int = 2
          fn send(receive: int) { timer += receive }
          fn start() { send(timer) }
          on tick { start(); let takes = exit; station = timer }
        }
        """);

    [Fact]
    public void The_event_graph_shows_the_way_of_an_item()
    {
        var graph = ModelGraphs.Events(Marked.Compile(Shared + """
            entry In(part: Part) { every 1 min; to Saw }
            station Saw(part: Part) { takes 1 min; to Mill }
            station Mill(part: Part) { takes 1 min; to Done }
            """).Model);
        var arrows = graph.Edges.Select(edge => (graph.Nodes[edge.From].Label, graph.Nodes[edge.To].Label)).ToList();
        string[] way = ["start of the run", "arrival at In", "Saw", "start of activities", "end of Saw", "Mill"];
        Assert.All(way.Zip(way.Skip(1)), arrow => Assert.Contains(arrow, arrows));
    }

    [Fact]
    public void No_cut_or_missing_word_breaks_the_compiler()
    {
        var words = (Shared + """
            entry In(part: Part = create Part(size: 2)) { every 1 min; on lose { } ; to S with 0.5; to Done }
            station S(part: Part) { servers 2; needs 2 of Crew; buffer 1; preempts; priority part.size
                takes 1 min; to S if false; to Done }
            agent B { timer t every 1 min { start t after 1 min; cancel Work }
                on perceive Storm where force > 1 { start In(create Part()) } }
            fn f(x: Firm) { send Order(1) from x to y in Firm where y != x after 1 min; start x.bell at 2 min; S.servers += 1 }
            statistic s = S.utilisation + Done.throughput * Work.wait.mean
            """).Split(' ');
        Marked.Passes(string.Join(' ', words));
        for (var i = 0; i < words.Length; i++)
        {
            foreach (var text in new[] { words.Take(i), words.Where((_, other) => other != i) }
                .Select(kept => string.Join(' ', kept)))
            {
                Assert.All(
                    Marked.Compile(text).Diagnostics, found => Assert.InRange(found.Span.End, 0, found.Span.File.Text.Length));
            }
        }
    }
}
