using System.CommandLine;
using System.Runtime.CompilerServices;
using ModelDsl.Cli.Loading;
using ModelDsl.Cli.Reports;
using ModelDsl.CompilerServices;

namespace ModelDsl.Cli.Commands;

internal sealed class CheckCommand : MarsCommand
{
    private readonly Argument<string> _path;
    private readonly Option<string> _data;
    private readonly Option<string> _scenario;

    public CheckCommand()
        : base("check", "Find the mistakes in models, and in their data, without running them.")
    {
        _path = AddPath();
        _data = AddOption("--data", "DIR", "Also read the data files in this folder, and compare them with the scenario.");
        _scenario = AddOption("--scenario", "NAME", "Also check this scenario's data. Default with --data: the first.");
    }

    public override ExitCode Execute(ParseResult parsed, Surroundings surroundings)
    {
        var terminal = surroundings.Terminal;
        var sources = ModelFiles.Find(parsed.GetValue(_path)!);
        var options = new SimulationOptions { DataDirectory = DataFolder(parsed, _data), Scenario = parsed.GetValue(_scenario) };
        var unreadable = sources.FindAll(source => source.Fault is not null);
        unreadable.ForEach(source => terminal.Print(source.Fault + "\n"));

        // A model that lacks one of its files would only show errors that follow from that.
        var incomplete = unreadable.Select(source => ModelLine.NameIn(source.Text)).OfType<string>().ToHashSet();
        var models = CheckedModel.All(sources.Where(source => source.Fault is null))
            .FindAll(model => !incomplete.Contains(model.Name));
        if (options.Scenario is { } scenario && unreadable.Count == 0 && models.TrueForAll(model => model.Errors == 0))
        {
            var owner = models is [var only] ? only.Name : "The folder";
            SimulatingCommand.KnownScenario(scenario, owner, [.. models.SelectMany(ScenariosOf).Distinct()]);
        }

        var errors = unreadable.Count;
        foreach (var model in models)
        {
            errors += Check(model, options, surroundings);
        }

        return errors == 0 ? ExitCode.Done : ExitCode.Failed;
    }

    private static IEnumerable<string> ScenariosOf(CheckedModel model) =>
        model.Compilation.Model.Scenarios.Select(scenario => scenario.Name);

    /// <returns>The number of errors.</returns>
    private static int Check(CheckedModel model, SimulationOptions options, Surroundings surroundings)
    {
        var (terminal, errors, warnings) = (surroundings.Terminal, model.Errors, model.Warnings);
        if (errors + warnings > 0)
        {
            terminal.Print(model.Report + "\n");
        }

        foreach (var finding in CheckCSharp(model))
        {
            terminal.Print(finding.Text + "\n");
            (errors, warnings) = finding.IsError ? (errors + 1, warnings) : (errors, warnings + 1);
        }

        if (errors == 0 && (options.Scenario is { } name ? ScenariosOf(model).Contains(name) : options.DataDirectory is not null))
        {
            try
            {
                terminal.Print(ReadData(model, options with { OnWarning = _ => warnings++ }, surroundings));
            }
            catch (Exception fault) when (fault is SimulationException or ModelException)
            {
                terminal.Print(Failure.Of(fault).Message + "\n");
                errors++;
            }
        }

        var found = errors == 0 ? "no errors" : Display.Counted(errors, "error");
        terminal.Print($"{model.Name}: {found}{(warnings == 0 ? "" : ", " + Display.Counted(warnings, "warning"))}.");
        return errors;
    }

    private static List<CSharpFinding> CheckCSharp(CheckedModel model)
    {
        var csharp = model.Compilation.CanEmit ? ModelFiles.Beside(model.Sources, ".cs").ConvertAll(ModelSource.Read) : [];
        try
        {
            return csharp.Exists(source => source.Text.Contains("partial", StringComparison.Ordinal))
                ? CSharpBackend.Check(model, csharp, isWhole: ModelFiles.Beside(model.Sources, ".csproj").Count == 0)
                : [];
        }
        catch (ModelException unreadable)
        {
            return [new CSharpFinding(unreadable.Message, IsError: true)];
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string ReadData(CheckedModel model, SimulationOptions options, Surroundings surroundings)
    {
        var loader = new ModelLoader { Cache = surroundings.Cache };
        var simulation = loader.Load(model.Sources, ModelFiles.FindCSharp(model.Sources)).Create(options);
        simulation.CheckData();
        return simulation.Engine.Data is DataSession { Report.Inputs.Count: > 0 } session
            ? $"The data of the scenario {simulation.Scenario}:\n{session.Report.ToText()}"
            : $"The scenario {simulation.Scenario} reads no data.";
    }
}
