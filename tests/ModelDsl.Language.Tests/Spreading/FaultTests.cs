using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Spreading;

/// <summary>Which of several faults is reported, and what a fault of an observer does, wherever the agents are.</summary>
public sealed class FaultTests
{
    // From 4,096 on, both types' searches go by place, and the walkers' rows are arranged so.
    private static readonly TestModel Crowded = new("""
        model Crowded
        param rule = 0
        layer Land: plane(400, 300)
        fn spares(id: int, number: int) = if now == 1 and rule == number and id mod 17 == 11 then 0 else 1
        agent Walker on Land {
          n = 0
          on tick { n += count(Walker within 2) div spares(self.id, 1); move by randomDirection() * 30 }
          on tick { n += 1 div spares(self.id, 2) }
        }
        agent Scout on Land {
          n = 0
          on tick { n += count(Scout within 2 + now) div spares(self.id, 3) }
        }
        scenario Run {
          until 3
          init {
            repeat 4100 { if rule < 3 { create Walker() at Land.randomPoint() } else { create Scout() at Land.randomPoint() } }
          }
        }
        """);

    // The members cannot be rebuilt at time 2.
    private static readonly TestModel Brittle = new("""
        model Brittle
        level Fine every 1
        level Coarse every 1
        hierarchy { Fine within Coarse by Join }
        layer Street: plane(100, 10) in Fine
        layer Town: plane(100, 10) in Coarse
        agent Person on Street { fat = 0 }
        agent Band on Town { store = 2; on tick { store -= 1 } }
        aggregation Join into Band {
          take people: Person[2..2]
          split when false
          restore p { p.position = position; p.fat = 12 div store }
        }
        statistic fat = sum(p.fat for p in Person)
        scenario Run { until 3; init { repeat 40 { create Person() at Street.randomPoint() } } }
        """);

    [Theory]
    [InlineData(1, "Walker 11,")]
    [InlineData(2, "Walker 11,")]
    [InlineData(3, "Scout 11,")]
    public void The_fault_of_the_lowest_id_is_reported_whatever_order_the_agents_run_in(int rule, string agent)
    {
        var setup = new Setup().With("rule", rule);
        using var cluster = new LocalCluster(Crowded, 3, setup with { Threads = 2 });
        Simulation[] runs = [Crowded.Create(setup), Crowded.Create(setup with { Threads = 2 }), cluster.Manager];

        Assert.All(runs, run => Assert.Contains(agent, Assert.Throws<RunException>(() => run.Run()).Message));
    }

    [Fact]
    public void A_restore_that_divides_by_zero_for_a_statistic_leaves_it_without_a_value_and_the_run_goes_on()
    {
        using var cluster = new LocalCluster(Brittle, 3);

        Assert.All([Brittle.Create(), cluster.Manager], run =>
        {
            run.RunUntil(2);
            Assert.Null(run.ReadStatistic("fat").Value);
            Assert.Equal(12, Assert.Throws<RunException>(run.ComputeStateHash).Line);
            run.Save(_ => { });
            run.Run();
            Assert.Equal(40 * -12L, run.ReadStatistic("fat").Value);
        });
        Assert.Contains("Person", Comparison.SplitTypes(cluster.Manager));
    }
}
