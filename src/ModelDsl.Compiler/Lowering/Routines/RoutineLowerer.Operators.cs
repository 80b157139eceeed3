using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class RoutineLowerer
{
    private static Code Numbers(string operation, params Code[] arguments) => Code.Invoke("Numbers." + operation, arguments);

    private static string Symbol(BinaryOperator operation) => operation switch
    {
        BinaryOperator.Add => "+",
        BinaryOperator.Subtract => "-",
        BinaryOperator.Multiply => "*",
        BinaryOperator.Divide => "/",
        BinaryOperator.Equal => "==",
        BinaryOperator.NotEqual => "!=",
        BinaryOperator.Less => "<",
        BinaryOperator.LessOrEqual => "<=",
        BinaryOperator.Greater => ">",
        BinaryOperator.GreaterOrEqual => ">=",
        BinaryOperator.And => "&&",
        _ => "||",
    };

    private Code Unary(BoundUnary unary) =>
        unary.Operator == UnaryOperator.Not ? !Value(unary.Operand) : Negated(Value(unary.Operand), unary.Type, unary);

    private Code Negated(Code value, MarsType type, BoundNode node) => value switch
    {
        ConstantCode { Value: long whole and > long.MinValue } => -whole,
        _ when type == MarsType.Int => Numbers("Negate", value, Site(node)),
        _ => new UnaryCode("-", value),
    };

    private Code Binary(BoundBinary binary)
    {
        if (binary.Operator is BinaryOperator.And or BinaryOperator.Or)
        {
            return Logical(binary);
        }

        if (CompareWithoutRoot(binary) is { } comparison)
        {
            return comparison;
        }

        var operands = Values([binary.Left, binary.Right]);
        return binary.Operator >= BinaryOperator.Equal
            ? Compare(binary, operands[0], operands[1])
            : Arithmetic(binary.Operator, operands[0], binary.Left.Type, operands[1], binary.Right.Type, binary.Type, binary);
    }

    private Code Logical(BoundBinary binary)
    {
        var (left, right) = (Value(binary.Left), Code.Null);
        var steps = Nested(() => right = Value(binary.Right));
        if (steps.Count == 0)
        {
            return left.Is(Symbol(binary.Operator), right);
        }

        var result = Variable("holds", "bool", left);
        steps.AddRange(Nested(() => Assign(result, right)));
        Add(new IfStep(binary.Operator == BinaryOperator.And ? result : !result, steps, []));
        return Settled(result);
    }

    private Code Compare(BoundBinary binary, Code left, Code right)
    {
        var (type, symbol) = (binary.Left.Type.Required, Symbol(binary.Operator));
        if (type is CollectionType)
        {
            return Code.Invoke("object.Equals", left, right).Is(symbol, true);
        }

        if (type is EntityType && Layout.TableOf(type) is { IsMortal: true } table)
        {
            // The dead all equal none. Where one side is alive, the other can only match by being alive too.
            var isPlain = IsPresent(binary.Left) || IsPresent(binary.Right);
            return isPlain
                ? left.Is(symbol, right)
                : table.Table.Call("OrNone", left).Is(symbol, table.Table.Call("OrNone", right));
        }

        var isOrder = binary.Operator is not (BinaryOperator.Equal or BinaryOperator.NotEqual);
        return isOrder && type == MarsType.Text
            ? Code.Invoke("string.CompareOrdinal", left, right).Is(symbol, 0)
            : left.Is(symbol, right);
    }

    private Code Arithmetic(
        BinaryOperator operation, Code left, MarsType leftType, Code right, MarsType rightType, MarsType result, BoundNode node)
    {
        if (leftType == MarsType.Text)
        {
            return Code.Invoke("Texts.Join", left, right, Site(node));
        }

        if (leftType == MarsType.Date)
        {
            return rightType == MarsType.Date
                ? Code.Invoke("Dates.Between", left, right)
                : Code.Invoke("Dates.Add", left, operation == BinaryOperator.Add ? right : new UnaryCode("-", right), Site(node));
        }

        if (rightType == MarsType.Date)
        {
            return Code.Invoke("Dates.Add", right, Keep(left), Site(node));
        }

        return operation switch
        {
            BinaryOperator.Power when right is ConstantCode { Value: 2.0 } && Keep(left) is var side => side * side,
            BinaryOperator.Divide when right is ConstantCode { Value: double and not 0.0 } => left / right,
            BinaryOperator.Add or BinaryOperator.Subtract or BinaryOperator.Multiply when result != MarsType.Int =>
                left.Is(Symbol(operation), right),
            _ => Numbers(operation.ToString(), left, right, Site(node)),
        };
    }
}
