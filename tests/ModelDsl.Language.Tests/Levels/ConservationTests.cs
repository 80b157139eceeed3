using CsCheck;
using ModelDsl.CompilerServices;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Levels;

/// <summary>Coins are sent in every way to agents that merge, on three levels, and split at random.</summary>
public sealed class ConservationTests
{
    private static readonly TestModel Model = new("""
        model Churn
        time discrete
        param n = 60
        param unrest = 0.1
        param middle = 3
        param top = 6
        level Fine every 2 perceives Middle, Top influences Middle, Top
        level Side every 5
        level Middle every middle
        level Top every top
        hierarchy {
          Fine complements Side
          Fine within Middle by Join
          Middle within Top by Unite
        }
        layer Land: plane(50 m, 50 m, wrap: true) in Fine
        layer Post in Fine
        layer Air in Side
        layer Region: plane(50 m, 50 m, wrap: true) in Middle
        layer World: plane(50 m, 50 m, wrap: true) in Top

        var sent = 0
        fn open() = now < 60

        agent Person {
          body feet on Land {
            coins = 0
            action pay() { coins += 1 }
            on tick { move by randomDirection() * 2 m }
          }
          body hands on Air {
            made = 0
            on tick { if open() { made += 1; sent += 1 } }
          }
        }
        agent Band on Region {
          purse = 0
          restless = false
          action pay() { purse += 1 }
          action offer(amount: int)
          on react { purse += sum(o.amount for o in offer) }
          on tick {
            move by randomDirection() * 3 m
            restless = chance(unrest)
            if open() { purse += 1; sent += 1 }
          }
        }
        agent Tribe on World {
          chest = 0
          restless = false
          action pay() { chest += 1 }
          on tick { restless = chance(unrest); move by randomDirection() * 3 m }
        }
        aggregation Join into Band {
          take head: Person
          take rest: Person[1..3] within 8 m of head
          affinity 1 / (1 + count(rest))
          remember p { lag = p.position - position }
          split when restless
          restore p { p.position = position + lag; p.made += 0 }
          restore p in head { p.coins += purse }
        }
        aggregation Unite into Tribe after Join {
          take head: Band
          take rest: Band[1..2] within 20 m of head
          remember b { lag = b.position - position }
          split when restless
          restore b { b.position = position + lag }
          restore b in head { b.purse += chest }
        }

        agent Sender on Post {
          everyone: list<Person>
          on tick {
            if not open() { return }
            if let p = everyone[uniformInt(0, n - 1)] {
              let way = uniformInt(1, 3)
              if way == 1 { p.pay(); sent += 1 }
              if way == 2 { p.coins += 1; sent += 1 }
              if way == 3 { schedule Gift(p) after uniformInt(2, 9) }
            }
            for b in Band { if chance(0.5) { b.pay(); b.offer(2); b.purse += 1; sent += 4 } }
            for t in Tribe { if chance(0.5) { t.pay(); t.chest += 1; sent += 2 } }
          }
        }
        event Gift(to: Person) { if let p = to { sent += 1; p.pay() } }

        statistic people = count(Person)
        statistic balance = sum(p.coins + p.made for p in Person) - sent
        statistic bands = births(Band)
        statistic tribes = births(Tribe)

        scenario Run { until 120; init {
          var everyone: list<Person> = []
          repeat n { everyone.add(create Person() at Land.randomPoint()) }
          repeat 3 { create Sender(everyone: everyone) }
        } }
        """);

    [Fact]
    public void NoAgentIsLostOrDoubledAndNoInfluenceGoesMissing() =>
        Gen.Select(Gen.Int[1, 1_000_000], Gen.Int[30, 90], Gen.Double[0, 0.6], Gen.Int[1, 7], Gen.Int[1, 10]).Sample(
            (seed, people, unrest, middle, top) =>
            {
                var run = Model.Create(
                    new Setup { Seed = seed }.With("n", people).With("unrest", unrest).With("middle", middle).With("top", top));
                while (run.Step())
                {
                    AssertEveryoneIsInOnePlace(run, "Person", "Join");
                    AssertEveryoneIsInOnePlace(run, "Band", "Unite");
                }

                Assert.Equal((people, 0), (run.Int("people"), run.Int("balance")));
                Assert.True(run.Int("bands") > 0);
            },
            iter: 60,
            threads: 1);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ThreadsAndOptimisationsChangeNothing(int seed) =>
        Assert.True(Model.RunEveryWay(new Setup { Seed = seed }).Int("tribes") > 10);

    // Those that the living aggregates list are exactly those that are marked as merged, each once.
    private static void AssertEveryoneIsInOnePlace(Simulation run, string type, string aggregation)
    {
        var table = run.Engine.Tables.Single(table => table.KindNames[0] == type);
        var listed =
            from column in run.Engine.Tables.SelectMany(other => other.Columns)
            where column.Name == $"{aggregation}.head" || column.Name == $"{aggregation}.rest"
            from row in Enumerable.Range(0, column.Table.Count).Where(column.Table.Exists)
            from id in ((Column<ModelList<long>>)column).Values[row].Select(id => id)
            select id;
        var merged = Enumerable.Range(0, table.Count).Where(row => table.State[row] == RowState.Merged);
        Assert.Equal(merged.Select(table.IdOf), listed.Order());
    }
}
