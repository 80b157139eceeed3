using ModelDsl.Language.Tests.Support;
using static ModelDsl.Language.Tests.Spreading.Comparison;

namespace ModelDsl.Language.Tests.Spreading;

/// <summary>Where code that all processes run meets code that the workers divide.</summary>
public sealed class LockstepTests
{
    // None of these rules needs an exchange. From 4,096 on, the walkers' first rule goes by place.
    private static readonly TestModel Faulty = new("""
        model Faulty
        param size = 200
        param searchFails = false
        layer Land: plane(400, 400)
        agent Walker on Land {
          n = 1
          on tick { n += count(Walker within 2); if searchFails and self.id mod 17 == 11 { n = n div 0 } }
          on tick { if now == 2 and self.id > 100 and self.id mod 17 == 11 { n = n mod 0 } }
        }
        agent Clerk { n = 1; on tick { if now == 2 { n = n div 0 } } }
        event Late { var zero = 0; zero = 1 div zero }
        scenario Run {
          until 4
          init { repeat size { create Walker() at Land.randomPoint(); create Clerk() }; schedule Late at 4 }
        }
        """);

    [Theory]
    [InlineData(1, false, 3)]
    [InlineData(1, false, 4)]
    [InlineData(2, false, 4)]
    [InlineData(1, true, 1)]
    public void The_call_that_passes_several_faults_throws_the_one_that_one_process_meets(int threads, bool byPlace, int until)
    {
        var setup = new Setup { Threads = threads }.With("size", byPlace ? 4200 : 200).With("searchFails", byPlace);
        using var cluster = new LocalCluster(Faulty, 4, setup);

        Assert.Equal(
            Assert.Throws<RunException>(() => Faulty.Run(setup)).Message,
            Assert.Throws<RunException>(() => cluster.Manager.RunUntil(until)).Message);
    }

    [Fact]
    public void A_step_that_is_cancelled_while_its_rules_act_is_finished_by_all()
    {
        using var cluster = new LocalCluster(Faulty, 2);
        var engine = cluster.Manager.Started;
        engine.Spread!.Act();
        engine.Cancellation = new CancellationToken(canceled: true);

        engine.Spread.Advance(limit: 1);

        Assert.Equal(Faulty.Run(new Setup { Until = 1 }).ComputeStateHash(), cluster.Manager.ComputeStateHash());
    }

    [Fact]
    public void A_checkpoint_opens_with_agents_on_nodes_that_the_run_has_added()
    {
        var model = new TestModel("""
            model Estate
            layer Roads: network from "roads.geojson"
            agent Car on Roads { near = 0; on tick { near += count(Car within 100 m) } }
            event Build every 1 { create Car() at Roads.addNode(Roads.randomNode().position + vector(50 m, 0 m)) }
            scenario Run { until 4; init { schedule Build at 1 } }
            """);
        var (setup, sections) = (new Setup { DataDirectory = Checkout.PathTo("samples/road-traffic") }, new Queue<byte[]>());
        var single = model.Create(setup);
        single.RunUntil(2);
        single.Save(sections.Enqueue);
        single.Run();
        using var cluster = new LocalCluster(model, 2, setup);

        cluster.Manager.Resume(() => sections.Dequeue());
        cluster.Manager.Run();

        Assert.Equal(single.ComputeStateHash(), cluster.Manager.ComputeStateHash());
    }

    [Fact]
    public void Actions_find_those_whom_a_level_has_just_created() => AssertSameAsOneProcess(
        new TestModel("""
            model Nursery
            level Day every 1 { on react { repeat 3 { create Seed() at Land.randomPoint() } } }
            layer Land: plane(40, 10) in Day
            agent Seed on Land { age = 0; on tick { age += 1 } }
            agent Bird on Land { seen = 0; action look() { seen += count(Seed within 30) }; on react { self.look() } }
            scenario Run { until 8; init { repeat 20 { create Bird() at Land.randomPoint() } } }
            """),
        3, new Setup());

    [Fact]
    public void An_event_in_mid_step_splits_an_aggregate_with_its_open_writes() => AssertSameAsOneProcess(
        new TestModel("""
            model Parade
            level Fine every 2
            level Coarse every 4
            hierarchy { Fine within Coarse by Join }
            layer Street: plane(100, 10) in Fine
            layer Town: plane(100, 10) in Coarse
            var seen = 0.0
            on every 4 { seen += sum(b.store for b in Band) }
            agent Person on Street { fat = 0.0; on tick { fat += 1 } }
            agent Band on Town { store = 0.0; on tick { store += 5 } }
            aggregation Join into Band {
              take people: Person[2..4]
              remember p { lag = p.position - position }
              split when false
              restore p { p.position = position + lag; p.fat += store }
            }
            event Hit { for b in Band { kill b } }
            scenario Run { until 8; init { repeat 60 { create Person() at Street.randomPoint() }; schedule Hit at 1 } }
            """),
        3, new Setup());

    [Theory]
    [InlineData("create Alarm()")]
    [InlineData("if chance(0.3) { die }")]
    public void Groups_form_as_in_one_process_where_a_new_aggregate_moves_candidates(string birth) => AssertSameAsOneProcess(
        new TestModel($$"""
            model Riot
            level Fine every 1
            level Coarse every 1
            hierarchy { Fine within Coarse by Join }
            layer Street: plane(100, 10) in Fine
            layer Town: plane(100, 10) in Coarse
            agent Person on Street { age = 0; on tick { age += 1 }; action flee() { move to Street.randomPoint() } }
            object Alarm { on create { if let p = pick(Person) { p.flee() } } }
            agent Band on Town { on create { {{birth}} } }
            aggregation Join into Band {
              take people: Person[2..4]
              remember p { lag = p.position - position }
              split when true
              restore p { p.position = position + lag * 9 }
            }
            scenario Run { until 8; init { repeat 60 { create Person() at Street.randomPoint() } } }
            """),
        2, new Setup());

    [Fact]
    public void The_else_of_a_whole_type_s_claim_borrows_the_agents_in_its_locals_on_one_thread() => AssertSameAsOneProcess(
        new TestModel("""
            model Fair
            layer Board: grid(30, 6, capacity: 1)
            agent Stall on Board { size = uniform(0, 1) }
            agent Guest on Board {
              seen = 0.0
              on react { if now > 99 { let child = create Guest() } }
              on tick { if let s = nearest(Stall within 3) { move to pick(Board within 1) else { seen += s.size } } }
            }
            scenario Run {
              until 12
              init { for c in Board { if chance(0.2) { create Stall() at c } else if chance(0.6) { create Guest() at c } } }
            }
            """),
        2, new Setup { Threads = 2 }, midway: manager => Assert.True(manager.Engine.Spread!.NeedsOneThread));

    [Fact]
    public void A_search_follows_a_body_that_another_has_moved_in_its_reaction() => AssertSameAsOneProcess(
        new TestModel("""
            model Dispatch
            level Road every 3 perceives Radio influences Radio
            level Radio every 1 perceives Road influences Road
            hierarchy { Road complements Radio }
            layer Lanes: plane(60, 10) in Road
            layer Ether in Radio
            agent Truck {
              body road on Lanes { }
              body radio on Ether {
                heard = 0
                on tick { heard += count(Truck within 3) }
                on react { move to Lanes.randomPoint() }
              }
            }
            scenario Run { until 8; init { repeat 80 { create Truck() at Lanes.randomPoint() } } }
            """),
        3, new Setup());
}
