using System.Globalization;
using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;

namespace ModelDsl.Compiler.Semantics;

// The parameters that an experiment sets and varies.
internal sealed partial class ModelBinder
{
    /// <summary>A constant as a host gives it. Fifteen digits drop the noise of the way through SI.</summary>
    private static object ForHost(object value, MarsType type) => value switch
    {
        double si when type.AsReal().Unit is { IsScaled: true } unit => Rounded(si * unit.Denominator / unit.Numerator, 15),
        EnumValueSymbol named => named.Name,
        _ => value,
    };

    private static double Rounded(double value, int digits) => Math.Abs(value) > 1e308
        ? value
        : double.Parse(value.ToString("G" + digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double AsDouble(object number) => number is long whole ? whole : (double)number;

    /// <summary>Knows the parameters as the scenario has them, except those that the experiment changes.</summary>
    private static ConstantEvaluator EvaluatorFor(ScenarioSymbol scenario, ExperimentSyntax syntax) => new(parameter =>
        ChangedBy(syntax).Any(name => name.Text == parameter.Name) ? null
        : scenario.Settings.TryGetValue(parameter, out var set) ? set
        : parameter.Default);

    private static IEnumerable<NameSyntax> ChangedBy(ExperimentSyntax syntax) => syntax.Factors.Select(vary => vary.Parameter)
        .Concat(syntax.Settings.Select(setting => setting.Name))
        .OrderBy(name => name.Span.Start);

    /// <returns>The number of points in a factorial design.</returns>
    private double BindFactors(ExperimentSymbol experiment, ExperimentSyntax syntax, bool isDesignKnown)
    {
        var parameters = Distinct(ChangedBy(syntax), name => name).ToDictionary(
            name => name, name => Lookup<ParameterSymbol>(name, "parameter", parameter => parameter.IsSettable));
        var evaluators = experiment.Scenarios.ConvertAll(scenario => EvaluatorFor(scenario, syntax));
        foreach (var setting in syntax.Settings)
        {
            if (Found(setting.Name) is { } parameter && AllowedValue(parameter, setting.Value, evaluators) is { } value)
            {
                experiment.Settings[parameter] = ForHost(value, parameter.Type);
            }
        }

        var points = 1.0;
        foreach (var vary in syntax.Factors)
        {
            if (Found(vary.Parameter) is { } parameter)
            {
                var design = isDesignKnown ? experiment.Design : ExperimentDesign.Hypercube;
                var (factor, count) = BindFactor(parameter, vary, design, evaluators);
                experiment.Factors.AddRange(factor is null ? [] : [factor]);
                points *= count;
            }
        }

        return points;

        ParameterSymbol? Found(NameSyntax name) =>
            parameters.TryGetValue(name, out var parameter) && parameter?.Type != MarsType.Error ? parameter : null;
    }

    private object? AllowedValue(ParameterSymbol parameter, ExpressionSyntax syntax, List<ConstantEvaluator> evaluators)
    {
        var written = new CodeBinder(this).BindAs(syntax, parameter.Type);
        var value = Constant(written, "A value in an experiment");
        foreach (var evaluator in evaluators)
        {
            if (value is IComparable given
                && evaluator.Evaluate(parameter.Min) is IComparable min && evaluator.Evaluate(parameter.Max) is IComparable max
                && !Require(
                    !Exceeds(min, given) && !Exceeds(given, max),
                    written,
                    $"'{parameter.Name}'",
                    $"from {Wording.Shown(min, parameter.Type)} to {Wording.Shown(max, parameter.Type)}"))
            {
                return null;
            }
        }

        return value;
    }

    private (ExperimentFactor? Factor, double Count) BindFactor(
        ParameterSymbol parameter, VarySyntax vary, ExperimentDesign design, List<ConstantEvaluator> evaluators)
    {
        var (name, type) = (parameter.Name, parameter.Type);
        if (type.IsNumber() && vary.Values is RangeSyntax or null)
        {
            var (low, high) = vary.Values is RangeSyntax range
                ? (AllowedValue(parameter, range.Low, evaluators), AllowedValue(parameter, range.High, evaluators))
                : (Constants.Evaluate(parameter.Min), Constants.Evaluate(parameter.Max));
            return low is not null && high is not null ? BindRangeFactor(parameter, vary, design, low, high)
                : vary.Values is null ? NoFactor(ExperimentDiagnostics.NoValues(
                    vary.Span, $"'{name}' has no fixed range of its own to vary in.", $"Give one: 'vary {name} in low..high'."))
                : default;
        }

        List<object?>? values = vary.Values switch
        {
            ListLiteralSyntax list => [.. list.Items.Select(item => AllowedValue(parameter, item, evaluators))],
            null when type == MarsType.Bool => [false, true],
            null when type is EnumType named => [.. named.Symbol.Values],
            _ => null,
        };
        var span = vary.Values?.Span ?? vary.Span;
        var form = $"Write 'vary {name} in [first, second]'" + (type.IsNumber() ? $" or 'vary {name} in low..high'." : ".");
        return values switch
        {
            null when vary.Values is ErrorExpressionSyntax => default,
            null => NoFactor(ExperimentDiagnostics.BadFactor(
                span, $"'{name}' needs a list of values{(type.IsNumber() ? " or a range" : "")}.", form)),
            [] => NoFactor(ExperimentDiagnostics.NoValues(span, "This list is empty.", form)),
            _ when values.Contains(null) => default,
            _ when vary.Step is { } step => NoFactor(ExperimentDiagnostics.Clash(step.Span, "'step'", "a list", "Remove it.")),
            _ when values.Distinct().Count() < values.Count =>
                NoFactor(ExperimentDiagnostics.BadFactor(span, "This list has a value twice.", "Remove one of the two.")),
            _ => ListedFactor(parameter, vary, design, values.Count, index => ForHost(values[index]!, type)),
        };
    }

    private (ExperimentFactor? Factor, double Count) BindRangeFactor(
        ParameterSymbol parameter, VarySyntax vary, ExperimentDesign design, object first, object last)
    {
        var (span, type) = (vary.Values?.Span ?? vary.Span, parameter.Type);
        var (low, high) = (AsDouble(ForHost(first, type)), AsDouble(ForHost(last, type)));
        if (low > high)
        {
            return NoFactor(ExperimentDiagnostics.NoValues(
                span, $"This range is empty: {Wording.Shown(first, type)} is above {Wording.Shown(last, type)}.",
                "Swap its ends."));
        }

        if (double.IsInfinity(high - low) || (type == MarsType.Int && Math.Max(-low, high) > 1e15))
        {
            return NoFactor(ExperimentDiagnostics.BadFactor(span, "The ends of this range are too large.", "List the values."));
        }

        if (vary.Step is null && design != ExperimentDesign.Factorial)
        {
            return low < high ? (new(parameter, null, low, high), 1) : NoFactor(OneValue(vary));
        }

        if (vary.Step is null && type != MarsType.Int)
        {
            var (from, to) = (Wording.Shown(first, type), Wording.Shown(last, type));
            var quarter = Wording.Shown(((double)last - (double)first) / 4, type);
            return NoFactor(ExperimentDiagnostics.BadFactor(
                span,
                "A sweep over a range of reals needs a step.",
                $"Write 'in {from}..{to} step {quarter}', or sample the range with 'design hypercube(20)'."));
        }

        var size = vary.Step is null ? 1
            : type == MarsType.Int ? WholeFrom(1, vary.Step, "The step")
            : RealWhere(value => value > 0, vary.Step, type, "The step", "more than 0");
        return size is not { } step
            ? default
            : ListedFactor(parameter, vary, design, Math.Floor(((high - low) / step) + 1e-9) + 1, At);

        // Rounding makes 0.1 + 0.2 the 0.3 that was meant.
        object At(int index) => (low + (index * step)) switch
        {
            var value when type == MarsType.Int => (long)value,
            var value => (object)Math.Max(low, Math.Min(high, Math.Abs(value) < step * 1e-9 ? 0 : Rounded(value, 14))),
        };
    }

    private (ExperimentFactor? Factor, double Count) ListedFactor(
        ParameterSymbol parameter, VarySyntax vary, ExperimentDesign design, double count, Func<int, object> valueAt)
    {
        var span = vary.Step?.Span ?? vary.Values?.Span ?? vary.Span;
        return design switch
        {
            ExperimentDesign.Calibration => NoFactor(ExperimentDiagnostics.Clash(
                span, "A fixed set of values", "'calibrate'", "A calibration searches ranges of numbers, without 'step'.")),
            not ExperimentDesign.Factorial when count < 2 => NoFactor(OneValue(vary)),

            // The size of the whole design is reported in its place.
            ExperimentDesign.Factorial when count > ExperimentSymbol.MostRuns => (null, count),
            _ when count > ExperimentSymbol.MostRuns =>
                NoFactor(ExperimentDiagnostics.BadFactor(span, "This step gives too many values.", "Leave out 'step'.")),
            _ => (new(parameter, [.. Enumerable.Range(0, (int)count).Select(valueAt)]), count),
        };
    }

    private static Diagnostic OneValue(VarySyntax vary) => ExperimentDiagnostics.BadFactor(
        vary.Values?.Span ?? vary.Span, "This gives only one value.", $"Give more, or write 'set {vary.Parameter.Text} = …'.");

    private (ExperimentFactor? Factor, double Count) NoFactor(Diagnostic diagnostic)
    {
        Report(diagnostic);
        return default;
    }
}
