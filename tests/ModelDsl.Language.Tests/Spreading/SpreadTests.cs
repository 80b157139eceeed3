using ModelDsl.CompilerServices;
using ModelDsl.Language.Tests.Support;
using static ModelDsl.Language.Tests.Spreading.Comparison;

namespace ModelDsl.Language.Tests.Spreading;

public sealed class SpreadTests
{
    private static readonly TestModel Flocking = TestModel.At("samples/flocking");
    private static readonly TestModel Kruger = TestModel.At("samples/kruger");

    // Grazers and plants have shadows both ways, and the office goes through all scouts.
    private static readonly TestModel Meadow = new("""
        model Meadow
        param fails = false
        layer Land: plane(120, 40, wrap: true)
        layer Office { seen = 0; on tick { seen += count(s in Scout where s.position.x < 60) } }
        var bites = 0.0
        tally meals: real
        event Sow every 7 { repeat 5 { create Plant() at Land.randomPoint() } }
        event Note(weight: real) { bites = bites * 0.999 + weight }
        agent Plant on Land {
          mass = uniform(1, 3)
          history: list<real>
          on every 2 { mass += 0.1 / (1 + count(Plant within 2)); if count(history) < 3 { history.add(mass) } }
          action bite(depth: real) {
            mass -= depth; bites += depth * mass; meals.add(depth)
            if mass < 0.5 { die "eaten" } else if chance(0.05) { create Plant() }
          }
        }
        agent Weed extends Plant
        agent Grazer on Land {
          energy = 10.0
          on tick {
            energy -= 0.1 + sum(g.energy for g in Grazer within 3) / 1000
            if let plant = best(p.mass + count(p.history) for p in Plant within 4) { plant.bite(uniform(0, 1)); energy += 0.4 }
            for g in Grazer within 1.5 { g.energy += energy / 100; if chance(0.01) { kill g "fight" } }
            if chance(0.02) { create Grazer(energy: energy / 2); schedule Note(energy) after 2 }
            if fails and now == 9 and self.id mod 50 == 17 { energy /= 0 }
            move by randomDirection() * 3
          }
        }
        agent Scout on Land { found = 0; on tick { found += count(Weed within 5); move by vector(2, 1) } }
        agent Clerk { sheets = 0; on tick { sheets += uniformInt(0, 3); if sheets > 70 { die } } }
        statistic mass = sum(p.mass for p in Plant)
        statistic weeds = count(Weed)
        statistic crowd = mean(count(Grazer within 6 of g) for g in Grazer)
        statistic fights = deaths(Grazer, "fight")
        statistic sheets = sum(k.sheets for k in Clerk)
        statistic peak = timeMax(count(Grazer))
        record Plant { position, mass } where mass > 2.5 every 10
        record sizes = histogram(p.mass for p in Plant, width: 0.5) every 15
        scenario Season {
          until 140
          init {
            repeat 500 { create Plant() at Land.randomPoint(); create Weed() at Land.randomPoint(); create Clerk() }
            repeat 300 { create Grazer() at Land.randomPoint() }
            repeat 20 { create Scout() at Land.randomPoint() }
            for g in Grazer where count(Grazer within 2 of g) > 0 { g.energy = 5 }
            schedule Sow at 3
          }
        }
        """);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    public void Split_and_whole_types_together_give_the_state_statistics_and_records_of_one_process(int workers) =>
        AssertSameAsOneProcess(Meadow, workers, new Setup { Until = 50 });

    [Theory]
    [InlineData("samples/flocking", 100)]
    [InlineData("samples/kruger", 72)]
    [InlineData("samples/platoons", 120)]
    public void A_sample_gives_the_outcome_of_one_process(string sample, double until) =>
        AssertSameAsOneProcess(TestModel.At(sample), 3, new Setup { Until = until });

    [Theory]
    [InlineData("on tick { next = next.next ?? next; seen += next.next.id ?? 0 }")]
    [InlineData("action hop() { next = next.next ?? next }; on tick { seen += next.id ?? 0; repeat 3 { self.hop() } }")]
    public void A_reference_that_has_just_been_stored_can_be_followed(string members)
    {
        var model = new TestModel($$"""
            model Chain
            layer Line: plane(100, 10)
            agent Link on Line { seen = 0; next: Link?; {{members}} }
            statistic ahead = sum(k.seen + (k.next.id ?? 0) for k in Link)
            scenario Run {
              until 8
              init {
                var last: Link? = none
                repeat 200 { last = create Link(next: last) at Line.randomPoint() }
              }
            }
            """);

        AssertSameAsOneProcess(model, 3, new Setup(), midway: manager => Assert.Equal(["Link"], SplitTypes(manager)));
    }

    [Fact]
    public void No_process_holds_a_split_type_whole()
    {
        using var cluster = new LocalCluster(Kruger, 2, new Setup { Until = 24 }.With("trees", 300_000));
        cluster.Manager.Run();
        var trees = cluster.Manager.Engine.Tables.Single(table => table.KindNames[0] == "Marula");
        Assert.True(cluster.Manager.Real("wood") > 0);
        Assert.InRange(trees.PeakCapacity, 1, 2 * RowTable.PageSize);
        Assert.All(cluster.Manager.SpreadReport, worker => Assert.InRange(worker.Agents, 140_000, 160_000));
    }

    [Fact]
    public void Stripes_follow_the_load()
    {
        var model = new TestModel("""
            model Drift
            layer Line: plane(1000, 10)
            agent Walker on Line { on tick { move by vector(5 + count(Walker within 0.01), 0) } }
            scenario Walk { until 135; init { repeat 4000 { create Walker() at vector(uniform(0, 200), 5) } } }
            """);
        using var cluster = new LocalCluster(model, 2);
        foreach (var time in (int[])[1, 129])
        {
            cluster.Manager.RunUntil(time);
            Assert.All(cluster.Manager.SpreadReport, worker => Assert.InRange(worker.Agents, 1900, 2100));
        }

        cluster.Manager.Run();
        Assert.Equal(model.Run().ComputeStateHash(), cluster.Manager.ComputeStateHash());
    }

    [Fact]
    public void Traffic_grows_with_the_boundary_rather_than_the_population()
    {
        static double Traffic(int scale)
        {
            using var cluster =
                new LocalCluster(Flocking, 2, new Setup().With("size", 300.0 * scale).With("birds", 2000 * scale * scale));
            long SentUntil(int time)
            {
                cluster.Manager.RunUntil(time);
                return cluster.Manager.SpreadReport.Sum(worker => worker.BytesSent);
            }

            return -SentUntil(1) + SentUntil(21);
        }

        // Sixteen times the birds have four times the boundary.
        Assert.InRange(Traffic(4) / Traffic(1), 3, 5.5);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(2, 0)]
    [InlineData(2, 3)]
    public void A_checkpoint_opens_on_any_number_of_workers(int before, int after)
    {
        var (setup, sections) = (new Setup { Until = 40 }, new Queue<byte[]>());
        using (var first = before == 0 ? null : new LocalCluster(Meadow, before, setup))
        {
            var run = first?.Manager ?? Meadow.Create(setup);
            run.RunUntil(17);
            run.Save(sections.Enqueue);
        }

        using var second = after == 0 ? null : new LocalCluster(Meadow, after, setup);
        var resumed = second?.Manager ?? Meadow.Create(setup);
        resumed.Resume(() => sections.Dequeue());
        resumed.Run();
        var unbroken = Meadow.Run(setup);
        Assert.Equal(unbroken.ComputeStateHash(), resumed.ComputeStateHash());
        Assert.Equal(unbroken.ReadStatistics(), resumed.ReadStatistics());
    }

    [Fact]
    public void A_fault_in_a_worker_is_reported_as_one_process_would()
    {
        var setup = new Setup().With("fails", true);
        using var cluster = new LocalCluster(Meadow, 3, setup);
        Assert.Equal(
            Meadow.FailsAt("energy /= 0", setup), Assert.ThrowsAny<SimulationException>(() => cluster.Manager.Run()).Message);
    }

    [Fact]
    public void A_model_with_a_rule_in_turn_is_refused_at_that_line()
    {
        var model = TestModel.At("samples/schelling");
        var fault = Assert.Throws<RunException>(model.Create().RequireSpreadable);
        Assert.Contains("on tick in turn", File.ReadAllLines(fault.File)[fault.Line - 1], StringComparison.Ordinal);
    }
}
