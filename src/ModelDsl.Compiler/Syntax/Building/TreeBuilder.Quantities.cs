using System.Globalization;
using Antlr4.Runtime;
using ModelDsl.Compiler.Diagnostics;
using static ModelDsl.Compiler.Syntax.MarsParser;

namespace ModelDsl.Compiler.Syntax;

internal sealed partial class TreeBuilder
{
    private ExpressionSyntax Number(NumberContext number)
    {
        var (span, digits) = (Span(number), number.Start.Text.Replace("_", ""));
        if (number.unit() is null && digits.All(char.IsDigit))
        {
            if (long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
            {
                return new IntegerLiteralSyntax(span, whole);
            }

            reporter.Report(SyntaxDiagnostics.WholeNumberTooLarge(span));
            return new ErrorExpressionSyntax(span);
        }

        var isZero = digits.TakeWhile(digit => digit is not ('e' or 'E')).All(digit => digit is '0' or '.');
        if (!double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            || double.IsInfinity(value)
            || (value == 0 && !isZero))
        {
            reporter.Report(SyntaxDiagnostics.RealOutOfRange(Span(number.Start)));
            return new ErrorExpressionSyntax(span);
        }

        if (number.unit() is null)
        {
            return new RealLiteralSyntax(span, value);
        }

        return Unit(number.unit()) is { } unit ? new QuantityLiteralSyntax(span, value, unit) : new ErrorExpressionSyntax(span);
    }

    private UnitSyntax? OptionalUnit(UnitTypeContext? unit) => unit is null ? null : Unit(unit);

    /// <summary>Reads a unit after a number or as a type, whose tokens differ only in spacing. Null after an error.</summary>
    private UnitSyntax? Unit(ParserRuleContext unit)
    {
        var index = unit.Start.TokenIndex;
        if (tokens[index].Type == NUMBER && tokens[index].Text != "1")
        {
            reporter.Report(SyntaxDiagnostics.NumberInUnit(tokens[index].Span));
            return null;
        }

        var factors = new List<UnitFactorSyntax>();
        for (index += tokens[index].Type == NUMBER ? 2 : 0; index <= unit.Stop.TokenIndex; index += 2)
        {
            var name = tokens[index];
            var exponent = tokens[index - 1].Type is OVER or UNIT_OVER ? -1 : 1;
            if (index < unit.Stop.TokenIndex && tokens[index + 1].Type is POWER or UNIT_POWER)
            {
                var isNegative = tokens[index + 2].Type == MINUS;
                index += isNegative ? 3 : 2;
                if (!int.TryParse(tokens[index].Text, NumberStyles.None, CultureInfo.InvariantCulture, out var power)
                    || power > SyntaxLimits.UnitExponent)
                {
                    reporter.Report(SyntaxDiagnostics.WrongExponent(tokens[index].Span));
                    return null;
                }

                exponent *= isNegative ? -power : power;
            }

            factors.Add(new(name.Span.To(tokens[index].Span), name.ToName(), exponent));
        }

        if (factors.Count > SyntaxLimits.UnitFactors)
        {
            reporter.Report(SyntaxDiagnostics.UnitTooLong(Span(unit)));
            return null;
        }

        return new(Span(unit), factors);
    }

    private TypeSyntax? Annotation(AnnotationContext? annotation) => Optional(annotation?.type());

    private TypeSyntax? Optional(TypeContext? type) => type is null ? null : Type(type);

    private TypeSyntax Type(TypeContext type) => Nested(
        type,
        _ => type.QUESTION() is null ? RequiredType(type) : new OptionalTypeSyntax(Span(type), RequiredType(type)),
        span => new ErrorTypeSyntax(span));

    private TypeSyntax RequiredType(TypeContext type)
    {
        var span = Span(type.Start).To(tokens[type.Stop.TokenIndex - (type.QUESTION() is null ? 0 : 1)].Span);
        return type.unitType() switch
        {
            null when type.DOT() is not null => new PartTypeSyntax(span, Name(type.name(0)), Name(type.name(1))),
            null => new NamedTypeSyntax(span, Name(type.name(0)), [.. type.type().Select(Type)]),
            { ChildCount: 1 } single => new NamedTypeSyntax(span, Name(single.name(0)), []),
            var product => Unit(product) is { } unit ? new UnitTypeSyntax(span, unit) : new ErrorTypeSyntax(span),
        };
    }
}
