using ModelDsl.Cli;
using ModelDsl.CompilerServices;
using ModelDsl.Studio.Analysis;

namespace ModelDsl.Studio.DataSets;

internal sealed record CheckedInput(
    string Name, string Path, string Summary, IReadOnlyList<string> Warnings, IReadOnlyList<string> Notes);

internal sealed record DataCheck(List<string> Errors, List<CheckedInput> Inputs);

/// <summary>The check of <c>mars check --data</c>, on the model in the question's folder.</summary>
internal sealed record DataCheckQuestion(string Scenario) : Question<DataCheck>
{
    public override DataCheck Answer()
    {
        Simulation? simulation = null;
        var errors = new List<string>();
        try
        {
            simulation =
                CompileQuestion.Load().Create(new SimulationOptions { Scenario = Scenario, Threads = 1, OnWarning = _ => { } });
            simulation.CheckData();
        }
        catch (Exception fault) when (fault is SimulationException or ModelException)
        {
            errors.Add(Failure.Of(fault).Cause);
        }

        var inputs = (simulation?.Engine.Data as DataSession)?.Report.Inputs ?? [];
        return new(errors, [.. inputs.Select(input =>
            new CheckedInput(input.Name, input.Path, input.Summary, input.Warnings, input.Notes))]);
    }
}
