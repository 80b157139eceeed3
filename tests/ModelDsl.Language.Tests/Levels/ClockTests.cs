using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Levels;

public sealed class ClockTests
{
    private static readonly TestModel Model = new("""
        model Clocks
        time discrete
        level Fast every 1 perceives Slow, Derived influences Slow, Derived
        level Slow every 5 perceives Fast influences Fast {
          round = ""
          on react {
            round = round + text(count(Snail.bid)) + ":" + text(sum(b.amount for b in Snail.bid)) + " "
            if let top = best(b.amount for b in Snail.bid) { top.target.wins += 1 }
          }
        }
        level Derived
        level Elastic every 8

        layer Quick in Fast {
          on tick { for s in Snail { s.rain += 1 } }
        }
        layer Lazy in Slow
        layer Mixed in Derived {
          log = ""
          on every 4 { log = log + "a" + text(now) }
          on every 6 { log = log + "b" + text(now) }
        }
        layer Band in Elastic {
          starts = ""
          on tick { starts = starts + text(now) + "+" + text(dt) + " " }
        }

        agent Animal {
          hits = 0
          ticks = 0
          action hit() { hits += 1 }
          on tick { ticks += 1 }
        }
        agent Hare extends Animal on Quick {
          seen = ""
          gifts = 0
          on tick {
            for s in Snail {
              seen = seen + text(s.ticks)
              s.gifts2 += 1
              s.bid(now)
            }
            for a in Animal { a.hit() }
            if now == 11 { create Snail() }
          }
        }
        agent Snail extends Animal on Lazy {
          saw = ""
          gifts2 = 0
          rain = 0
          wins = 0
          action bid(amount: int)
          on tick { for h in Hare { saw = saw + text(h.ticks) + " "; h.gifts += 1 } }
        }

        event Hurry { Elastic.shortenStep(3) }
        event Relax { Elastic.resetStep() }

        statistic hareSaw = first(h.seen for h in Hare)
        statistic snailSaw = first(s.saw for s in Snail)
        statistic hareGifts = sum(h.gifts for h in Hare)
        statistic snailGifts = sum(s.gifts2 for s in Snail)
        statistic hareHits = sum(h.hits for h in Hare)
        statistic snailHits = sum(s.hits for s in Snail)
        statistic snailTicks = sum(s.ticks for s in Snail)
        statistic rain = sum(s.rain for s in Snail)
        statistic wins = sum(s.wins for s in Snail)
        statistic snails = count(Snail)
        statistic rounds = Slow.round
        statistic derivedStep = Derived.step
        statistic derivedLog = Mixed.log
        statistic starts = Band.starts

        scenario Race {
          until 40
          init {
            create Hare()
            create Snail()
            schedule Hurry() at 2
            schedule Relax() at 20
          }
        }
        """);

    [Fact]
    public void ALevelInMidStepIsSeenAsItLastStood()
    {
        var run = Until(11);
        Assert.Equal("00000111112", run.Text("hareSaw"));
        Assert.Equal(2, run.Int("snailTicks"));
    }

    [Fact]
    public void LevelsThatEndTogetherSeeEachOthersReaction() => Assert.Equal("0 5 10 ", Until(15).Text("snailSaw"));

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(4, 0, 1)]
    [InlineData(5, 5, 1)]
    [InlineData(9, 5, 2)]
    [InlineData(10, 10, 2)]
    public void InfluencesWaitForTheReactionOfTheirTargetsLevel(int time, int onSnail, int onHare)
    {
        var run = Until(time);
        Assert.Equal(onHare, run.Int("hareGifts"));
        Assert.Equal(onSnail, run.Int("snailGifts"));
        Assert.Equal(onSnail, run.Int("rain"));
    }

    [Fact]
    public void ACallThroughABaseTypeWaitsForTheLevelOfItsActualTarget()
    {
        var run = Until(9);
        Assert.Equal((9, 5, 1), (run.Int("hareHits"), run.Int("snailHits"), run.Int("snailTicks")));
    }

    [Fact]
    public void ABirthWaitsForTheNewbornsLevel() => Assert.Equal((1, 2), (Until(14).Int("snails"), Until(15).Int("snails")));

    [Fact]
    public void ALevelsReactionSeesAllCallsOfItsStep()
    {
        var run = Until(20);
        Assert.Equal("5:10 5:35 5:60 10:170 ", run.Text("rounds"));
        Assert.Equal(4, run.Int("wins"));
    }

    [Fact]
    public void WithoutEveryTheStepDividesAllPeriods()
    {
        var run = Until(14);
        Assert.Equal(2, run.Int("derivedStep"));
        Assert.Equal("a0b0a4b6a8a12b12", run.Text("derivedLog"));
    }

    [Fact]
    public void AShortenedStepKeepsToTheLatticeUntilItIsReset() =>
        Assert.Equal("0+8 8+3 11+3 14+2 16+3 19+3 22+2 24+8 32+8 ", Model.RunEveryWay().Text("starts"));

    private static Simulation Until(int time) => Model.Run(new Setup { Until = time });
}
