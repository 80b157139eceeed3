using ModelDsl.Compiler;
using ModelDsl.Compiler.Semantics;
using ModelDsl.Studio.Analysis;
using ModelDsl.Studio.Hosting;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Models;

namespace ModelDsl.Studio.Runs;

/// <summary>What is left out is as the model says. This is also stored, so members can only be added.</summary>
internal sealed record RunRequest
{
    public string? Name { get; init; }

    public string? Scenario { get; init; }

    /// <summary>The experiment to run in place of a scenario.</summary>
    public string? Experiment { get; init; }

    /// <summary>Parameters. A plain number is in the parameter's unit.</summary>
    public Dictionary<string, string>? Values { get; init; }

    public string? Start { get; init; }

    public string? Until { get; init; }

    public double[]? Area { get; init; }

    public long? Seed { get; init; }

    public int? Replications { get; init; }

    public int? Threads { get; init; }

    public int? Workers { get; init; }

    public bool FullDetail { get; init; }

    public bool StartPaused { get; init; }
}

/// <param name="Texts">The model with the request's period, area and values written into its scenarios.</param>
/// <param name="Paths">The data files and folders that it names, from the project's folder.</param>
/// <param name="Scenario">Null for an experiment.</param>
internal sealed record RunPlan(
    string Model, string? Scenario, List<SourceText> Texts, List<string> Arguments, List<string> Paths, bool MayHaveIndex,
    bool UsesCSharp);

/// <summary>Checks a request against the model. Only names that the model declares and numbers reach the command.</summary>
internal sealed record PlanQuestion(List<SourceText> Texts, RunRequest Request) : Question<RunPlan>
{
    private const int MostReplications = 10_000;

    public override RunPlan Answer()
    {
        if (Request is { Scenario: not null, Experiment: not null })
        {
            throw ApiException.Invalid("Name a scenario or an experiment, not both. An experiment has its own scenarios.");
        }

        var compilation = Texts.Compile();
        var model = compilation.Model;
        var experiment = Request.Experiment is null ? null : Find(model.Experiments, Request.Experiment, "experiment");
        var scenarios = experiment?.Scenarios
            ?? [Request.Scenario is null ? model.Scenarios[0] : Find(model.Scenarios, Request.Scenario, "scenario")];
        var inputs = scenarios.SelectMany(scenario => ModelInputs.Of(model, scenario)).ToList();
        DataBinding?[] files =
        [
            .. inputs.Select(input => input.Data), .. scenarios.Select(scenario => scenario.AreaFile),
            experiment?.Observations?.File,
        ];
        var paths = new DataPaths(compilation);
        return new(
            model.Name,
            experiment is null ? scenarios[0].Name : null,
            Edited(compilation, scenarios, isExperiment: experiment is not null),
            [.. experiment is null ? ForRun(scenarios[0]) : ForExperiment(compilation, experiment), .. Settings()],
            [.. files.OfType<DataBinding>().Select(file => paths.Resolved(ModelInputs.PathOf(file)))],
            inputs.Exists(input => input.Kind == LayerKind.Raster
                && Data.Tables.Table.Extensions.Contains(Path.GetExtension(ModelInputs.PathOf(input.Data)).ToLowerInvariant())),
            model.Externs.Any());
    }

    private static T Find<T>(List<T> known, string name, string kind)
        where T : Symbol => known.Find(symbol => symbol.Name == name)
            ?? throw ApiException.Invalid($"The model has no {kind} '{name}'.");

    private static string[] Count(string option, int? count, int most) => count switch
    {
        null => [],
        _ when count >= 1 && count <= most => [$"--{option}", Literals.Plain(count)],
        _ => throw ApiException.Invalid($"The number of {option} must be from 1 to {most}."),
    };

    // With them in its text, the frozen model is all that someone needs to make the run again.
    private List<SourceText> Edited(Compilation compilation, List<ScenarioSymbol> scenarios, bool isExperiment)
    {
        var texts = Texts;
        var edit = new ScenarioEdit(
            "", Start: Request.Start, Area: Request.Area, Until: isExperiment ? null : Request.Until,
            Values: isExperiment || Request.Values is { Count: 0 } ? null : Request.Values);
        foreach (var scenario in edit == new ScenarioEdit("") ? [] : scenarios)
        {
            texts = ScenarioEditor.With(texts, ScenarioEditor.Apply(compilation, edit with { Name = scenario.Name }).File);
            try
            {
                compilation = texts.Compile();
            }
            catch (ApiException refusal) when (refusal.Problem.Diagnostics is [var first, ..])
            {
                throw ApiException.Invalid($"{first.Message} {first.Hint}".TrimEnd());
            }
        }

        return texts;
    }

    private List<string> ForRun(ScenarioSymbol scenario) =>
    [
        "run", ".", "--scenario", scenario.Name,
        .. Count("replications", Request.Replications is 1 ? null : Request.Replications, MostReplications),
        .. Request.FullDetail ? ["--full-detail"] : Array.Empty<string>(),
    ];

    // An experiment's own clauses win over its scenarios', and only the command wins over them.
    private List<string> ForExperiment(Compilation model, ExperimentSymbol experiment)
    {
        if (Request.FullDetail || Request.Replications > 1)
        {
            throw ApiException.Invalid("An experiment has its own replications and level of detail.");
        }

        List<string> arguments = ["experiment", ".", experiment.Name];
        if (!string.IsNullOrWhiteSpace(Request.Until))
        {
            arguments.AddRange(["--until", Literals.Until(model, Request.Until)]);
        }

        foreach (var (name, value) in Request.Values ?? [])
        {
            arguments.AddRange(experiment.Factors.Exists(factor => factor.Parameter.Name == name)
                ? throw ApiException.Invalid($"The experiment varies {name}, so it cannot be set.")
                : ["--set", $"{name}={Literals.Setting(model, name, value)}"]);
        }

        return arguments;
    }

    private string[] Settings() =>
    [
        $"--seed={Literals.Plain(Request.Seed ?? 1)}",
        .. Count("threads", Request.Threads, StudioOptions.MostThreads),
        .. Count("workers", Request.Workers is 0 ? null : Request.Workers, StudioOptions.MostWorkers),
    ];
}
