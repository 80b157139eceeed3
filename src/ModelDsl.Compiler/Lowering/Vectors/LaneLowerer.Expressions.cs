using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class LaneLowerer
{
    // Both sides of every branch are worked out, so a large rule is better off with its branches.
    private const int MostNodes = 300;
    private const int DeepestCall = 8;

    private int _nodes;
    private int _calls;

    /// <param name="active">The lanes in which the plain rule would get here, and so could fail here.</param>
    private Code Value(BoundExpression expression, Code active) => expression switch
    {
        _ when !_isPossible || !FitsLanes(expression.Type) || ++_nodes > MostNodes => Impossible(),
        BoundLocal local => _lanes[local.Local],
        BoundField { Target: BoundSelf } field => Own(field.Field),
        _ when IsUniform(expression) => Uniform(expression),
        BoundConversion { Type: RealType, Operand: var whole } when whole.Type == MarsType.Int =>
            Vector("ConvertToDouble", Value(whole, active)),
        BoundUnary { Operator: UnaryOperator.Not } not => Not(Value(not.Operand, active)),
        BoundUnary { Type: RealType } negation => new UnaryCode("-", Value(negation.Operand, active)),
        BoundBinary binary => Binary(binary, active),
        BoundConditional conditional => Conditional(conditional, active),
        BoundIntrinsic intrinsic => BuiltIn(intrinsic, active),
        BoundCall call => Call(call, active),
        _ => Impossible(),
    };

    private static bool IsUniform(BoundExpression expression) => expression switch
    {
        BoundIntrinsic { Operation: >= Intrinsic.Year and <= Intrinsic.DayOfYear } part =>
            part.Arguments[0] is BoundIntrinsic { Operation: Intrinsic.Date },
        BoundIntrinsic call => call.Operation is Intrinsic.Now or Intrinsic.Dt,
        BoundConversion conversion => conversion.Operand is BoundLiteral or BoundParameter,
        _ => expression is BoundLiteral or BoundParameter or BoundField { Target: BoundSingleton },
    };

    /// <summary>A value that is the same for every agent, and is worked out once before the loop.</summary>
    private Code Uniform(BoundExpression expression, Code? onlyIf = null)
    {
        var lanes = None;
        _before.AddRange(_plain.Nested(() =>
        {
            if (onlyIf is not null)
            {
                _plain.If(!onlyIf, () => _plain.GoTo(_givesUp));
            }

            var value = _plain.ValueOrGoTo(expression, _givesUp);
            lanes = _plain.Declare(
                "same", expression.Type == MarsType.Bool ? Simd("Mask", value) : Code.New(TypeOf(expression.Type), value));
        }));
        return lanes;
    }

    private Code Binary(BoundBinary binary, Code active)
    {
        var left = _plain.Keep(Value(binary.Left, active));
        if (binary.Operator is BinaryOperator.And or BinaryOperator.Or)
        {
            var isAnd = binary.Operator == BinaryOperator.And;
            return left.Is(isAnd ? "&" : "|", Value(binary.Right, active.Is("&", isAnd ? left : Not(left))));
        }

        if (binary is { Operator: BinaryOperator.Power, Right: BoundLiteral { Value: 2.0 } })
        {
            return left * left;
        }

        var right = Value(binary.Right, active);
        return binary.Operator switch
        {
            BinaryOperator.Equal => Vector("Equals", left, right),
            BinaryOperator.NotEqual => Not(Vector("Equals", left, right)),
            BinaryOperator.Less => Vector("LessThan", left, right),
            BinaryOperator.LessOrEqual => Vector("LessThanOrEqual", left, right),
            BinaryOperator.Greater => Vector("GreaterThan", left, right),
            BinaryOperator.GreaterOrEqual => Vector("GreaterThanOrEqual", left, right),
            BinaryOperator.Divide when binary.Right is BoundLiteral { Value: double and not 0.0 } => left / right,
            _ => Arithmetic(binary.Operator, binary.Type, left, right, active),
        };
    }

    private Code Arithmetic(BinaryOperator operation, MarsType type, Code left, Code right, Code active)
    {
        (left, right) = (_plain.Keep(left), _plain.Keep(right));
        switch (operation)
        {
            case BinaryOperator.Add or BinaryOperator.Subtract:
                var result = _plain.Keep(operation == BinaryOperator.Add ? left + right : left - right);
                if (type == MarsType.Int)
                {
                    FaultWhere(Simd("Overflows", left, operation == BinaryOperator.Add ? right : Not(right), result), active);
                }

                return result;
            case BinaryOperator.Multiply when type is RealType:
                return left * right;
            case BinaryOperator.Divide:
                FaultWhere(Vector("Equals", right, Code.Name("Vector<double>.Zero")), active);
                return left / right;
            default:
                return Impossible();
        }
    }

    private Code Conditional(BoundConditional conditional, Code active)
    {
        var holds = _plain.Keep(Value(conditional.Condition, active), "holds");
        var then = _plain.Keep(Value(conditional.Then, active.Is("&", holds)));
        return Vector("ConditionalSelect", holds, then, Value(conditional.Else, active.Is("&", Not(holds))));
    }

    private Code BuiltIn(BoundIntrinsic call, Code active)
    {
        switch (call.Operation)
        {
            case Intrinsic.Min or Intrinsic.Max:
                return call.Arguments.Select(argument => _plain.Keep(Value(argument, active)))
                    .Aggregate((a, b) => Vector(call.Operation.ToString(), a, b));
            case Intrinsic.Abs when call.Type is RealType:
                return Vector("Abs", Value(call.Arguments[0], active));
            case Intrinsic.Sqrt:
                var square = _plain.Keep(Value(call.Arguments[0], active));
                FaultWhere(Not(Vector("GreaterThanOrEqual", square, Code.Name("Vector<double>.Zero"))), active);
                return Vector("SquareRoot", square);
            case Intrinsic.Clamp:
                var parts = call.Arguments.Select(argument => _plain.Keep(Value(argument, active))).ToList();
                FaultWhere(Not(Vector("LessThanOrEqual", parts[1], parts[2])), active);
                var capped = Vector("ConditionalSelect", Vector("GreaterThan", parts[0], parts[2]), parts[2], parts[0]);
                return Vector("ConditionalSelect", Vector("LessThan", parts[0], parts[1]), parts[1], capped);
            case Intrinsic.SeriesValue when call.Arguments is [] or [BoundPosition { Place.Value: BoundSelf }]:
                // With one station, it is the same wherever the agent stands.
                var series = _layout.DataOf(((FieldSymbol)call.Subject!).Owner.Layer!);
                return Uniform(call with { Arguments = [] }, call.Arguments.Count == 0 ? null : series.Dot("IsUniform"));
            default:
                return Impossible();
        }
    }

    /// <summary>A function that is one expression, in place.</summary>
    private Code Call(BoundCall call, Code active)
    {
        if (call.Target is not (null or BoundSelf) || _calls == DeepestCall
            || call.Function is not { Replacements: [], Block.Statements: [BoundReturn { Value: { } result }] })
        {
            return Impossible();
        }

        var arguments = call.Arguments.Select(argument => _plain.Keep(Value(argument, active))).ToList();
        var outer = call.Function.Parameters.Where(_lanes.ContainsKey).ToList();
        for (var i = 0; i < arguments.Count; i++)
        {
            _lanes[call.Function.Parameters[i]] = arguments[i];
        }

        _calls++;
        var value = outer.Count > 0 ? Impossible() : _plain.Keep(Value(result, active));
        _calls--;
        call.Function.Parameters.ForEach(parameter => _lanes.Remove(parameter));
        return value;
    }
}
