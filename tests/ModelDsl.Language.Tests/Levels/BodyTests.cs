using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Levels;

public sealed class BodyTests
{
    private static readonly TestModel Model = new("""
        model Bodies
        time discrete
        level Ground every 2
        level Air every 3
        hierarchy { Ground complements Air }
        layer Field: plane(100 m, 100 m) in Ground
        layer Sky in Air

        agent Robot {
          log = ""
          age = 0
          beats = 0

          body legs on Field {
            strides = 0
            on tick { log = log + "l"; strides += 1 }
            on perceive { log = log + "p" }
          }
          on decide { log = log + "D"; age += dt }
          body radio on Sky {
            on perceive { log = log + "q" }
            on tick { log = log + "r"; beats += 1 }
          }
        }
        agent Scout on Field {
          found = ""
          on tick { found = found + text(count(r in Robot within 50 m of self)) }
        }

        event Sit(robot: Robot) { deactivate robot.legs }
        event Stand(robot: Robot) { activate robot.legs }

        statistic log = first(r.log for r in Robot)
        statistic age = sum(r.age for r in Robot)
        statistic beats = sum(r.beats for r in Robot)
        statistic strides = sum(r.strides for r in Robot)
        statistic found = first(s.found for s in Scout)

        scenario Both {
          until 12
          init { create Robot() at vector(1 m, 1 m) }
        }
        scenario Resting {
          until 18
          init {
            let robot = create Robot() at vector(1 m, 1 m)
            create Scout() at vector(2 m, 2 m)
            schedule Sit(robot) at 6
            schedule Stand(robot) at 12
          }
        }
        """);

    [Fact]
    public void BodiesPerceiveThenTheSpiritDecidesOnceThenBodiesAct() =>
        Assert.Equal("pqDlr" + "pDl" + "qDr" + "pDl", Model.Run(new Setup { Until = 6 }).Text("log"));

    [Fact]
    public void ASpiritIsCommittedAtItsEarliestReaction() =>
        Assert.Equal([0, 1, 1, 2], Enumerable.Range(1, 4).Select(time => Model.Run(new Setup { Until = time }).Int("beats")));

    [Theory]
    [InlineData("Both", 12)]
    [InlineData("Resting", 18)]
    public void ASpiritsStepsAddUpToTheTimeThatHasPassed(string scenario, int time) =>
        Assert.Equal(time, Model.Run(scenario).Int("age"));

    [Fact]
    public void AnInactiveBodyKeepsItsFieldsRunsNoRulesAndIsNotFound()
    {
        var run = Model.RunEveryWay(new Setup { Scenario = "Resting" });
        const string Awake = "pqDlr" + "pDl" + "qDr" + "pDl";
        Assert.Equal(Awake + "qDrqDr" + Awake, run.Text("log"));
        Assert.Equal(6, run.Int("strides"));
        Assert.Equal("111000111", run.Text("found"));
    }

    [Fact]
    public void NoLoopVisitsAnInactiveBody()
    {
        var run = Model.Run(new Setup { Scenario = "Resting", Until = 8 });
        var legs = run.Engine.Tables.Single(table => table.KindNames[0] == "Robot").Bodies[0];
        Assert.Empty(legs.Members.Rows.ToArray());
        Assert.Equal(2, run.Engine.Stepper.Rules.Count(rule => rule.Members.Rows.Count == 0));
    }
}
