using System.Diagnostics;

namespace ModelDsl.Experiments;

/// <summary>Follows replications from their own threads, several of which may call at once.</summary>
internal interface IRunListener
{
    /// <summary>The simulation has not started yet.</summary>
    void Created(Simulation simulation);

    /// <summary>Called however the run went.</summary>
    void Ended(Simulation simulation, RunResult result);
}

/// <summary>Takes one simulation from its start to its statistics. Faults become part of the result.</summary>
internal sealed class Replication
{
    public IReadOnlyList<IRunListener> Listeners { get; init; } = [];

    /// <summary>The hash reads the whole state, so it is worked out only on request.</summary>
    public bool HashesState { get; init; }

    /// <summary>Takes a started simulation to its end, perhaps with pauses.</summary>
    public Action<Simulation, CancellationToken> Advance { get; init; } =
        (simulation, cancellation) => simulation.Run(cancellation);

    /// <summary>Whether a run that went this way is made again, with a new simulation.</summary>
    public Func<RunResult, bool> Retries { get; init; } = _ => false;

    /// <summary>Starts a simulation, and refuses one that could never finish.</summary>
    public static void Start(Simulation simulation, CancellationToken cancellation)
    {
        simulation.Start(cancellation);
        if (simulation.EndTime is null && simulation.Engine.Stepper.HasClocks)
        {
            var example = $"\"100 {simulation.Info.TimeUnit}".TrimEnd() + "\"";
            throw new SettingsException(
                $"The scenario {simulation.Scenario} has no end, and the model would step forever. "
                + $"Give one, as in --until {example}, or write 'until' in the scenario.");
        }
    }

    /// <param name="started">Called between the setup and the run, outside both timings.</param>
    public RunResult Run(long seed, Func<Simulation> create, Action? started, CancellationToken cancellation)
    {
        var result = RunOnce(seed, create, started, cancellation);
        while (Retries(result))
        {
            result = RunOnce(seed, create, started, cancellation);
        }

        return result;
    }

    private RunResult RunOnce(long seed, Func<Simulation> create, Action? started, CancellationToken cancellation)
    {
        var result = new RunResult(seed);
        Simulation? simulation = null;
        var watch = Stopwatch.StartNew();
        Attempt(() =>
        {
            simulation = create();
            foreach (var listener in Listeners)
            {
                listener.Created(simulation);
            }

            Start(simulation, cancellation);
            result = result with { HasStarted = true };
        });
        result = result with { SetupSeconds = watch.Elapsed.TotalSeconds };
        if (simulation is null)
        {
            return result;
        }

        if (result.HasStarted)
        {
            started?.Invoke();
            watch.Restart();
            Attempt(() => Advance(simulation, cancellation));
            result = result with { RunSeconds = watch.Elapsed.TotalSeconds, EndTime = simulation.Time };
        }

        if (result.HasStarted && result.Fault is null)
        {
            // One statistic that cannot be worked out must not cost the others.
            var statistics = new List<Statistic>();
            foreach (var statistic in simulation.Info.Statistics)
            {
                Attempt(() => statistics.Add(simulation.ReadStatistic(statistic.Name)));
            }

            Attempt(() => result = result with
            {
                Statistics = statistics,
                StateHash = HashesState ? simulation.ComputeStateHash() : null,
            });
        }

        foreach (var listener in Listeners)
        {
            Attempt(() => listener.Ended(simulation, result));
        }

        return result;

        void Attempt(Action step)
        {
            try
            {
                step();
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                result = result with { WasInterrupted = true };
            }
            catch (Exception fault)
            {
                result = result with { Fault = result.Fault ?? fault };
            }
        }
    }
}
