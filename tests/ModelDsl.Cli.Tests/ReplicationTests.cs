using System.Collections.Concurrent;
using ModelDsl.Cli.Loading;
using ModelDsl.Cli.Terminals;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Tests;

public sealed class ReplicationTests
{
    private static readonly LoadedModel Counter = new ModelLoader().LoadPath(Workspace.ModelPath("counter"));

    [Theory]
    [InlineData(long.MaxValue, 2)]
    [InlineData(1, 4)]
    public void Threads_are_split_among_lanes_only_if_memory_allows(long budget, int threadsOfSecond)
    {
        var threads = new ConcurrentDictionary<long, int>();
        var set = new ReplicationSet(Create, new SimulationOptions { Threads = 4 }, count: 2) { MemoryBudget = budget };

        Assert.Equal([1, 2], set.Run(CancellationToken.None).Where(run => run.IsComplete).Select(run => run.Seed));
        Assert.Equal(threadsOfSecond, threads[2]);

        Simulation Create(SimulationOptions options)
        {
            threads[options.Seed] = options.Threads;
            return Counter.Create(options);
        }
    }

    [Fact]
    public void The_bar_shows_how_far_a_run_is_and_lets_messages_through()
    {
        using var screen = new StringWriter();
        var shared = TextWriter.Synchronized(screen);
        var terminal = new Terminal(TextWriter.Null, shared) { DrawsProgress = true };
        var (progress, simulation) = (new RunProgress(1), Counter.Create());
        progress.Created(simulation);
        simulation.RunUntil(4);

        using (new ProgressBar(terminal, progress))
        {
            SpinWait.SpinUntil(() => Shown().Contains('%') || Shown().Contains("warning"), TimeSpan.FromMinutes(1));
            terminal.Tell("a [message]");
        }

        Assert.Matches("Time 4 h.* 40%", Shown());
        Assert.Contains("a [message]", Shown());

        string Shown()
        {
            lock (shared)
            {
                return screen.ToString();
            }
        }
    }
}
