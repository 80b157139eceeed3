using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Arithmetic, and the units of its results.
internal sealed partial class CodeBinder
{
    private BoundExpression BindPer(PerSyntax syntax) => Arithmetic(
        new Operation(syntax.Span, BinaryOperator.Divide, syntax.Unit.Span),
        Open(Bind(syntax.Value)),
        BindQuantity(syntax.Unit.Span, 1, syntax.Unit));

    private BoundExpression Arithmetic(Operation operation, BoundExpression left, BoundExpression right)
    {
        var areNumbers = left.Type.IsNumber() && right.Type.IsNumber();
        switch (operation.Kind)
        {
            case BinaryOperator.Add or BinaryOperator.Subtract when left.Type == MarsType.Date || right.Type == MarsType.Date:
                return DateArithmetic(operation, left, right);
            case BinaryOperator.Add when left.Type == MarsType.Text && right.Type == MarsType.Text:
                return operation.Of(MarsType.Text, left, right);
            case BinaryOperator.Add or BinaryOperator.Subtract when left.Type is VectorType && right.Type is VectorType:
            case BinaryOperator.Add or BinaryOperator.Subtract or BinaryOperator.Div or BinaryOperator.Mod when areNumbers:
                var sides = Alike(left, right);
                return operation.Of(operation.Kind == BinaryOperator.Div ? MarsType.Int : sides[0].Type, sides[0], sides[1]);
            case BinaryOperator.Multiply when left.Type == MarsType.Int && right.Type == MarsType.Int:
                return operation.Of(MarsType.Int, left, right);
            case BinaryOperator.Multiply when left.Type.IsNumber() && right.Type is VectorType:
            case BinaryOperator.Multiply or BinaryOperator.Divide when left.Type.UnitOf() is not null && right.Type.IsNumber():
                return Product(operation, left, right);
            case BinaryOperator.Power when areNumbers:
                return Power(operation, left, right);
            default:
                return BadOperands(operation, left, right);
        }
    }

    private BoundExpression DateArithmetic(Operation operation, BoundExpression left, BoundExpression right)
    {
        var day = new RealType(BuiltInUnits.Find("day")!);
        return (operation.Kind, left.Type == MarsType.Date, right.Type == MarsType.Date) switch
        {
            (BinaryOperator.Subtract, true, true) => operation.Of(day, left, right),
            (_, true, false) when right.Type.IsNumber() => operation.Of(MarsType.Date, left, Convert(right, day)),
            (BinaryOperator.Add, false, true) when left.Type.IsNumber() => operation.Of(MarsType.Date, right, Convert(left, day)),
            _ => BadOperands(operation, left, right),
        };
    }

    private BoundExpression Product(Operation operation, BoundExpression left, BoundExpression right)
    {
        var type = Quantity(
            operation.Span,
            model.Units.Product(left.Type.UnitOf()!, right.Type.UnitOf()!, operation.Kind == BinaryOperator.Divide ? -1 : 1));
        var isVector = left.Type is VectorType || right.Type is VectorType;
        BoundExpression Factor(BoundExpression value) => value.Type is VectorType ? value : ToReal(value);
        return operation.Of(
            isVector && type is RealType component ? new VectorType(component) : type, Factor(left), Factor(right));
    }

    private BoundExpression Power(Operation operation, BoundExpression left, BoundExpression right)
    {
        var exponent = model.Constants.Number(right);
        if (left.Type == MarsType.Int && right.Type == MarsType.Int && exponent is not < 0)
        {
            return operation.Of(MarsType.Int, left, right);
        }

        var (unit, power) = (left.Type.UnitOf()!, Convert(right, MarsType.Real));
        if (unit.Dimension != Dimension.None && model.Constant(power, "The power of a quantity with a unit") is null)
        {
            return new BoundError(operation.Span);
        }

        return operation.Of(Quantity(operation.Span, model.Units.Power(unit, exponent ?? 1)), ToReal(left), power);
    }

    private MarsType Quantity(SourceSpan span, Unit? unit) =>
        unit is null ? Fail(TypeDiagnostics.BadPower(span)).Type : new RealType(unit);
}
