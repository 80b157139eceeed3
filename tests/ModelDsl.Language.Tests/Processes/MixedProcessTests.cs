using ModelDsl.CompilerServices;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Processes;

/// <summary>Everything at once, with what must hold at every instant whatever is drawn.</summary>
public sealed class MixedProcessTests
{
    private static readonly TestModel Plant = new("""
        model Plant
        time continuous in min
        pool Crew = 3
        pool Power = 2
        object Part { size = uniform(1 cm, 3 cm); isScrap = false }
        agent Manager {
          step = 1
          on every 50 min { step = -step; Crew.capacity += step; Press.servers -= step }
        }
        var worked = 0 min
        var planned = 0 min

        entry In(part: Part) { every exponential(mean: 2 min); to Cut with 0.8; to Press }
        station Cut(part: Part) {
          servers 2
          needs Crew
          buffer 2
          priority -part.size
          takes exponential(mean: 2 min)
          on end { if chance(0.05) { kill part "broken" } }
          to Cut with 0.2
          to Press
        }
        station Press(part: Part) { servers 1; needs Power; buffer 1; takes exponential(mean: 2 min); to Out }
        exit Out(part: Part)

        activity Repair(length: min, rank: int, since: min = 0 min, done: min = 0 min) {
          needs uniformInt(0, 2) of Crew, Power
          priority rank
          preempts
          takes length
          on start { since = now }
          on resume { since = now }
          on pause { done += now - since }
          on end { worked += done + now - since; planned += length }
        }
        event Fault every exponential(mean: 6 min) { start Repair(uniform(1 min, 5 min), uniformInt(1, 3)) }
        event Recall every exponential(mean: 20 min) {
          if let part = pick(Part) {
            cancel c in Cut where c.part == part
            cancel p in Press where p.part == part
            kill part "recalled"
          }
        }

        statistic strays = timeMax(abs(count(Part) - count(Cut) - count(Press)))
        statistic miscounted = timeMax(abs(count(Cut) - Cut.waiting - Cut.running - Cut.blocked))
        statistic leaked = timeMax(abs(Power.busy - Press.running - Repair.running))
        statistic mostPower = timeMax(Power.busy)
        statistic mostInCut = timeMax(count(Cut))
        statistic mostBlocked = timeMax(Cut.blocked)
        statistic unaccounted = In.arrived - In.lost - Out.completed - count(Part) -
          deaths(Part, "broken") - deaths(Part, "recalled")
        statistic worked = worked
        statistic planned = planned
        statistic paused = Repair.preempted
        statistic made = Out.completed
        statistic rate: 1/min = Out.throughput
        scenario Run { until 20_000 min; init { create Manager(); schedule Fault; schedule Recall } }
        """);

    [Fact]
    public void No_item_resource_or_minute_of_work_is_lost()
    {
        var run = Plant.Run();
        Assert.True(run.Int("made") > 3000 && run.Int("paused") > 100);
        Assert.Equal((0, 0, 0, 0), (run.Int("strays"), run.Int("miscounted"), run.Int("leaked"), run.Int("unaccounted")));
        Assert.Equal((2, 4, 2), (run.Int("mostPower"), run.Int("mostInCut"), run.Int("mostBlocked")));
        Assert.Equal(run.Real("planned"), run.Real("worked"), 0.01);
    }

    [Fact]
    public void Throughput_counts_from_the_end_of_a_warm_up()
    {
        var run = Plant.Create();
        run.RunUntil(15_000);
        WarmUp.End(run.Engine);
        run.Run();
        Assert.InRange(run.Int("made"), 500, Plant.Run().Int("made") / 3);
        Assert.Equal(run.Int("made") / 5000.0, run.Real("rate"), 1e-12);
    }
}
