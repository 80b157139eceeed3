namespace ModelDsl.Compiler.Semantics;

/// <summary>Works out values before a run. Null means that the value is not known, or would be a run error.</summary>
/// <param name="valueOf">The expression that a parameter stands for, if it is known.</param>
internal sealed class ConstantEvaluator(Func<ParameterSymbol, BoundExpression?> valueOf)
{
    private const int DeepestNesting = 400;

    private readonly Dictionary<ParameterSymbol, object?> _parameters = [];
    private int _depth;

    /// <summary>Knows constants, but no parameter that a run could set.</summary>
    public static ConstantEvaluator ForEveryRun() => new(parameter => parameter.IsSettable ? null : parameter.Default);

    public object? Evaluate(BoundExpression? expression)
    {
        _depth++;
        var value = _depth > DeepestNesting ? null : expression switch
        {
            BoundLiteral literal => literal.Value,
            BoundParameter use => Parameter(use.Parameter),
            BoundConversion conversion =>
                conversion.Type.Required is RealType ? Number(conversion.Operand) : Evaluate(conversion.Operand),
            BoundUnary unary => Unary(Evaluate(unary.Operand)),
            BoundBinary binary => Binary(binary, Evaluate(binary.Left), Evaluate(binary.Right)),
            BoundConditional choice =>
                Evaluate(choice.Condition) is bool holds ? Evaluate(holds ? choice.Then : choice.Else) : null,
            BoundIntrinsic intrinsic => Function(intrinsic.Operation, [.. intrinsic.Arguments.Select(Evaluate)]),
            _ => null,
        };
        _depth--;
        return value is double real && (double.IsNaN(real) || double.IsInfinity(real)) ? null : value;
    }

    public double? Number(BoundExpression? expression) => Evaluate(expression) switch
    {
        long whole => whole,
        double real => real,
        _ => null,
    };

    public object? Parameter(ParameterSymbol parameter)
    {
        if (!_parameters.TryGetValue(parameter, out var value))
        {
            _parameters[parameter] = null;
            _parameters[parameter] = value = Evaluate(valueOf(parameter));
        }

        return value;
    }

    private static object? Unary(object? operand) => operand switch
    {
        bool truth => !truth,
        long whole => Whole(-(decimal)whole),
        double real => -real,
        _ => null,
    };

    private static object? Binary(BoundBinary binary, object? left, object? right) => (binary.Operator, left, right) switch
    {
        (_, null, _) or (_, _, null) => null,
        (BinaryOperator.Equal, _, _) => left.Equals(right),
        (BinaryOperator.NotEqual, _, _) => !left.Equals(right),
        (BinaryOperator.And, bool a, bool b) => a && b,
        (BinaryOperator.Or, bool a, bool b) => a || b,
        (BinaryOperator.Add, string a, string b) => a.Length + b.Length < 10_000 ? a + b : null,
        (var operation, long a, long b) => Wholes(operation, a, b),
        (var operation, double a, double b) => Reals(operation, a, b),
        _ => null,
    };

    private static object? Wholes(BinaryOperator operation, decimal a, decimal b) => operation switch
    {
        BinaryOperator.Add => Whole(a + b),
        BinaryOperator.Subtract => Whole(a - b),
        BinaryOperator.Multiply => Math.Abs((double)a * (double)b) < 1e20 ? Whole(a * b) : null,
        BinaryOperator.Div => b == 0 ? null : Whole(Math.Floor(a / b)),
        BinaryOperator.Mod => b == 0 ? null : Whole(a - (b * Math.Floor(a / b))),
        BinaryOperator.Power => b < 0 ? null : Whole(Math.Pow((double)a, (double)b)),
        _ => Ordered(operation, a.CompareTo(b)),
    };

    private static object? Reals(BinaryOperator operation, double a, double b) => operation switch
    {
        BinaryOperator.Add => a + b,
        BinaryOperator.Subtract => a - b,
        BinaryOperator.Multiply => a * b,
        BinaryOperator.Divide => a / b,
        BinaryOperator.Div => Whole(Math.Floor(a / b)),
        BinaryOperator.Mod => a - (b * Math.Floor(a / b)),
        BinaryOperator.Power => Math.Pow(a, b),
        _ => Ordered(operation, a.CompareTo(b)),
    };

    private static bool? Ordered(BinaryOperator operation, int order) => operation switch
    {
        BinaryOperator.Less => order < 0,
        BinaryOperator.LessOrEqual => order <= 0,
        BinaryOperator.Greater => order > 0,
        BinaryOperator.GreaterOrEqual => order >= 0,
        _ => null,
    };

    private static object? Function(Intrinsic operation, object?[] arguments) => (operation, arguments) switch
    {
        _ when arguments.Contains(null) => null,
        (Intrinsic.Min, _) => arguments.Min(),
        (Intrinsic.Max, _) => arguments.Max(),
        (Intrinsic.Abs, [long whole]) => Whole(Math.Abs((decimal)whole)),
        (_, [double x]) => operation switch
        {
            Intrinsic.Abs => Math.Abs(x),
            Intrinsic.Floor => Whole(Math.Floor(x)),
            Intrinsic.Ceil => Whole(Math.Ceiling(x)),
            Intrinsic.Round => Whole(Math.Round(x, MidpointRounding.AwayFromZero)),
            Intrinsic.Sqrt => Math.Sqrt(x),
            Intrinsic.Exp => Math.Exp(x),
            Intrinsic.Ln => Math.Log(x),
            Intrinsic.Log10 => Math.Log10(x),
            Intrinsic.Sin => Math.Sin(x),
            Intrinsic.Cos => Math.Cos(x),
            Intrinsic.Tan => (object)Math.Tan(x),
            _ => null,
        },
        _ => null,
    };

    private static long? Whole(decimal value) => value is >= long.MinValue and <= long.MaxValue ? (long)value : null;

    private static long? Whole(double value) => Math.Abs(value) < 9e15 ? (long)value : null;
}
