using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Levels;

/// <summary>Two walkers merge at time 0 into a pair that moves 10 m in each step of 5, and never merge again.</summary>
public sealed class SplittingTests
{
    private static readonly TestModel Model = new("""
        model Splits
        time discrete
        enum Deed { nothing, call, add, slay, poke, slayPair, pairDies, tire, tip }
        param deed = Deed.nothing
        param byEvent = false
        param pairs = 1
        level Fine every 1 perceives Coarse influences Coarse
        level Coarse every 5
        level Top every 10
        hierarchy {
          Fine within Coarse by Couple, Pack
          Coarse within Top by Gather
        }
        layer Path: plane(1000 m, 10 m) in Fine
        layer Stage in Fine
        layer Road: plane(1000 m, 10 m) in Coarse
        layer Atlas: plane(1000 m, 10 m) in Top

        agent Walker on Path {
          name: text
          coins = 0
          steps = 0
          trips = 0
          diary: list<int>
          action pay() { coins += 1 }
          on tick { steps += 1 }
        }
        agent Pair on Road {
          purse = 0
          action tip(amount: int)
          action poke() { purse += 100 }
          on react { purse += sum(t.amount for t in tip) }
          on tick {
            move by vector(10 m, 0 m)
            if deed == pairDies and now == 5 { die }
          }
        }
        aggregation Couple into Pair {
          take two: Walker[2] where now == 0
          remember w { lag = w.position - position }
          split when deed == tire and position.x > 30 m
          restore w {
            w.position = position + lag
            w.coins += purse
            w.trips += 1
            w.diary.add(now)
          }
        }
        agent Parade on Atlas { on tick { move by vector(100 m, 0 m) } }
        aggregation Gather into Parade after Couple {
          take both: Pair[2] where now == 0
          remember p { lag = p.position - position }
          restore p { p.position = position + lag }
        }

        agent Grain on Path {
          mass: kg
          born = now
          worth = mass * 2
          log: list<int>
          on tick { log.add(now); worth += 1 kg }
        }
        agent Sack on Road { total: kg; grains: int; share = total / grains }
        aggregation Pack into Sack {
          take heap: Grain[2..9] where now == 5
          merge { total = sum(g.mass for g in heap); grains = count(heap) }
          split when now == 15
          restore g { g.mass = share; g.position = position }
        }

        fn act(target: Walker) {
          if deed == call { target.pay() }
          if deed == add { target.coins += 1 }
          if deed == slay { kill target }
          if deed == slayPair { for p in Pair { kill p } }
          if deed == poke or deed == Deed.tip { target.pay() }
        }
        agent Watcher on Stage {
          target: Walker
          seen = ""
          on tick {
            if let w = target { seen = text(count(Walker)) + " at " + text(round(w.position.x / 1 m)) }
            if now == 5 and deed == poke { for p in Pair { p.poke(); p.purse += 10 } }
            if now == 5 and deed == Deed.tip { for p in Pair { p.tip(20); p.tip(30) } }
            if now == 6 and not byEvent { act(target) }
          }
        }
        event Act(target: Walker) { act(target) }

        statistic walkers = count(Walker)
        statistic pairsLeft = count(Pair)
        statistic parades = count(Parade)
        statistic x: m = max(w.position.x for w in Walker)
        statistic coins = sum(w.coins for w in Walker)
        statistic steps = max(w.steps for w in Walker)
        statistic trips = max(w.trips for w in Walker)
        statistic entries = max(count(w.diary) for w in Walker)
        statistic names = count(w in Walker where w.name == "w")
        statistic seen = first(w.seen for w in Watcher)
        statistic heaviest: kg = max(g.mass for g in Grain)
        statistic worth: kg = sum(g.worth for g in Grain)
        statistic born = max(g.born for g in Grain)
        statistic logged = sum(count(g.log) for g in Grain)

        scenario Walk { until 20; init {
          let target = create Walker(name: "w") at vector(10 m, 5 m)
          for i in 2..2 * pairs { create Walker(name: "w") at vector(i * 10 m, 5 m) }
          create Watcher(target: target)
          if byEvent { schedule Act(target) at 7 }
        } }
        scenario Harvest { until 17; init { for i in 1..3 { create Grain(mass: i * 1 kg) at vector(1 m, 1 m) } } }
        """);

    [Fact]
    public void MembersNeitherActNorAreFoundButReadAsRestoreWouldRebuildThem()
    {
        var run = Model.RunEveryWay();
        Assert.Equal((2, 2, 1, 0), (run.Int("walkers"), run.Int("names"), run.Int("pairsLeft"), run.Int("steps")));
        Assert.Equal("0 at 40", run.Text("seen"));
        Assert.Equal(60, run.Real("x"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ObservingLeavesNoTrace(int pairs)
    {
        var setup = Doing("tire").With("pairs", pairs);
        var observed = Model.Create(setup);
        while (observed.Step())
        {
            Assert.Equal((1, 1), (observed.Int("trips"), observed.Int("entries")));
            observed.ComputeStateHash();
        }

        Assert.Equal(Model.Run(setup).ComputeStateHash(), observed.ComputeStateHash());
    }

    [Theory]
    [InlineData("call", false, 2, 1, 13)]
    [InlineData("call", true, 2, 1, 13)]
    [InlineData("add", false, 2, 1, 13)]
    [InlineData("add", true, 2, 1, 13)]
    [InlineData("slay", false, 1, 0, 13)]
    [InlineData("slay", true, 1, 0, 13)]
    [InlineData("tire", false, 2, 0, 10)]
    [InlineData("pairDies", false, 2, 0, 10)]
    [InlineData("slayPair", false, 2, 0, 10)]
    [InlineData("slayPair", true, 2, 0, 13)]
    [InlineData("poke", false, 2, 221, 13)]
    [InlineData("poke", true, 2, 221, 13)]
    [InlineData("tip", false, 2, 101, 13)]
    [InlineData("tip", true, 2, 101, 13)]
    public void HoweverAnAggregateEndsItsStepAndItsInfluencesReachItsMembers(
        string deed, bool byEvent, int walkers, int coins, int steps)
    {
        var run = Model.RunEveryWay(Doing(deed).With("byEvent", byEvent));
        Assert.Equal((0, walkers, coins, steps), (run.Int("pairsLeft"), run.Int("walkers"), run.Int("coins"), run.Int("steps")));
        Assert.Equal(40, run.Real("x"));
    }

    [Fact]
    public void MembersAreReadThroughAggregatesOfAggregates()
    {
        var run = Model.RunEveryWay(new Setup().With("pairs", 2));
        Assert.Equal((1, 2, 4), (run.Int("parades"), run.Int("pairsLeft"), run.Int("walkers")));
        Assert.Equal("0 at 110", run.Text("seen"));
        Assert.Equal(240, run.Real("x"));
    }

    [Fact]
    public void ACallSplitsAllThatHoldsItsTargetAndNothingElse()
    {
        var run = Model.RunEveryWay(Doing("call").With("pairs", 2));
        Assert.Equal((0, 1, 1), (run.Int("parades"), run.Int("pairsLeft"), run.Int("coins")));
        Assert.Equal(40 + 100 + 2 * 10, run.Real("x"));
    }

    [Fact]
    public void WithoutRememberChangedFieldsRestartAndRestoreSetsTheRest()
    {
        Assert.Equal(0, Model.Run(new Setup { Scenario = "Harvest", Until = 10 }).Int("logged"));
        var run = Model.RunEveryWay(new Setup { Scenario = "Harvest" });
        Assert.Equal((2, 12 + 3 * 2), (run.Real("heaviest"), run.Real("worth")));
        Assert.Equal((0, 3 * 2), (run.Int("born"), run.Int("logged")));
    }

    private static Setup Doing(string deed) => new Setup().With("deed", deed);
}
