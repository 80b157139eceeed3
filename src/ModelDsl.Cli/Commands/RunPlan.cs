using ModelDsl.Cli.Loading;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Commands;

/// <summary>A loaded model with the settings of a command.</summary>
/// <param name="Replications">Null unless the command names a number.</param>
internal sealed record RunPlan(
    LoadedModel Model, SimulationOptions Options, IReadOnlyDictionary<string, object> Parameters, int? Replications)
{
    public string Scenario => Options.Scenario ?? Model.Info.Scenarios[0];

    public Simulation Create(SimulationOptions options)
    {
        var simulation = Model.Create(options);
        foreach (var (name, value) in Parameters)
        {
            simulation.SetParameter(name, value);
        }

        return simulation;
    }

    /// <summary>Throws now what a run would refuse only after it had touched the results of an earlier one.</summary>
    public void Rehearse()
    {
        if (Options.Until is null && Model.OpenScenarios.Contains(Scenario))
        {
            // This stops short of 'init'. A fault on the way is left for the run itself to report.
            var simulation = Create(Options with { OnWarning = null });
            RunOutput.Attempt(simulation.CheckData);
            if (simulation.Engine.Stepper.HasClocks)
            {
                Replication.Start(simulation, CancellationToken.None);
            }
        }

        if (Parameters.Count > 0)
        {
            Create(Options).GetParameter(Parameters.Keys.First());
        }
    }
}
