using ModelDsl.CompilerServices;

namespace ModelDsl.Experiments;

/// <summary>Makes runs in this process. Several threads may share one.</summary>
internal sealed class LocalRunner(
    Func<SimulationOptions, Simulation> create, SimulationOptions options, RunRecipe recipe) : IRunner
{
    public Simulation Create(RunRequest run)
    {
        var simulation = create(options with { Scenario = run.Scenario, Seed = run.Seed, Threads = run.Threads });
        foreach (var (name, value) in recipe.Factors.Zip(run.Values))
        {
            simulation.SetParameter(name, value);
        }

        return simulation;
    }

    public RunOutcome Run(RunRequest run, CancellationToken cancellation)
    {
        using var spool = run.SpoolPath is { } path ? new RecordSpool(path, recipe.Records) : null;
        try
        {
            var simulation = Create(run);
            var series = recipe.Series.Select(target => new SeriesReader(target)).ToList();
            series.ForEach(simulation.Observe);
            spool?.Follow(simulation);
            Replication.Start(simulation, cancellation);
            PassWarmUp(simulation, cancellation);
            simulation.Run(cancellation);
            var measured = recipe.Measures.Select(name => NumberOf(simulation.ReadStatistic(name).Value)).ToList();
            spool?.Complete();
            return new([.. measured, .. series.SelectMany(reader => reader.Values)]);
        }
        catch (Exception fault) when (!(fault is OperationCanceledException && cancellation.IsCancellationRequested)
            && spool?.HasFailed != true)
        {
            return new([], fault is SimulationException ? fault.Message : $"{fault.GetType().Name}: {fault.Message}");
        }
    }

    /// <summary>NaN for what is not a finite number or a truth value.</summary>
    public static double NumberOf(object? value) => value switch
    {
        long whole => whole,
        double real when double.IsFinite(real) => real,
        bool flag => flag ? 1 : 0,
        _ => double.NaN,
    };

    private void PassWarmUp(Simulation simulation, CancellationToken cancellation)
    {
        if (recipe.Warmup is > 0 and var warmup)
        {
            simulation.RunUntil(warmup, cancellation);
            if (simulation.IsFinished)
            {
                var clock = simulation.Engine.Clock;
                throw new SettingsException($"The run ends at time {clock.Describe(clock.Granules)}, within its warm-up.");
            }

            WarmUp.End(simulation.Engine);
        }
    }
}
