namespace ModelDsl.Compiler.Semantics;

/// <summary>The type of a built-in function's parameter or result. The last three share one type within a call.</summary>
internal enum Slot
{
    Int,
    Bool,
    Plain,
    PlainVector,

    /// <summary>A real of any dimension.</summary>
    Quantity,

    /// <summary>An int, or a real of any dimension.</summary>
    Number,
    Vector,
}

/// <summary>A built-in function whose types follow a fixed pattern.</summary>
internal sealed record Signature(Intrinsic Operation, Slot Result, params (string Name, Slot Slot)[] Parameters)
{
    public static IReadOnlyDictionary<string, Signature> All { get; } = new Signature[]
    {
        new(Intrinsic.Abs, Slot.Number, ("x", Slot.Number)),
        new(Intrinsic.Clamp, Slot.Number, ("x", Slot.Number), ("min", Slot.Number), ("max", Slot.Number)),
        new(Intrinsic.Sign, Slot.Int, ("x", Slot.Number)),
        new(Intrinsic.Floor, Slot.Int, ("x", Slot.Plain)),
        new(Intrinsic.Ceil, Slot.Int, ("x", Slot.Plain)),
        new(Intrinsic.Round, Slot.Int, ("x", Slot.Plain)),
        OfPlain(Intrinsic.Exp),
        OfPlain(Intrinsic.Ln),
        OfPlain(Intrinsic.Log10),
        OfPlain(Intrinsic.Sin),
        OfPlain(Intrinsic.Cos),
        OfPlain(Intrinsic.Tan),
        OfPlain(Intrinsic.Asin),
        OfPlain(Intrinsic.Acos),
        OfPlain(Intrinsic.Atan),
        OfPlain(Intrinsic.Tanh),
        new(Intrinsic.Atan2, Slot.Plain, ("y", Slot.Quantity), ("x", Slot.Quantity)),
        new(Intrinsic.Vector, Slot.Vector, ("x", Slot.Quantity), ("y", Slot.Quantity)),
        new(Intrinsic.Polar, Slot.Vector, ("length", Slot.Quantity), ("angle", Slot.Plain)),
        new(Intrinsic.Direction, Slot.PlainVector, ("vector", Slot.Vector)),
        new(Intrinsic.Angle, Slot.Plain, ("vector", Slot.Vector)),
        new(Intrinsic.Rotate, Slot.Vector, ("vector", Slot.Vector), ("angle", Slot.Plain)),
        new(Intrinsic.Chance, Slot.Bool, ("p", Slot.Plain)),
        new(Intrinsic.Uniform, Slot.Quantity, ("min", Slot.Quantity), ("max", Slot.Quantity)),
        new(Intrinsic.UniformInt, Slot.Int, ("min", Slot.Int), ("max", Slot.Int)),
        new(Intrinsic.Triangular, Slot.Quantity, ("min", Slot.Quantity), ("max", Slot.Quantity), ("mode", Slot.Quantity)),
        new(Intrinsic.Normal, Slot.Quantity, ("mean", Slot.Quantity), ("sd", Slot.Quantity)),
        new(Intrinsic.Lognormal, Slot.Plain, ("mu", Slot.Plain), ("sigma", Slot.Plain)),
        new(Intrinsic.Gamma, Slot.Quantity, ("shape", Slot.Plain), ("scale", Slot.Quantity)),
        new(Intrinsic.Beta, Slot.Plain, ("a", Slot.Plain), ("b", Slot.Plain)),
        new(Intrinsic.Weibull, Slot.Quantity, ("shape", Slot.Plain), ("scale", Slot.Quantity)),
        new(Intrinsic.Pareto, Slot.Quantity, ("shape", Slot.Plain), ("min", Slot.Quantity)),
        new(Intrinsic.Poisson, Slot.Int, ("mean", Slot.Plain)),
        new(Intrinsic.Binomial, Slot.Int, ("n", Slot.Int), ("p", Slot.Plain)),
        new(Intrinsic.RandomDirection, Slot.PlainVector),
    }.ToDictionary(signature => signature.Operation.WrittenName());

    private static Signature OfPlain(Intrinsic operation) => new(operation, Slot.Plain, ("x", Slot.Plain));
}
