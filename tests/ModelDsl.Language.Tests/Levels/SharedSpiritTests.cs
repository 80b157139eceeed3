using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Levels;

public sealed class SharedSpiritTests
{
    private static readonly TestModel Model = new("""
        model Spirits
        time discrete
        param ants = 2
        param splitAt = 100
        param editsAtOnce = false
        level Ground every 1
        hierarchy { Ground within Ground by Join, Unite }
        layer Floor in Ground

        var decisions = 0
        agent Ant {
          order = 0
          food = 0
          notes: list<int>
          on decide { order = 1; decisions += 1 }
          body legs on Floor {
            done = 0
            on tick {
              done += order
              food += 1
              if editsAtOnce { notes.add(now) }
            }
          }
        }
        agent Mind {
          order = 0
          food = 0
          notes: list<int>
          rank = 1
          on decide { order = 10 * rank; decisions += 1 }
        }
        aggregation Join into Mind {
          take two: Ant[2] where now == 2
          split when now == splitAt
        }
        aggregation Unite into Mind after Join {
          take two: Mind[2] where now == 4 and two.rank == 1
          merge { rank = 10; food = sum(m.food for m in two) }
        }

        event Note { for a in Ant { a.notes.add(now) } }
        event Cull { if let a = first(a in Ant) { kill a } }

        statistic minds = count(Mind)
        statistic decided = decisions
        statistic done = max(a.done for a in Ant)
        statistic food = max(a.food for a in Ant)
        statistic notes = max(count(a.notes) for a in Ant)

        scenario Work { until 6; init { repeat ants { create Ant() }; schedule Note() at 3 } }
        scenario Loss { until 6; init { repeat ants { create Ant() }; schedule Cull() at 4 } }
        """);

    [Fact]
    public void BodiesKeepActingOnWhatTheSharedSpiritDecides()
    {
        var run = Model.RunEveryWay();
        Assert.Equal((1, 2 * 2 + 4, 2 + 4 * 10), (run.Int("minds"), run.Int("decided"), run.Int("done")));
        Assert.Equal((2 * 4, 2), (run.Int("food"), run.Int("notes")));
    }

    [Fact]
    public void AfterASplitEachGoesOnFromTheSharedState()
    {
        var run = Model.RunEveryWay(new Setup().With("splitAt", 4));
        Assert.Equal((0, 2 + 2 * 10 + 2, 2 * 2 + 2), (run.Int("minds"), run.Int("done"), run.Int("food")));
    }

    [Fact]
    public void SpiritsOfSpiritsAreReadAndWrittenAllTheWayUp()
    {
        var run = Model.RunEveryWay(new Setup().With("ants", 4));
        Assert.Equal((3, 4 * 2 + 2 * 2 + 2), (run.Int("minds"), run.Int("decided")));
        Assert.Equal((2 + 2 * 10 + 2 * 100, 4 * 4), (run.Int("done"), run.Int("food")));
    }

    [Fact]
    public void ASpiritWithTooFewBodiesSplits()
    {
        var run = Model.RunEveryWay(new Setup { Scenario = "Loss" });
        Assert.Equal((0, 2 + 2 * 10 + 2), (run.Int("minds"), run.Int("done")));
    }

    [Fact]
    public void BodiesCannotAllEditASharedListAtOnce() =>
        Assert.Contains("shared by several bodies", Model.FailsAt("if editsAtOnce", new Setup().With("editsAtOnce", true)));
}
