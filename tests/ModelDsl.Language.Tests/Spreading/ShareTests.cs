using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Spreading;

/// <summary>What each process holds, and what it is sent.</summary>
public sealed class ShareTests
{
    private const int Population = 2000;

    private static readonly TestModel Village = new($$"""
        model Village
        param gifts = 0
        layer Land: grid(400, 10)
        var elder: Person?
        agent Person on Land {
          wealth = uniform(0, 1)
          friend: Person?
          action thank() { wealth += 1 }
          on tick {
            if let other = friend { wealth += other.wealth / 10 }
            for other in Person within 1 { repeat gifts { other.wealth += 0.001; other.thank() } }
            move to pick(Land within 1)
          }
        }
        event Census every 3 {
          for p in Person where p.id mod 50 == 0 { p.friend = elder }
          for p in Person within 2 of Land.randomPoint() { p.wealth = 0 }
          elder = best(p.wealth for p in Person)
        }
        statistic crowd = mean(count(Person within 3 of p) for p in Person)
        statistic envy = sum((p.friend.wealth ?? 0) - p.wealth for p in Person)
        scenario Year {
          until 7
          init {
            repeat {{Population}} { create Person() at Land.randomPoint() }
            for p in Person { p.wealth += p.id }
            schedule Census at 1
          }
        }
        """);

    [Fact]
    public void No_process_holds_all_agents_for_init_references_events_or_statistics_that_search()
    {
        using var cluster = new LocalCluster(Village, 4);
        var single = Village.Run();

        cluster.Manager.Run();

        Assert.Equal(single.ReadStatistics(), cluster.Manager.ReadStatistics());
        Assert.InRange(PeakRows(cluster.Manager), 1, Population / 20);
        Assert.All(cluster.Workers, worker => Assert.InRange(PeakRows(worker), Population / 5, Population / 2));
        Assert.Equal(single.ComputeStateHash(), cluster.Manager.ComputeStateHash());
    }

    [Theory]
    [InlineData("", "on tick { if let p = nearest(Person) { wealth += p.wealth / 10 }; move by randomDirection() }")]
    [InlineData("", "on tick { wealth += count(Person within 1 + self.id mod 3) }")]
    [InlineData("", "action ask() { wealth += count(Person within 2) }; on tick { if let p = pick(Person here) { p.ask() } }")]
    [InlineData("", "action bid(sum: real); on react { wealth += count(bid) }; on tick { for p in Person here { p.bid(1) } }")]
    [InlineData("", "on tick { if chance(0.01) { friend = create Person(friend: self) } }")]
    [InlineData(", capacity: 2", "on tick { move to pick(Land within 1) else { wealth += 1 } }")]
    public void No_process_holds_all_agents_whatever_their_rules_do(string options, string rules)
    {
        var model = new TestModel($$"""
            model Town
            layer Land: grid(400, 10{{options}})
            agent Person on Land { wealth = uniform(0, 1); friend: Person?; {{rules}} }
            agent Clerk { sum = 0.0; on tick { sum += max(p.wealth for p in Person) } }
            init { create Clerk(); repeat {{Population}} { create Person() at Land.randomEmptyCell() } }
            scenario Year { until 3 }
            """);

        AssertShared(model, isShortOfMemory: false);
    }

    [Theory]
    [InlineData("init { repeat size { create Person() at vector(uniform(0, 30), 5) } }")]
    [InlineData("init { let first = create Person() at spot(); repeat size div 2 { pair(first) } }")]
    [InlineData("init { fill(create Person() at spot()) }")]
    [InlineData("init { repeat size { create Person(friend: pick(Person)) at spot() } }")]
    public void No_process_holds_all_agents_however_init_makes_them(string init)
    {
        var model = new TestModel($$"""
            model Town
            param size = {{Population}}
            layer Land: plane(400, 10)
            agent Person on Land { friend: Person?; near = 0; on tick { near += count(Person within 0.1) } }
            fn spot() = Land.randomPoint()
            fn pair(first: Person) { let one = create Person(friend: first) at spot(); create Person(friend: one) at one }
            fn fill(first: Person) { repeat size div 2 { pair(first) } }
            scenario Year { until 1; {{init}} }
            """);

        AssertShared(model, isShortOfMemory: true);
    }

    [Theory]
    [InlineData("", "for h in House { repeat 20 { h.people.add(create Person(home: h) at h) } }")]
    [InlineData("repeat 20 { create Person(home: self) }", "")]
    public void No_process_holds_all_agents_that_others_bring_forth_at_once(string rule, string init)
    {
        var model = new TestModel($$"""
            model Town
            layer Land: plane(400, 10)
            agent House on Land { people: list<Person>; on tick { {{rule}} } }
            agent Person on Land { home: House; near = count(Person here); on tick { near += 1 } }
            scenario Day { until 1; init { repeat {{Population / 20}} { create House() at Land.randomPoint() }; {{init}} } }
            """);

        AssertShared(model, isShortOfMemory: true);
    }

    [Fact]
    public void No_process_holds_all_agents_that_merge_and_split()
    {
        var model = new TestModel($$"""
            model Parade
            level Fine every 1
            level Coarse every 2
            hierarchy { Fine within Coarse by Join }
            layer Street: plane(4000, 10) in Fine
            layer Town: plane(4000, 10) in Coarse
            agent Person on Street { steps = 0; on tick { steps += 1 } }
            agent Band on Town { on tick { move by vector(1, 0) } }
            aggregation Join into Band {
              take head: Person where now mod 4 == 0
              take rest: Person[2..4] within 6 of head
              remember p { lag = p.position - position }
              split when now mod 4 == 2
              restore p { p.position = position + lag }
            }
            statistic ahead = sum(p.position.x for p in Person)
            statistic bands = births(Band)
            scenario Day { until 5; init { repeat {{Population}} { create Person() at Street.randomPoint() } } }
            """);

        Assert.InRange(AssertShared(model, isShortOfMemory: true).Int("bands"), Population / 3, Population);
    }

    [Fact]
    public void Influences_go_only_to_the_workers_that_own_their_targets()
    {
        static long[] Received(int gifts)
        {
            using var cluster = new LocalCluster(Village, 2, new Setup { Until = 1 }.With("gifts", gifts));
            cluster.Manager.Run();
            return cluster.Received;
        }

        var extra = Received(10).Zip(Received(1), (many, few) => many - few).ToArray();

        // Each of 2,000 people gives 9 more times to about 4 neighbours, and 1 in 400 of those is across the cut.
        const int Letters = Population * 9 * 4 * 2;
        Assert.InRange(extra[0], -100, 100);
        Assert.InRange(extra[1] + extra[2], 100, Letters / 10);
    }

    /// <summary>Four workers have a quarter each, and tables grow in steps of a quarter.</summary>
    private static Simulation AssertShared(TestModel model, bool isShortOfMemory)
    {
        using var cluster = new LocalCluster(model, 4, isShortOfMemory: isShortOfMemory);
        var single = model.Run();

        cluster.Manager.Run();

        Assert.Equal(single.ReadStatistics(), cluster.Manager.ReadStatistics());
        Assert.InRange(PeakRows(cluster.Manager), 1, Population / 10);
        Assert.All(cluster.Workers, worker => Assert.InRange(PeakRows(worker), Population / 5, Population * 6 / 10));
        Assert.Equal(single.ComputeStateHash(), cluster.Manager.ComputeStateHash());
        return single;
    }

    private static int PeakRows(Simulation process) =>
        process.Engine.Tables.Single(table => table.KindNames[0] == "Person").PeakCapacity;
}
