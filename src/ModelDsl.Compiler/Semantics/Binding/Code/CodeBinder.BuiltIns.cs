using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// The built-in functions.
internal sealed partial class CodeBinder
{
    private static readonly Dictionary<string, Func<CodeBinder, Use, MarsType?, BoundExpression>> SpecialFunctions = new()
    {
        ["count"] = (code, use, _) => code.Reduce(use, Reducer.Count),
        ["any"] = (code, use, _) => code.Reduce(use, Reducer.Any),
        ["all"] = (code, use, _) => code.Reduce(use, Reducer.All),
        ["sum"] = (code, use, _) => code.Reduce(use, Reducer.Sum),
        ["mean"] = (code, use, _) => code.Reduce(use, Reducer.Mean),
        ["first"] = (code, use, _) => code.Reduce(use, Reducer.First),
        ["pick"] = (code, use, _) => code.Reduce(use, Reducer.Pick),
        ["nearest"] = (code, use, _) => code.Reduce(use, Reducer.Nearest),
        ["best"] = (code, use, _) => code.Reduce(use, Reducer.Best),
        ["min"] = (code, use, _) => use.Count < 2 ? code.Reduce(use, Reducer.Min) : code.BindExtreme(use, Intrinsic.Min),
        ["max"] = (code, use, _) => use.Count < 2 ? code.Reduce(use, Reducer.Max) : code.BindExtreme(use, Intrinsic.Max),
        ["isEmpty"] = (code, use, _) => code.BindIsEmpty(use),
        ["timeMean"] = (code, use, _) => code.BindOverTime(use, TimeAggregate.Mean),
        ["timeMin"] = (code, use, _) => code.BindOverTime(use, TimeAggregate.Min),
        ["timeMax"] = (code, use, _) => code.BindOverTime(use, TimeAggregate.Max),
        ["births"] = (code, use, _) => code.BindLifeCount(use, Intrinsic.Births),
        ["deaths"] = (code, use, _) => code.BindLifeCount(use, Intrinsic.Deaths),
        ["histogram"] = (code, use, _) =>
            code.Fail(NameDiagnostics.Misplaced(use.Name.Span, "histogram", "as the whole value of a record")),
        ["heatmap"] = (code, use, _) =>
            code.Fail(NameDiagnostics.Misplaced(use.Name.Span, "heatmap", "as the whole value of a record")),
        ["distance"] = (code, use, _) => code.BindSeparation(use, isDistance: true),
        ["offset"] = (code, use, _) => code.BindSeparation(use, isDistance: false),
        ["longitude"] = (code, use, _) => code.BindDegrees(use, Intrinsic.Longitude),
        ["latitude"] = (code, use, _) => code.BindDegrees(use, Intrinsic.Latitude),
        ["exponential"] = (code, use, _) => code.BindExponential(use),
        ["frequency"] = (code, use, expected) => code.BindFrequency(use, expected),
        ["sqrt"] = (code, use, _) => code.WithValues(use, ["x"], values => code.SquareRoot(use.Span, values[0])),
        ["length"] = (code, use, _) => code.WithValues(use, ["value"], values => code.Length(use.Span, values[0])),
        ["text"] = (code, use, _) => code.WithValues(use, ["value"], values => code.ToText(use.Span, values[0])),
        ["dot"] = (code, use, _) => code.WithValues(use, ["a", "b"], values => code.Dot(use.Span, values)),
        ["pow"] = (code, use, _) => code.WithValues(use, ["base", "exponent"], values =>
            code.Arithmetic(new Operation(use.Span, BinaryOperator.Power, use.Name.Span), values[0], values[1])),
    };

    public static IEnumerable<string> BuiltInFunctions => SpecialFunctions.Keys.Concat(Signature.All.Keys);

    private BoundExpression? BindBuiltIn(Use use, MarsType? expected) =>
        SpecialFunctions.TryGetValue(use.Name.Text, out var bind) ? bind(this, use, expected)
        : Signature.All.TryGetValue(use.Name.Text, out var signature)
            ? WithValues(
                use, [.. signature.Parameters.Select(parameter => parameter.Name)], values => Apply(use.Span, signature, values))
        : null;

    private BoundExpression WithValues(Use use, string[] names, Func<BoundExpression[], BoundExpression> build) =>
        Match(use, names)?.Select(argument => BindArgument(argument!)).ToArray() is { } values && !values.Any(TypeRules.IsFaulty)
            ? Checked(build(values))
            : new BoundError(use.Span);

    private BoundIntrinsic Apply(SourceSpan span, Signature signature, BoundExpression[] values)
    {
        var slots = signature.Parameters.Select(parameter => parameter.Slot).ToArray();
        if (signature.Operation is Intrinsic.Sin or Intrinsic.Cos or Intrinsic.Tan or Intrinsic.Polar or Intrinsic.Rotate)
        {
            CheckBareAngle(values[^1]);
        }

        values = [.. values.Select((value, i) => slots[i] switch
        {
            Slot.Int => Convert(value, MarsType.Int),
            Slot.Plain => Convert(value, MarsType.Real),
            Slot.Quantity => ToReal(value),
            Slot.Number => Demand(value, value.Type.IsNumber(), "a number"),
            _ => AsVector(value),
        })];
        var sharing = Enumerable.Range(0, values.Length)
            .Where(i => slots[i] is Slot.Quantity or Slot.Number or Slot.Vector)
            .ToList();
        var alike = sharing.Count == 0 ? [] : Alike([.. sharing.Select(i => values[i])]);
        values = [.. values.Select((value, i) => sharing.Contains(i) ? alike[sharing.IndexOf(i)] : value)];
        var shared = alike.FirstOrDefault()?.Type ?? MarsType.Real;
        var result = signature.Result switch
        {
            Slot.Int => MarsType.Int,
            Slot.Bool => MarsType.Bool,
            Slot.Plain => MarsType.Real,
            Slot.PlainVector => new VectorType(MarsType.Real),
            Slot.Vector when shared is RealType component => new VectorType(component),
            _ => shared,
        };
        CheckDomain(signature, values);
        return new BoundIntrinsic(span, result, signature.Operation, values);
    }

    /// <summary>Rejects constants that no draw can be made from.</summary>
    private void CheckDomain(Signature signature, BoundExpression[] values)
    {
        if (signature.Operation is < Intrinsic.Chance or > Intrinsic.Binomial)
        {
            return;
        }

        var numbers = Array.ConvertAll(values, model.Constants.Number);
        for (var i = 0; i < values.Length; i++)
        {
            var name = signature.Parameters[i].Name;
            var (isOutside, allowed) = name switch
            {
                "p" => (numbers[i] is < 0 or > 1, "from 0 to 1"),
                "sd" or "sigma" or "n" => (numbers[i] < 0, "0 or more"),
                "mean" when signature.Operation == Intrinsic.Poisson => (numbers[i] < 0, "0 or more"),
                "shape" or "scale" or "a" or "b" => (numbers[i] <= 0, "more than 0"),
                "min" when signature.Operation == Intrinsic.Pareto => (numbers[i] <= 0, "more than 0"),
                "max" => (numbers[i] < numbers[0], "at least 'min'"),
                "mode" =>
                    (numbers[0] <= numbers[1] && (numbers[i] < numbers[0] || numbers[i] > numbers[1]), "from 'min' to 'max'"),
                _ => (false, ""),
            };
            model.Require(!isOutside, values[i], $"'{name}' of {signature.Operation.WrittenName()}", allowed);
        }
    }

    private BoundExpression BindExtreme(Use use, Intrinsic operation)
    {
        if (use.Arguments!.FirstOrDefault(argument => argument.Name is not null) is { } named)
        {
            return Fail(NameDiagnostics.UnknownMember(
                named.Name!.Span, $"'{use.Name.Text}'", named.Name.Text, "Its values have no names."));
        }

        var values = BindTogether([.. use.Arguments!.Select(argument => argument.Value)], null, allowsNone: false).Select(Unwrap);
        var alike = Alike([.. values.Select(NumberOrDate)]);
        return Checked(new BoundIntrinsic(use.Span, alike[0].Type, operation, alike));
    }

    private BoundExpression NumberOrDate(BoundExpression value) =>
        Demand(value, value.Type.IsNumber() || value.Type == MarsType.Date, "a number or date");

    private BoundExpression SquareRoot(SourceSpan span, BoundExpression value) => ToReal(value) is { Type: RealType type } real
        ? new BoundIntrinsic(span, Quantity(span, model.Units.Power(type.Unit, 0.5)), Intrinsic.Sqrt, [real])
        : new BoundError(span);

    private BoundIntrinsic Length(SourceSpan span, BoundExpression value) => value.Type switch
    {
        VectorType vector => new BoundIntrinsic(span, vector.Component, Intrinsic.VectorLength, [value]),
        CollectionType => new BoundIntrinsic(span, MarsType.Int, Intrinsic.Length, [value]),
        _ => new BoundIntrinsic(
            span,
            MarsType.Int,
            Intrinsic.TextLength,
            [Demand(value, value.Type == MarsType.Text, "a vector, collection or text")]),
    };

    private BoundIntrinsic ToText(SourceSpan span, BoundExpression value) => new(
        span,
        MarsType.Text,
        Intrinsic.ToText,
        [Demand(value, value.Type.IsScalar() || value.Type is VectorType, "a number, truth value, date, enum value or vector")]);

    private BoundExpression AsVector(BoundExpression value) => Demand(value, value.Type is VectorType, "a vector");

    private BoundExpression Dot(SourceSpan span, BoundExpression[] values) =>
        (AsVector(values[0]).Type, AsVector(values[1]).Type) is (VectorType a, VectorType b)
            ? new BoundIntrinsic(
                span, Quantity(span, model.Units.Product(a.Component.Unit, b.Component.Unit, 1)), Intrinsic.Dot, values)
            : new BoundError(span);

    private BoundExpression BindExponential(Use use)
    {
        var isRate = use.Arguments is [{ Name.Text: "rate" }];
        return WithValues(use, [isRate ? "rate" : "mean"], values =>
        {
            var value = ToReal(values[0]);
            var dimension = value.Type.AsReal().Unit.Dimension;
            if (use.Arguments![0].Name is null && !value.IsFaulty() && dimension != Dimension.Time)
            {
                isRate = dimension.Times(Dimension.Time) == Dimension.None;
                if (!isRate)
                {
                    return Fail(NameDiagnostics.UnnamedArgument(
                        use.Arguments[0].Span, "Write 'mean:' before it for the average value, or 'rate:' for one over that."));
                }
            }

            model.Require(
                model.Constants.Number(value) is not <= 0,
                value,
                $"The {(isRate ? "rate" : "mean")} of exponential",
                "more than 0");
            var one = new BoundLiteral(value.Span, MarsType.Real, 1.0);
            var mean = isRate ? Arithmetic(new Operation(value.Span, BinaryOperator.Divide, value.Span), one, value) : value;
            return new BoundIntrinsic(use.Span, mean.Type, Intrinsic.Exponential, [mean]);
        });
    }

    private BoundExpression BindFrequency(Use use, MarsType? expected)
    {
        var odd = use.Arguments!.FirstOrDefault(argument => argument is not { Name: null, Value: PairSyntax });
        if (odd is not null || use.Count == 0)
        {
            Refuse(use, SpaceDiagnostics.BadQuery(odd?.Span ?? use.Span, "frequency", "frequency(2 -> 0.3, 3 -> 0.7)"));
            return new BoundError(use.Span);
        }

        var pairs = use.Arguments!.Select(argument => (PairSyntax)argument.Value).ToList();
        var values = Alike([.. BindTogether(pairs.ConvertAll(pair => pair.Key), expected, allowsNone: false).Select(Unwrap)]);
        var weights = pairs.ConvertAll(pair => BindArgument(pair.Value, MarsType.Real));
        weights.ForEach(weight => model.Require(model.Constants.Number(weight) is not < 0, weight, "A weight", "0 or more"));
        model.Require(
            !weights.TrueForAll(weight => model.Constants.Number(weight) == 0), weights[0], "At least one weight", "more than 0");
        return Checked(new BoundIntrinsic(
            use.Span, values[0].Type, Intrinsic.Frequency, [.. values.SelectMany((value, i) => new[] { value, weights[i] })]));
    }
}
