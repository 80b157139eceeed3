using System.Diagnostics;
using ModelDsl.Cli.Cluster;
using ModelDsl.Cli.Terminals;
using ModelDsl.Cluster.Tests.Support;
using ModelDsl.Spreading;

namespace ModelDsl.Cluster.Tests;

/// <summary>This process manages real worker processes. They take seconds to start, so the tests share them.</summary>
public sealed class LocalWorkerTests(LocalWorkerTests.Pools pools) : IClassFixture<LocalWorkerTests.Pools>
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Two_workers_three_workers_and_a_resume_on_others_give_the_state_of_one_process(int index)
    {
        var sample = Sample.All[index];
        var onTwo = sample.Create(pools.Two);
        var saved = sample.SaveHalfway(onTwo);

        Assert.Equal([1, 2], onTwo.SpreadReport.Where(worker => worker.BytesSent > 0).Select(worker => worker.Rank));
        Assert.Equal(sample.HashInOneProcess, Sample.Finish(onTwo));
        Assert.Equal(sample.HashInOneProcess, Sample.Finish(sample.Create(pools.Three)));
        Assert.Equal(sample.HashInOneProcess, sample.HashFrom(saved, pools.Three));
        Assert.Equal(sample.HashInOneProcess, sample.HashFrom(saved, pool: null));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_killed_worker_is_named_and_replaced_and_the_run_goes_on_to_the_same_state(int index)
    {
        var sample = Sample.All[index];
        var simulation = sample.Create(pools.Two);
        var saved = sample.SaveHalfway(simulation);
        simulation.RunUntil(sample.HalfTime + 2);
        var victim = pools.Two.Members[index % 2];
        using var process = Process.GetProcessById(victim.ProcessId);

        process.Kill();

        Assert.StartsWith($"{victim} has ended", Assert.Throws<PeerLostException>(() => simulation.Run()).Message);
        Assert.Equal(sample.HashInOneProcess, sample.HashFrom(saved, pools.Two));
        Assert.Equal(2, pools.Two.Members.Count(member => member != victim));
    }

    [LinuxFact]
    public void A_frozen_worker_is_named_ended_and_replaced()
    {
        var sample = Sample.Flocking;
        var simulation = sample.Create(pools.Three);
        var saved = sample.SaveHalfway(simulation);
        var victim = pools.Three.Members[1];

        Processes.Signal("STOP", victim.ProcessId);

        Assert.Matches($@"^Worker {victim.Number} .*frozen", Assert.Throws<PeerLostException>(() => simulation.Run()).Message);
        Processes.WaitUntil(() => Processes.HasEnded(victim.ProcessId));
        Assert.Equal(sample.HashInOneProcess, sample.HashFrom(saved, pools.Three));
    }

    [Fact]
    public void A_rule_that_fails_or_never_ends_on_a_worker_is_reported_with_its_line_and_costs_no_worker()
    {
        using var folder = new TempFolder();
        var faulty = new Sample(
            folder.Write("faulty.mars", """
                model Faulty
                param spins = false
                layer Land: plane(100, 100)
                agent Ant on Land {
                  mass = 1
                  on tick {
                    while spins and self.id == 4000 { }
                    if now == 3 and self.id == 4000 { mass = mass mod (mass - 1) }
                  }
                }
                scenario Hill { init { repeat 5000 { create Ant() at Land.randomPoint() } } }
                """),
            until: 10);
        var members = pools.Two.Members;
        Assert.Equal(8, Assert.Throws<RunException>(() => faulty.Create(pools.Two).Run()).Line);

        var plan = faulty.Plan with { Parameters = new Dictionary<string, object> { ["spins"] = true } };
        var stuck = plan.Create(plan.Options);
        pools.Two.Spread(stuck, plan, CancellationToken.None);
        stuck.Start();
        using var soon = new CancellationTokenSource(TimeSpan.FromSeconds(0.2));
        var fault = Assert.Throws<RunException>(() => stuck.Run(soon.Token));

        Assert.EndsWith("faulty.mars(7,5): interrupted in this loop, which had not ended (Ant 4000, at time 0)", fault.Message);
        Assert.IsType<OperationCanceledException>(fault.InnerException);
        Assert.Equal(Sample.Flocking.HashInOneProcess, Sample.Finish(Sample.Flocking.Create(pools.Two)));
        Assert.Equal(members, pools.Two.Members);
    }

    public sealed class Pools : IDisposable
    {
        private readonly Lazy<WorkerPool> _two = new(() => Start(2));
        private readonly Lazy<WorkerPool> _three = new(() => Start(3));

        internal WorkerPool Two => _two.Value;

        internal WorkerPool Three => _three.Value;

        public void Dispose()
        {
            foreach (var pool in new[] { _two, _three }.Where(pool => pool.IsValueCreated))
            {
                pool.Value.Dispose();
            }
        }

        private static WorkerPool Start(int workers) =>
            WorkerPool.Start(new WorkerSettings(workers), new Terminal(TextWriter.Null, TextWriter.Null), CancellationToken.None);
    }
}
