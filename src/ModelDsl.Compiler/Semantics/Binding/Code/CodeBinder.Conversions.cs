using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Conversions, and finding one type for several values.
internal sealed partial class CodeBinder
{
    public BoundExpression Convert(BoundExpression value, MarsType type)
    {
        if (value.IsFaulty() || type == MarsType.Error)
        {
            return new BoundError(value.Span);
        }

        CheckBareNumber(value, (type as RealType)?.Unit);
        if (value.Type == type)
        {
            return value;
        }

        if (!value.Type.ConvertsTo(type))
        {
            return value.Type is OptionalType { Inner: var inner } && inner.ConvertsTo(type)
                ? Convert(Open(value), type)
                : Fail(Mismatch(value, type));
        }

        return (value, type) switch
        {
            (BoundLiteral { Value: null }, _) => new BoundLiteral(value.Span, type, null),
            (BoundLiteral { Value: long whole }, RealType) => new BoundLiteral(value.Span, MarsType.Real, (double)whole),
            ({ Type: not OptionalType }, OptionalType optional) => new BoundConversion(type, Convert(value, optional.Inner)),
            _ => new BoundConversion(type is RealType ? MarsType.Real : type, value),
        };
    }

    private Diagnostic Mismatch(BoundExpression value, MarsType type)
    {
        var (actual, wanted) = (value.Type.Required, type.Required);
        if (actual is VectorType == wanted is VectorType && actual.UnitOf() is { } given && wanted.UnitOf() is { } needed
            && given.Dimension != needed.Dimension)
        {
            return TypeDiagnostics.UnitMismatch(
                value.Span, actual.Described(), wanted.Described(), UnitHint(value, given, needed));
        }

        var hint = (actual, wanted) switch
        {
            (RealType, _) when wanted == MarsType.Int =>
                "To hold fractions, start a field or variable as '0.0' or declare it ': real'. Or use 'round' or 'div'.",
            (_, VectorType) when actual.IsNumber() =>
                "Give it a direction, as in 'randomDirection() * …', 'polar(…, angle)' or 'vector(x, y)'.",
            (CollectionType, EntityType) => "Take one with 'first', 'pick' or 'nearest', or go through them with 'for'.",
            _ when wanted == MarsType.Bool && actual.IsNumber() => "Compare it with something, as in 'x > 0'.",
            _ when wanted == MarsType.Date && actual == MarsType.Int => "Put a date in double quotes: \"2010-03-15\".",
            _ when wanted == MarsType.Date && actual == MarsType.Text =>
                "Declare it as a date, as in 'name: date = \"2010-03-15\"'.",
            (_, RealType real) when real.Unit.Dimension == Dimension.Time && value is BoundLiteral { Value: string text }
                && DateLiteral.Parse(text) is not null => "Give a length of time instead of a date, as in '90 day'.",
            _ when wanted == MarsType.Text && actual.IsScalar() => "Turn it into text with 'text(…)'.",
            (EntityType super, EntityType sub) when sub.Symbol.Extends(super.Symbol) =>
                $"Not every {super.Written()} is a {sub.Written()}.",
            _ => null,
        };
        return TypeDiagnostics.Mismatch(value.Span, value.Type.Described(), type.Described(), hint);
    }

    private string UnitHint(BoundExpression value, Unit given, Unit needed)
    {
        var time = model.Model.Time.Unit.Dimension;
        if (MixesTemperatures(given.Dimension, needed.Dimension))
        {
            return "'K' and 'degC' do not mix, as their zeros differ. Keep to one, also for differences, as in 'W/degC'. "
                + "In kelvins, a temperature 't' is 't * 1 K/degC + 273.15 K'.";
        }

        if (given.Dimension == Dimension.None)
        {
            return value is BoundLiteral && value.Type.AsReal().Unit == Unit.Plain
                && !needed.Name.StartsWith("1/", StringComparison.Ordinal)
                ? $"Give it a unit: write '{NameDiagnostics.Excerpt(value.Span)} {needed.Name}'."
                : $"Give it a unit, for example with '{Scaling(needed)}'.";
        }

        if (time != Dimension.None && given.Dimension.Times(time) == needed.Dimension)
        {
            return "This is a rate. Multiply it by 'dt' to get the change in one step.";
        }

        if (needed.Dimension != Dimension.None)
        {
            return $"There is no way to convert {given.Name} to {needed.Name}.";
        }

        return given.Dimension == Dimension.Time && time == Dimension.None
            ? $"The model's time has no unit. Give it one, as in 'time discrete in {given.Name}', or divide by '1 {given.Name}'."
            : "Divide it by a quantity of the same kind to get a plain number, or declare what should hold it with a unit.";
    }

    /// <summary>Whether the two would be the same if a kelvin were a degree Celsius.</summary>
    private static bool MixesTemperatures(Dimension given, Dimension needed) =>
        given.Times(needed, -1).Powers is [{ Name: "K" } kelvins, { Name: "degC" } degrees]
        && kelvins.Exponent == -degrees.Exponent;

    private static string Scaling(Unit unit) =>
        unit.Name.StartsWith("1/", StringComparison.Ordinal)
            ? $"… per {unit.Name.Substring(2).Replace('/', '*')}"
            : $"… * 1 {unit.Name}";

    /// <summary>The value where it must not be none.</summary>
    private BoundExpression Open(BoundExpression value) =>
        value.Type is OptionalType && !_opensOptionals ? Fail(TypeDiagnostics.Unopened(value.Span)) : Unwrap(value);

    /// <summary>The value for a built-in operation, which accepts an optional.</summary>
    private static BoundExpression Unwrap(BoundExpression value) => value.Type is OptionalType ? new BoundUnwrap(value) : value;

    private BoundExpression ToReal(BoundExpression value) =>
        Convert(Demand(value, value.Type.IsNumber(), "a number"), value.Type.AsReal());

    private BoundExpression Demand(BoundExpression value, bool fits, string wanted, string? hint = null) =>
        fits || value.IsFaulty() ? value : Fail(TypeDiagnostics.Mismatch(value.Span, value.Type.Described(), wanted, hint));

    private BoundExpression BindArgument(ExpressionSyntax syntax, MarsType? type = null) =>
        type is null ? Unwrap(Bind(syntax))
            : type is OptionalType ? BindAs(syntax, type)
            : Convert(Unwrap(Bind(syntax, type)), type);

    /// <summary>Binds those values first that have a type of their own, so that the others can borrow it.</summary>
    private BoundExpression[] BindTogether(
        IReadOnlyList<ExpressionSyntax> written, MarsType? expected, bool allowsNone, BoundExpression? choosesFirst = null)
    {
        var values = new BoundExpression[written.Count];
        MarsType? known = null;
        foreach (var i in Enumerable.Range(0, written.Count).OrderBy(i => DependenceOnContext(written[i])))
        {
            var hint = DependenceOnContext(written[i]) > 0 ? known ?? expected : expected;
            values[i] = Assuming(choosesFirst, i == 0, () => Bind(written[i], allowsNone ? hint?.Optional() : hint?.Required));
            known ??= values[i].Type;
        }

        return values;
    }

    private int DependenceOnContext(ExpressionSyntax syntax) => syntax switch
    {
        NoneSyntax or ListLiteralSyntax { Items.Count: 0 } => 2,
        TextLiteralSyntax => 1,
        NameExpressionSyntax name => model.EnumValuesCalled(name.Name.Text).Count > 1 ? 1 : 0,
        _ => 0,
    };

    /// <summary>The values converted to one type. If there is none, the odd one out is reported and all are faulty.</summary>
    private BoundExpression[] Alike(params BoundExpression[] values)
    {
        // A bare number is the likelier mistake, so it is not the one that sets the type.
        var type = (Array.Find(values, value => value is not BoundLiteral || value.Type.UnitOf() != Unit.Plain) ?? values[0])
            .Type;
        foreach (var value in values)
        {
            type = TypeRules.Common(type, value.Type) ?? Fail(Mismatch(value, type)).Type;
        }

        return [.. values.Select(value => InUnitOf(type, Convert(value, type)))];
    }

    // A literal is held in SI and a widened int has no unit, so both can take the unit that the result is shown in.
    private static BoundExpression InUnitOf(MarsType type, BoundExpression value) =>
        type is RealType && value is BoundLiteral or BoundConversion ? value with { Type = type } : value;
}
