using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Processes;

/// <summary>Five systems side by side in one run, each against its exact solution.</summary>
public sealed class QueueingTheoryTests
{
    private static readonly Lazy<Simulation> Run = new(() => new TestModel("""
        model Theory
        time continuous
        object Item

        pool Clerks = 3
        event Call every exponential(rate: 2) { start Answer }
        activity Answer { needs Clerks; takes exponential(rate: 1) }
        statistic callWait = Answer.wait.mean
        statistic callQueue = Answer.meanWaiting
        statistic clerks = Clerks.utilisation
        statistic callRate = Answer.throughput

        pool Lines = 6
        entry Dial(item: Item) { every exponential(rate: 2); to Trunk }
        station Trunk(item: Item) { needs 2 of Lines; buffer 0; takes uniform(0, 2); to HungUp }
        exit HungUp(item: Item)
        statistic trunkLoss = Dial.lost / Dial.arrived
        statistic trunks = Trunk.utilisation

        entry Source(item: Item) { every exponential(rate: 1); to A }
        station A(item: Item) { takes exponential(rate: 2.5); to B with 0.6; to C with 0.3; to Sink }
        station B(item: Item) { servers 2; takes exponential(rate: 1); to A with 0.5; to Sink with 0.5 }
        station C(item: Item) { takes exponential(rate: 1.5); to C with 0.25; to Sink }
        exit Sink(item: Item)
        statistic networkTime = Sink.timeInSystem.mean
        statistic rateA = A.throughput
        statistic rateB = B.throughput
        statistic rateC = C.throughput

        pool Cpu = 1
        tally low: real
        tally high: real
        event Submit every exponential(rate: 0.7) { start Task(if chance(3 / 7) then 1 else 0) }
        activity Task(rank: int) {
          needs Cpu
          priority rank
          preempts
          takes exponential(rate: 1)
          on end { if rank == 1 { high.add(now - requested) } else { low.add(now - requested) } }
        }
        statistic high = high.mean
        statistic low = low.mean

        entry Raw(item: Item) { every exponential(rate: 1); to First }
        station First(item: Item) { buffer 0; takes exponential(rate: 1); to Second }
        station Second(item: Item) { buffer 0; takes exponential(rate: 1); to Made }
        exit Made(item: Item)
        statistic lineRate = Made.throughput
        statistic lineBlocked = timeMean(First.blocked)

        scenario Long { until 200_000; init { schedule Call; schedule Submit } }
        """).Run());

    [Fact]
    public void A_pool_of_three_follows_Erlang_C()
    {
        // With a load of 2 on 3 servers, 4/9 of all callers wait, and the queue drains at the rate 3 - 2.
        Near("callWait", 4.0 / 9, 0.05);
        Near("callQueue", 2 * 4.0 / 9, 0.05);
        Near("clerks", 2.0 / 3, 0.01);
        Near("callRate", 2, 0.01);
    }

    [Fact]
    public void A_station_without_a_buffer_follows_Erlang_B_whatever_the_durations()
    {
        const double Loss = 8.0 / 6 / (1 + 2 + 2 + (8.0 / 6));
        Near("trunkLoss", Loss, 0.02);
        Near("trunks", 2 * (1 - Loss) / 3, 0.01);
    }

    [Fact]
    public void A_network_with_feedback_follows_Jacksons_theorem()
    {
        const double A = 1 / (1 - (0.6 * 0.5)), B = 0.6 * A, C = 0.3 * A / 0.75;
        Near("rateA", A, 0.015);
        Near("rateB", B, 0.015);
        Near("rateC", C, 0.015);

        // The mean numbers in M/M/1, M/M/2 and M/M/1, and Little's law at a rate of 1.
        Near("networkTime", (A / (2.5 - A)) + (B / (1 - (B * B / 4))) + (C / (1.5 - C)), 0.03);
    }

    [Fact]
    public void Preemptive_priorities_give_the_known_times_of_both_classes()
    {
        Near("high", 1 / (1 - 0.3), 0.03);
        Near("low", 1 / ((1 - 0.3) * (1 - 0.7)), 0.05);
    }

    [Fact]
    public void A_line_with_blocking_follows_its_Markov_chain()
    {
        // With equal rates, the balance equations give the states 00, 10, 01, 11 and blocked the weights 2, 3, 2, 1 and 1.
        Near("lineRate", 4.0 / 9, 0.015);
        Near("lineBlocked", 1.0 / 9, 0.03);
    }

    private static void Near(string statistic, double expected, double share) =>
        Assert.InRange(Run.Value.Real(statistic), expected * (1 - share), expected * (1 + share));
}
