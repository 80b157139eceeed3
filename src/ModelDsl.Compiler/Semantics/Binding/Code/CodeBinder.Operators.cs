using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Logic, comparison and absence.
internal sealed partial class CodeBinder
{
    private static BinaryOperator OperatorOf(Syntax.BinaryOperator written) => written switch
    {
        Syntax.BinaryOperator.Or => BinaryOperator.Or,
        Syntax.BinaryOperator.And => BinaryOperator.And,
        Syntax.BinaryOperator.Equal => BinaryOperator.Equal,
        Syntax.BinaryOperator.NotEqual => BinaryOperator.NotEqual,
        Syntax.BinaryOperator.Less => BinaryOperator.Less,
        Syntax.BinaryOperator.LessOrEqual => BinaryOperator.LessOrEqual,
        Syntax.BinaryOperator.Greater => BinaryOperator.Greater,
        Syntax.BinaryOperator.GreaterOrEqual => BinaryOperator.GreaterOrEqual,
        Syntax.BinaryOperator.Add => BinaryOperator.Add,
        Syntax.BinaryOperator.Subtract => BinaryOperator.Subtract,
        Syntax.BinaryOperator.Multiply => BinaryOperator.Multiply,
        Syntax.BinaryOperator.Divide => BinaryOperator.Divide,
        Syntax.BinaryOperator.Div => BinaryOperator.Div,
        Syntax.BinaryOperator.Mod => BinaryOperator.Mod,
        _ => BinaryOperator.Power,
    };

    private BoundExpression BindUnary(UnarySyntax syntax)
    {
        if (syntax.Operator == Syntax.UnaryOperator.Not)
        {
            return Checked(new BoundUnary(syntax.Span, UnaryOperator.Not, BindAs(syntax.Operand, MarsType.Bool)));
        }

        var operand = Open(Bind(syntax.Operand));
        return operand switch
        {
            BoundLiteral { Value: long whole and not long.MinValue } => new BoundLiteral(syntax.Span, operand.Type, -whole),
            BoundLiteral { Value: double real and not 0 } => new BoundLiteral(syntax.Span, operand.Type, -real),
            _ => Checked(new BoundUnary(
                syntax.Span, UnaryOperator.Negate, Demand(operand, operand.Type.UnitOf() is not null, "a number or vector"))),
        };
    }

    private BoundExpression BindBinary(BinarySyntax syntax, MarsType? expected)
    {
        if (syntax.Operator == Syntax.BinaryOperator.Coalesce)
        {
            return BindFallback(syntax, expected);
        }

        var operation = new Operation(syntax.Span, OperatorOf(syntax.Operator), syntax.OperatorSpan);
        if (operation.Kind is BinaryOperator.And or BinaryOperator.Or)
        {
            var left = BindAs(syntax.Left, MarsType.Bool);
            var right = Assuming(left, operation.Kind == BinaryOperator.And, () => BindAs(syntax.Right, MarsType.Bool));
            return operation.Of(MarsType.Bool, left, right);
        }

        var isEquality = operation.Kind is BinaryOperator.Equal or BinaryOperator.NotEqual;
        var sides = operation.Kind == BinaryOperator.Add
            ? [Bind(syntax.Left), Bind(syntax.Right)]
            : BindTogether([syntax.Left, syntax.Right], null, allowsNone: isEquality);
        return isEquality ? Equality(operation, sides[0], sides[1])
            : operation.Kind >= BinaryOperator.Less ? Comparison(operation, Open(sides[0]), Open(sides[1]))
            : Arithmetic(operation, Open(sides[0]), Open(sides[1]));
    }

    private BoundExpression Equality(Operation operation, BoundExpression left, BoundExpression right)
    {
        if (left is BoundLiteral { Value: null } || right is BoundLiteral { Value: null })
        {
            var sides = Alike(AsOptional(left), AsOptional(right));
            return left.Type.IsComparable() || (left.Type is OptionalType && right.Type is OptionalType)
                ? operation.Of(MarsType.Bool, sides[0], sides[1])
                : BadOperands(operation, left, right);
        }

        return left.Type.IsComparable() ? Compare(operation, left, right) : BadOperands(operation, left, right);
    }

    /// <summary>The value as an optional that is none when something inside it is absent.</summary>
    private BoundExpression AsOptional(BoundExpression value)
    {
        if (value.IsFaulty() || value.Type is OptionalType)
        {
            return value;
        }

        var optional = Convert(value, value.Type.Optional());
        if (!value.CanBeAbsent())
        {
            model.Report(TypeDiagnostics.NeverAbsent(value.Span, "comparison with none"));
            return optional;
        }

        return value is BoundLocal or BoundField
            ? optional
            : new BoundFallback(value.Span, optional, new BoundLiteral(value.Span, optional.Type, null));
    }

    private BoundExpression Comparison(Operation operation, BoundExpression left, BoundExpression right) =>
        left.Type.IsOrdered() ? Compare(operation, left, right) : BadOperands(operation, left, right);

    private BoundExpression Compare(Operation operation, BoundExpression left, BoundExpression right)
    {
        var areNumbers = left.Type.Required.IsNumber() && right.Type.Required.IsNumber();
        return (areNumbers || TypeRules.Common(left.Type, right.Type) is not null)
            && Alike(left, right) is [var first, var second]
            ? operation.Of(MarsType.Bool, first, second)
            : BadOperands(operation, left, right);
    }

    private BoundError BadOperands(Operation operation, BoundExpression left, BoundExpression right)
    {
        if (left.IsFaulty() || right.IsFaulty())
        {
            return new BoundError(operation.Span);
        }

        var hint = operation.Kind switch
        {
            BinaryOperator.Add when left.Type == MarsType.Text || right.Type == MarsType.Text =>
                "Turn the other side into text with 'text(…)'.",
            _ when left.Type is OptionalType { Inner: CollectionType } => "Open it with 'if let x = … { }'.",
            BinaryOperator.Add when left.Type is ListType or QueueType => "Use '.add(…)' to append an item.",
            BinaryOperator.Multiply when left.Type is VectorType && right.Type is VectorType =>
                "For the scalar product, use 'dot(a, b)'.",
            _ when left.Type is VectorType || right.Type is VectorType =>
                "Use 'length(v)', 'v.x' or 'v.y' to get a number from a vector.",
            _ => null,
        };
        return Fail(TypeDiagnostics.BadOperands(
            operation.Symbol, operation.Symbol.Text, left.Type.Described(), right.Type.Described(), hint));
    }

    /// <summary>Binds the value of <c>if let</c> or the left side of <c>??</c>, without its <c>?</c>.</summary>
    private BoundExpression BindOpened(ExpressionSyntax syntax, string construct)
    {
        var value = Opening(true, () => Bind(syntax));
        if (!value.IsFaulty() && !value.CanBeAbsent())
        {
            model.Report(TypeDiagnostics.NeverAbsent(value.Span, construct));
        }

        return Unwrap(value.Type is EntityType ? Convert(value, value.Type.Optional()) : value);
    }

    private BoundExpression BindFallback(BinarySyntax syntax, MarsType? expected)
    {
        var left = BindOpened(syntax.Left, "??");
        var hint = DependenceOnContext(syntax.Right) > 0 || expected is null ? left.Type : expected;
        var right = Bind(syntax.Right, hint.Optional());
        var sides = Alike(left, right);
        return left.CanBeAbsent() ? Checked(new BoundFallback(syntax.Span, sides[0], sides[1])) : sides[0];
    }

    private BoundExpression BindConditional(ConditionalSyntax syntax, MarsType? expected)
    {
        var condition = BindAs(syntax.Condition, MarsType.Bool);
        var sides = Alike(BindTogether([syntax.Then, syntax.Else], expected, allowsNone: true, condition));
        return Checked(new BoundConditional(syntax.Span, condition, sides[0], sides[1]));
    }

    private BoundExpression BindTypeTest(TypeTestSyntax syntax)
    {
        var value = Bind(syntax.Value);
        if (model.Lookup<EntitySymbol>(syntax.Type, "agent, object or event type") is not { } tested)
        {
            return new BoundError(syntax.Span);
        }

        var isRelated = value.Type.Required is EntityType { Symbol: var actual } && actual.Root == tested.Root;
        return Checked(new BoundTypeTest(
            syntax.Span, Demand(value, isRelated, $"something that can be {new EntityType(tested).Described()}"), tested));
    }

    /// <param name="Symbol">Where the operator is written.</param>
    private sealed record Operation(SourceSpan Span, BinaryOperator Kind, SourceSpan Symbol)
    {
        public BoundExpression Of(MarsType type, BoundExpression left, BoundExpression right) =>
            Checked(new BoundBinary(Span, type, Kind, left, right));
    }
}
