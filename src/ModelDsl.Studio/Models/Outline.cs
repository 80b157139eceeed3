using ModelDsl.Compiler;
using ModelDsl.Compiler.Semantics;
using ModelDsl.Studio.Analysis;

namespace ModelDsl.Studio.Models;

/// <summary>What the forms for mapping and for runs are made from.</summary>
internal sealed record Outline(
    string Name, string? Documentation, string? TimeUnit, bool HasMap, bool HasAggregations, List<ParameterView> Parameters,
    List<ScenarioView> Scenarios, List<ExperimentView> Experiments);

/// <summary>Numbers are in <paramref name="Unit"/>.</summary>
internal sealed record ParameterView(
    string Name, string? Documentation, string Kind, string? Unit, string Value, double? Min, double? Max, List<string>? Choices);

/// <param name="Values">The parameters whose value differs from their default.</param>
internal sealed record ScenarioView(
    string Name, string? Label, string? Extends, string? Start, string? Until, IReadOnlyList<double>? Area,
    Dictionary<string, string> Values, List<InputView> Inputs);

/// <summary>A layer or a loaded type, with the file that it has in a scenario.</summary>
/// <param name="File">From the project's folder.</param>
internal sealed record InputView(
    string Name, string Kind, string File, Dictionary<string, string> Options, List<FieldView> Fields);

/// <param name="Column">Null if it is found by its name.</param>
/// <param name="Inherited">What holds if the scenario itself names no column.</param>
internal sealed record FieldView(
    string Name, string Type, string? Unit, bool IsRequired, string? Column, string? ColumnUnit, FieldMapping? Inherited);

internal sealed record ExperimentView(string Name, string? Label, List<string> Scenarios, List<string> Varied);

internal sealed record OutlineQuestion(List<SourceText> Texts) : Question<Outline>
{
    public override Outline Answer()
    {
        var compilation = Texts.Compile();
        var model = compilation.Model;
        var bases =
            ScenarioEditor.Declared(compilation).ToDictionary(written => written.Name.Text, written => written.Base?.Text);
        var defaults = new ConstantEvaluator(parameter => parameter.Default);
        return new(
            model.Name,
            model.Doc,
            NameOf(model.Time.Unit),
            model.Layers.Exists(layer => layer.Kind == LayerKind.Geo),
            model.Aggregations.Count > 0,
            [.. model.Parameters.Where(parameter => parameter.IsSettable)
                .OrderBy(parameter => parameter.Span.File.Path, StringComparer.Ordinal).ThenBy(parameter => parameter.Span.Start)
                .Select(parameter => View(parameter, defaults))],
            model.Scenarios.ConvertAll(scenario => View(compilation, scenario, bases.GetValueOrDefault(scenario.Name), defaults)),
            model.Experiments.ConvertAll(experiment => new ExperimentView(
                experiment.Name,
                experiment.Label,
                experiment.Scenarios.ConvertAll(scenario => scenario.Name),
                experiment.Factors.ConvertAll(factor => factor.Parameter.Name))));
    }

    private static string? NameOf(Unit? unit) => unit is { Name.Length: > 0 } ? unit.Name : null;

    private static ParameterView View(ParameterSymbol parameter, ConstantEvaluator values) => new(
        parameter.Name,
        parameter.Doc,
        parameter.Type switch { RealType => "real", EnumType => "enum", var other => other.Written() },
        NameOf(parameter.Type.UnitOf()),
        Shown(parameter.Default, parameter.Type, values),
        Literals.InUnit(values.Number(parameter.Min), parameter.Type),
        Literals.InUnit(values.Number(parameter.Max), parameter.Type),
        (parameter.Type as EnumType)?.Symbol.Values.ConvertAll(value => value.Name));

    private static ScenarioView View(
        Compilation compilation, ScenarioSymbol scenario, string? inherited, ConstantEvaluator defaults)
    {
        var (model, paths) = (compilation.Model, new DataPaths(compilation));
        var beneath = ModelInputs.Of(model, scenario, model.Scenarios.Find(other => other.Name == inherited));
        var inputs = ModelInputs.Of(model, scenario).Zip(beneath, (input, before) => View(input, before.Data, paths));
        BoundExpression ValueOf(ParameterSymbol parameter) => scenario.Settings.GetValueOrDefault(parameter, parameter.Default);
        var values = new ConstantEvaluator(ValueOf);
        bool Differs(ParameterSymbol parameter) =>
            scenario.Settings.ContainsKey(parameter) || !Equals(values.Parameter(parameter), defaults.Parameter(parameter));
        return new(
            scenario.Name,
            scenario.Label,
            inherited,
            scenario.Start is { } start ? Literals.Plain(start) : null,
            scenario.Until is not { } until ? null
            : Literals.InUnit(values.Number(until), until.Type) is { } end ? Literals.Quantity(end, until.Type.UnitOf())
            : until.Span.Text,
            scenario.AreaBox,
            model.Parameters.Where(parameter => parameter.IsSettable && Differs(parameter))
                .ToDictionary(parameter => parameter.Name, parameter => Shown(ValueOf(parameter), parameter.Type, values)),
            [.. inputs.DistinctBy(input => input.Name)]);
    }

    private static InputView View(ModelInput input, DataBinding inherited, DataPaths paths)
    {
        var data = input.Data;
        List<FieldView> fields =
        [
            .. data.Columns.Zip(inherited.Columns, (column, before) => new FieldView(
                column.Field.Name,
                column.Field.Type.Written(),
                NameOf(column.Field.Type.UnitOf()),
                column.Fallback is null && !column.Field.Type.StartsEmpty()
                    && (input.Loaded?.DefaultOf(column.Field) ?? column.Field.Default) is null,
                column.Column,
                NameOf(column.Unit),
                Mapping(before.Field.Name, before.Column, before.Unit))),
        ];
        if (input.HasPosition && !fields.Exists(field => field.Name is "x" or "y"))
        {
            fields.Add(new("x", "position", null, false, data.XColumn, null, Mapping("x", inherited.XColumn)));
            fields.Add(new("y", "position", null, false, data.YColumn, null, Mapping("y", inherited.YColumn)));
        }

        var options = data.Options.ToDictionary(option => option.Key, option => Literals.Plain(option.Value));
        var file = paths.InProject(ModelInputs.PathOf(data));
        return new(input.Name, input.Kind?.Word() ?? "load", file, options, fields);
    }

    private static FieldMapping? Mapping(string field, string? column, Unit? unit = null) =>
        column is null ? null : new(field, column, NameOf(unit));

    private static string Shown(BoundExpression expression, MarsType type, ConstantEvaluator values) =>
        values.Evaluate(expression) switch
        {
            null => expression.Span.Text,
            double si => Literals.Plain(Literals.InUnit(si, type)!),
            var value => Literals.Plain(value),
        };
}
