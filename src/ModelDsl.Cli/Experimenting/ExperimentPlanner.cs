using ModelDsl.Compiler.Semantics;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Experimenting;

/// <summary>Turns a checked experiment into a plan, which knows nothing of the compiler.</summary>
internal static class ExperimentPlanner
{
    /// <param name="name">Null for the model's first.</param>
    public static ExperimentSymbol Find(ModelSymbol model, string? name)
    {
        var names = model.Experiments.ConvertAll(experiment => experiment.Name);
        if (names.Count == 0)
        {
            throw new ModelException(
                $"error: {model.Name} has no experiment. Add a block such as:\n"
                + $"  experiment Base of {model.Scenarios[0].Name} {{ replications 30 }}");
        }

        return model.Experiments.Find(experiment => name is null || experiment.Name == name.Normalize())
            ?? throw new UsageException(
            $"{model.Name} has no experiment '{name}'.{Suggestion.For(name!, names)} It has {string.Join(", ", names)}.");
    }

    public static ExperimentPlan Plan(ExperimentSymbol experiment, long seed) => new(
        experiment.Name,
        experiment.Scenarios.ConvertAll(scenario => scenario.Name),
        experiment.Measures.ConvertAll(measure =>
            new Measure(measure.Statistic.Name, measure.Statistic.Label, UnitOf(measure.Statistic.Type), measure.Within)))
    {
        Label = experiment.Label,
        Design = Enum.Parse<Design>(experiment.Design.ToString()),
        Size = (int)experiment.Size,
        Levels = experiment.Levels,
        Factors = experiment.Factors.ConvertAll(factor =>
            new Factor(factor.Parameter.Name, UnitOf(factor.Parameter.Type), factor.Values, factor.Low, factor.High)
            {
                IsWhole = factor.Parameter.Type == MarsType.Int,
            }),
        Records = experiment.Records.ConvertAll(record => record.Name),
        Seed = seed,
        LeastReplications = (int)experiment.LeastReplications,
        MostReplications = (int)experiment.MostReplications,
        Precision = experiment.Precision,
        Confidence = experiment.Confidence,
        Warmup = experiment.Warmup,
    };

    public static string? NameOf(Unit unit) => unit.Name.Length > 0 ? unit.Name : null;

    private static string? UnitOf(MarsType type) => NameOf(type.Required.AsReal().Unit);
}
