using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Spreading;

/// <summary>Large populations are kept in the order of their places, which must never show.</summary>
public sealed class ArrangedRowsTests
{
    private static readonly TestModel Shoal = new("""
        model Shoal
        param hunts = 50
        layer Sea: plane(300, 200, wrap: true)
        event Spawn every 9 { repeat 40 { create Fish() at vector(uniformInt(0, 9), 7) } }
        agent Fish on Sea {
          weight = uniform(1, 2)
          recent: list<real>
          on tick {
            weight += (sum(f.weight for f in Fish within 4) + (nearest(f.weight for f in Fish within 3) ?? 0)) / 1000
            recent.add(weight)
            if count(recent) > 2 { recent.take() }
            move by randomDirection() * 2
          }
        }
        agent Shark on Sea {
          on every hunts { for f in Fish within 6 { f.weight -= 0.5; if chance(0.3) { kill f } }; move by vector(11, 3) }
        }
        statistic weight = sum(f.weight + sum(f.recent) for f in Fish)
        scenario Open {
          until 60
          init {
            repeat 6000 { create Fish() at Sea.randomPoint() }
            repeat 30 { create Shark() at Sea.randomPoint() }
            schedule Spawn at 4
          }
        }
        """);

    [Fact]
    public void The_outcome_is_that_of_the_plain_lowering_with_births_deaths_and_influences()
    {
        var run = Shoal.Create();
        run.RunUntil(40);
        Assert.Contains(run.Engine.Tables, table => table.IsArranged);
        run.Run();
        Assert.Equal(Shoal.RunEveryWay().ComputeStateHash(), run.ComputeStateHash());
    }

    [Fact]
    public void Reading_statistics_on_the_way_changes_nothing()
    {
        var (watched, plain) = (Shoal.Create(), Shoal.Create(new Setup { Optimises = false }));
        foreach (var time in (int[])[25, 47, 60])
        {
            watched.RunUntil(time);
            plain.RunUntil(time);
            Assert.Equal(plain.ReadStatistics(), watched.ReadStatistics());
        }
    }

    [Theory]
    [InlineData(50)]
    [InlineData(1)]
    public void Workers_give_the_outcome_of_one_process(int hunts)
    {
        var setup = new Setup().With("hunts", hunts);
        using var cluster = new LocalCluster(Shoal, 3, setup);
        cluster.Manager.Run();
        Assert.Equal(Shoal.Run(setup).ComputeStateHash(), cluster.Manager.ComputeStateHash());
    }
}
