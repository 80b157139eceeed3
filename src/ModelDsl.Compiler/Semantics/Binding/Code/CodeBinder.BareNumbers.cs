using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

// Angles and percentages have no dimension, so the types cannot tell 90 from 90 deg, or 5 from 5 percent.
internal sealed partial class CodeBinder
{
    private void CheckBareNumber(BoundExpression value, Unit? wanted)
    {
        if (wanted?.Name == "deg")
        {
            CheckBareAngle(value);
        }
        else if (wanted?.Name == "percent" && BareSize(value) > 1)
        {
            WarnOfBareNumber(value, wanted);
        }
    }

    private void CheckBareAngle(BoundExpression value)
    {
        if (value is BoundIntrinsic { Operation: Intrinsic.Longitude or Intrinsic.Latitude })
        {
            model.Report(TypeDiagnostics.BareNumber.At(
                value.Span,
                "This is a plain number of degrees, which is taken as radians here.",
                "Multiply it by '1 deg'."));
        }
        else if (BareSize(value) > 6.3)
        {
            // A little more than one turn, so that 2π may be rounded up.
            WarnOfBareNumber(value, BuiltInUnits.Find("deg")!);
        }
    }

    private double BareSize(BoundExpression value) =>
        value is BoundLiteral && value.Type.UnitOf() == Unit.Plain ? Math.Abs(model.Constants.Number(value) ?? 0) : 0;

    private void WarnOfBareNumber(BoundExpression value, Unit unit)
    {
        var (written, actual) = (NameDiagnostics.Excerpt(value.Span), model.Constants.Number(value)!.Value);
        model.Report(TypeDiagnostics.BareNumber.At(
            value.Span,
            $"Without a unit, {written} is {Wording.Shown(actual, new RealType(unit))}.",
            $"Write '{written} {unit.Name}' if that is meant."));
    }
}
