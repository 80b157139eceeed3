using ModelDsl.Language.Tests.Spreading;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Processes;

public sealed class MessageTests
{
    private static readonly TestModel Post = new("""
        model Post
        time discrete
        var log = ""
        fn note(what: text) { log = log + what + "@" + text(now) + " " }

        message Ping(n: int) from Person
        message Alarm priority 1
        event Storm(strength: int) { note("storm") }
        event Gale extends Storm { note("gale") }
        event Visit(host: Person, guests: list<Person>)
        event Later(person: Person, delay: int) { start person.bell after delay }
        event Hush(person: Person) { cancel person.bell }

        agent Person {
          name: text
          limit = 0
          beats = 0

          on receive Ping {
            note(name + text(n))
            if n > 0 { send Ping(n - 1) to sender after 2 }
          }
          on receive Alarm { note("alarm " + name); die }
          on perceive Storm where strength > limit { note("wet " + name) }
          on perceive Visit of host { note("host " + name) }
          timer bell { note("bell " + text(bell == none)) }
          timer pulse every if beats < 2 then 3 else none { beats += 1; note("pulse") }
        }

        agent Child extends Person {
          on receive Ping where n == 0 { note("child") }
          on perceive Visit of guests { note("guest " + name) }
        }

        object Siren { on receive Alarm { note("siren") } }

        statistic log = log
        statistic underWay = count(p in Ping where p.receiver != none)

        scenario Rally {
          init { send Ping(2) from (create Child(name: "a")) to (create Person(name: "b")) after 1 }
        }
        scenario Dead {
          init {
            let a = create Person(name: "a")
            send Ping(0) from a to a at 2
            send Alarm to a at 2
            start a.bell after 5
            send Alarm to (create Siren()) at 2
          }
        }
        scenario Broadcast {
          init {
            let a = create Person(name: "a", limit: 3)
            let b = create Person(name: "b", limit: 2)
            send Ping(0) from a to p in Person where p.limit > 0 after p.limit
            send Ping(0) from a to [b, a] at 5
            send Alarm to Person at 6
          }
        }
        scenario Weather {
          init {
            let a = create Person(name: "a", limit: 5)
            let b = create Child(name: "b")
            create Child(name: "c")
            schedule Storm(1) at 1
            schedule Gale(9) at 2
            schedule Visit(a, [a, b]) at 3
          }
        }
        scenario Timers {
          init {
            let a = create Person(name: "a")
            start a.bell after 2
            start a.pulse at 1
            schedule Later(a, 4) at 1
            schedule Later(a, 4) at 6
            schedule Hush(a) at 8
          }
        }
        """);

    private static readonly TestModel Town = new("""
        model Town
        time continuous in min
        layer Streets: plane(100 m, 100 m, wrap: true)
        pool Desks = 2
        message Rumour(weight: real) from Walker
        var sent = 0
        var asked = 0

        activity Complaint(walker: Walker) { needs Desks; takes exponential(mean: 1 min); on end { walker.heard = 0 } }

        agent Walker on Streets {
          heard = 0.0
          received = 0
          rests = 0

          on every 1 min {
            move by randomDirection() * 3 m
            if let other = nearest(Walker within 10 m) {
              send Rumour(uniform(0, 1)) to other after uniform(0 min, 3 min)
              sent += 1
            }
            if chance(0.2) { start rest after 2.5 min }
            if chance(0.01) { start Complaint(self); asked += 1 }
          }
          on receive Rumour { heard = heard / 2 + weight + sender.heard / 4; received += 1 }
          timer rest { rests += 1 }
        }

        statistic sent = sent
        statistic accounted = sum(w.received for w in Walker) + count(Rumour)
        statistic rests = sum(w.rests for w in Walker)
        statistic asked = asked
        statistic served = Complaint.completed + Complaint.waiting + Complaint.running
        scenario Hour { until 1 h; init { repeat 200 { create Walker() at Streets.randomPoint() } } }
        """);

    private static readonly TestModel Flock = new("""
        model Flock
        time discrete
        level Fine every 1
        level Coarse every 1
        hierarchy { Fine within Coarse by Gather }
        layer Near: plane(10, 10) in Fine
        layer Far: plane(10, 10) in Coarse
        message Call from Bird

        agent Bird on Near {
          isCalled = false
          on receive Call { isCalled = true }
        }
        agent Swarm on Far

        aggregation Gather into Swarm {
          take head: Bird where not head.isCalled
          take tail: Bird where not tail.isCalled
          merge { position = vector(1, 1) }
          remember b { lag = b.position - position }
          split when false
          restore b { b.position = position + lag }
        }

        statistic swarms = count(Swarm)
        statistic called = count(b in Bird where b.isCalled)
        scenario Run {
          until 10
          init {
            let a = create Bird() at vector(1, 1)
            create Bird() at vector(1, 1)
            send Call from a to a at 5
          }
        }
        """);

    [Theory]
    [InlineData("Rally", "b2@1 a1@3 b0@5")]
    [InlineData("Dead", "alarm a@2 siren@2")]
    [InlineData("Broadcast", "b0@2 a0@3 b0@5 a0@5 alarm a@6 alarm b@6")]
    [InlineData("Weather", "storm@1 wet b@1 wet c@1 storm@2 gale@2 wet a@2 wet b@2 wet c@2 host a@3 guest b@3")]
    [InlineData("Timers", "pulse@1 pulse@4 bell true@5 pulse@7")]
    public void Agents_react_in_the_documented_order(string scenario, string expected) =>
        Assert.Equal(expected, Post.Run(scenario).Text("log").TrimEnd());

    [Fact]
    public void Messages_under_way_can_be_queried() =>
        Assert.Equal(3, Post.Run(new Setup { Scenario = "Broadcast", Until = 2 }).Int("underWay"));

    [Fact]
    public void Ticking_agents_send_and_start_with_one_result_on_any_number_of_threads()
    {
        var run = Town.RunEveryWay();
        Assert.True(run.Int("sent") > 10_000 && run.Int("rests") > 1000 && run.Int("asked") > 50);
        Assert.Equal((run.Int("sent"), run.Int("asked")), (run.Int("accounted"), run.Int("served")));
    }

    [Fact]
    public void Workers_give_the_result_of_one_process()
    {
        using var cluster = new LocalCluster(Town, 2);
        cluster.Manager.Run();
        Assert.Equal(Town.Run().ComputeStateHash(), cluster.Manager.ComputeStateHash());
    }

    [Fact]
    public void A_message_to_a_member_splits_its_aggregate()
    {
        var (before, after) = (Flock.Run(new Setup { Until = 4 }), Flock.Run());
        Assert.Equal((1, 0, 1), (before.Int("swarms"), after.Int("swarms"), after.Int("called")));
    }
}
