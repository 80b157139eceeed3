using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Core;

public sealed class RunningTests
{
    private static readonly TestModel TwoFiles = new(
        """
        model Split
        param rate = 2 in 0..10
        let doubled = rate * 2
        statistic n = sum(c.n for c in Counter)
        scenario Base { until 3; init { create Counter() } }
        scenario Faster extends Base { set rate = 5 }
        scenario Longer extends Faster { until 10 }
        """,
        """
        model Split
        agent Counter { n = 0; on tick { n += doubled + 0 div (now - 7) } }
        """);

    private static readonly TestModel Busy = new("""
        model Busy
        layer Board: grid(20, 20, wrap: true, capacity: 2) { cell { food = 0; on tick { food = min(food + 1, 5) } } }
        var meals = 0
        tally ages
        agent Ant on Board {
          age: int
          nudges = 0
          trail: queue<int>
          action nudge() { nudges += 1 }
          action offer(amount: int)
          on react { nudges += sum(o.amount for o in offer) }
          on tick {
            age += 1
            trail.add(x)
            if count(trail) > 3 { trail.take() }
            ages.add(age)
            cell.food -= 1
            if let other = nearest(Ant) { other.nudge(); other.offer(1) }
            move to pick(Board within 1) else { meals += 1 }
            schedule Bell after 2
          }
        }
        agent Fly on Board { on tick in turn { if let spot = Board.randomEmptyCell() { create Fly() at spot; die } } }
        event Bell { meals += 1 }
        init { repeat 100 { create Ant(age: 0) at Board.randomEmptyCell(); create Fly() at Board.randomEmptyCell() } }
        """);

    [Theory]
    [InlineData("Base", null, 12)]
    [InlineData("Faster", null, 30)]
    [InlineData("Faster", 1L, 6)]
    public void A_given_parameter_wins_over_the_scenario_which_wins_over_the_default(string scenario, long? rate, long expected)
    {
        var setup = new Setup { Scenario = scenario };
        Assert.Equal(expected, TwoFiles.Run(rate is null ? setup : setup.With("rate", rate)).Int("n"));
    }

    [Fact]
    public void A_parameter_outside_its_range_is_refused() => Assert.Contains(
        "rate", Assert.ThrowsAny<SimulationException>(() => TwoFiles.Run(new Setup().With("rate", 11L))).Message);

    [Fact]
    public void An_error_names_its_own_file_and_leaves_the_state_readable()
    {
        var setup = new Setup { Scenario = "Longer" };
        Assert.EndsWith("(Counter 1, at time 7)", TwoFiles.FailsAt("agent Counter", setup));
        var run = TwoFiles.Create(setup);
        Assert.Equal("model2.mars", Assert.Throws<RunException>(() => run.Run()).File);
        Assert.Equal(70, run.Int("n"));
    }

    [Fact]
    public void A_claim_that_holds_runs_no_else_however_many_actions_can_move_its_agent()
    {
        var run = new TestModel("""
            model Steps
            layer Board: grid(3, 1, capacity: 1)
            agent Piece on Board {
              refusals = 0
              action right() { move to Board.cell(1, 0) else { refusals += 1 } }
              action further() { move to Board.cell(2, 0) }
              on tick { if now == 0 { self.right() } else { self.further() } }
            }
            statistic refusals = sum(p.refusals for p in Piece)
            statistic x = sum(p.position.x for p in Piece)
            scenario One { until 1; init { create Piece() at Board.cell(0, 0) } }
            """).Run();

        Assert.Equal((0, 1.0), (run.Int("refusals"), run.Real("x")));
    }

    [Fact]
    public void The_least_and_greatest_over_time_include_an_instant_at_which_nothing_happens()
    {
        var run = new TestModel("""
            model Wait
            statistic longest = timeMax(now)
            statistic left = timeMin(20 - now)
            scenario Idle { until 15 }
            """).Run();

        Assert.Equal((15, 5), (run.Int("longest"), run.Int("left")));
    }

    [Theory]
    [InlineData("flocking")]
    [InlineData("flocking in turn")]
    [InlineData("schelling")]
    [InlineData("service-desk")]
    [InlineData("wolf-sheep")]
    [InlineData(null)]
    public void Steps_allocate_nothing_once_the_buffers_have_grown(string? sample)
    {
        var run = (sample is null ? Busy : Samples.Named(sample)).Create(new Setup { Until = 2_000 });
        run.RunUntil(300);

        // A buffer still grows now and then, so most stretches must be free of allocation, not all.
        var free = 0;
        for (var stretch = 1; stretch <= 10; stretch++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            run.RunUntil(300 + 20 * stretch);
            free += GC.GetAllocatedBytesForCurrentThread() == before ? 1 : 0;
        }

        Assert.InRange(free, 7, 10);
    }
}
