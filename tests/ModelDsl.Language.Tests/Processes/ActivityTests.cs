using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Processes;

/// <summary>Each scenario writes what happens into a text, which is compared with the course worked out from the rules.</summary>
public sealed class ActivityTests
{
    private static readonly TestModel Shop = new("""
        model Shop
        time discrete
        param share = 0.5
        param span = 1
        var log = ""
        fn note(what: text) { log = log + what + "@" + text(now) + " " }

        pool Left = 1
        pool Right = 1
        pool Crew = 3
        object Thing { name = "t" }

        activity Job(name: text, length: int, rank: int = 0) {
          needs Left
          priority rank
          takes length
          on start { note(name) }
          on pause { note("-" + name) }
          on resume { note("+" + name) }
          on end { note("/" + name) }
        }
        activity Rush(rank: int) { needs Left; priority rank; preempts; takes 2; on start { note("rush") } }
        activity Both { needs Left, Right; takes 2; on start { note("both") } }
        activity Mirror { needs Right, Left; takes 2; on start { note("mirror") } }
        activity Side { needs Right; takes 1; on start { note("side") } }
        activity Lift(name: text, hands: int, rank: int) {
          needs hands of Crew
          priority rank
          preempts
          takes 10
          on start { note(name) }
          on pause { note("-" + name) }
        }
        activity Care(thing: Thing) { needs Left; takes 1; on start { note(thing.name) } }
        activity Odd { takes span } // odd

        event Ask(name: text, length: int, rank: int) { start Job(name, length, rank) }
        event Hurry(rank: int) { start Rush(rank) }
        event Heave { start Lift("big", 2, 5) }
        event Drop(name: text) { cancel j in Job where j.name == name }
        event Resize(to: int) { Left.capacity = to }
        event Remove(thing: Thing) { kill thing }

        entry In(thing: Thing) { on lose { note("lost " + thing.name) }; to Fast }
        station Fast(thing: Thing) { buffer 1; takes 1; on start { note(thing.name) }; to Slow }
        station Slow(thing: Thing) { buffer 0; takes 5; to Out }
        exit Out(thing: Thing) { on arrive { note("out " + thing.name + " " + text(now - entered)) } }
        event Unjam { cancel f in Fast where f.thing.name == "b" }

        entry Fork(thing: Thing) {
          to Out with share // shares
          to Slow with 0.5
        }

        statistic log = log
        statistic wait = Job.wait.mean
        statistic stay = Job.stay.max
        statistic preempted = Job.preempted
        statistic busy = Left.busy
        statistic things = count(Thing)

        scenario Order { init { start Job("a", 2); start Job("b", 2); start Job("c", 2, rank: 1); schedule Ask("d", 1, 2) at 2 } }
        scenario Preempt {
          init { start Job("a", 5); schedule Ask("b", 1, 0) at 1; schedule Hurry(1) at 2; schedule Hurry(0) at 5 }
        }
        scenario Several { init { start Job("a", 3); start Both; start Mirror; start Side } }
        scenario Victims {
          init { start Lift("x", 1, 1); start Lift("y", 1, 1); start Lift("z", 1, 0); schedule Heave at 1 }
          until 5
        }
        scenario Cancel {
          init { start Job("a", 9); start Job("b", 1); start Job("c", 1); schedule Drop("b") at 1; schedule Drop("a") at 2 }
        }
        scenario Shifts {
          init { Left.capacity = 0; start Job("a", 4); start Job("b", 4); start Job("c", 1)
                 schedule Resize(2) at 3; schedule Resize(1) at 4 }
        }
        scenario Dead {
          init { let t = create Thing(); start Job("a", 2); start Care(t); start Job("b", 1); schedule Remove(t) at 1 }
        }
        scenario Line { init { for name in ["a", "b", "c"] { start In(create Thing(name: name)) }
                               start In(create Thing(name: "d")) at 1; start In(create Thing(name: "e")) at 2 } }
        scenario Jam extends Line { init { for name in ["a", "b"] { start In(create Thing(name: name)) }; schedule Unjam at 3 } }
        scenario Faults { init { start Odd; start Fork(create Thing()) } }
        """);

    [Theory]
    [InlineData("Order", "c@0 /c@2 d@2 /d@3 a@3 /a@5 b@5 /b@7")]
    [InlineData("Preempt", "a@0 -a@2 rush@2 +a@4 /a@7 b@7 /b@8 rush@8")]
    [InlineData("Several", "a@0 side@0 /a@3 both@3 mirror@5")]
    [InlineData("Victims", "x@0 y@0 z@0 -z@1 -y@1 big@1")]
    [InlineData("Cancel", "a@0 c@2 /c@3")]
    [InlineData("Shifts", "a@3 b@3 /a@7 /b@7 c@7 /c@8")]
    [InlineData("Dead", "a@0 /a@2 b@2 /b@3")]
    [InlineData("Line", "lost c@0 a@0 b@1 lost e@2 out a 6@6 d@6 out b 11@11 out d 15@16")]
    [InlineData("Jam", "a@0 b@1 out a 6@6")]
    public void Things_happen_in_the_documented_order(string scenario, string expected) =>
        Assert.Equal(expected, Shop.Run(scenario).Text("log").TrimEnd());

    [Fact]
    public void Waiting_ends_at_the_first_start_and_the_stay_includes_pauses()
    {
        var run = Shop.Run("Preempt");
        Assert.Equal((3.0, 7.0, 1L, 0L), (run.Real("wait"), run.Real("stay"), run.Int("preempted"), run.Int("busy")));
    }

    [Fact]
    public void Items_that_leave_or_are_lost_are_removed() =>
        Assert.Equal(0, Shop.RunEveryWay(new() { Scenario = "Line" }).Int("things"));

    [Fact]
    public void Faults_of_a_run_name_the_modellers_line()
    {
        var setup = new Setup { Scenario = "Faults" };
        Assert.Contains("'Odd' cannot take a negative time", Shop.FailsAt("// odd", setup.With("span", -1L)));
        Assert.Contains("routes from 'Fork' must add up to 1", Shop.FailsAt("// shares", setup.With("share", 0.7)));
        Assert.Contains("routes from 'Fork' must add up to 1", Shop.FailsAt("// shares", setup.With("share", 0.2)));
    }
}
