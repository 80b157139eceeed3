using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Analyses that key on nodes use <see cref="BoundTree.Identity"/>.</summary>
internal abstract record BoundNode(SourceSpan Span);

/// <summary>
/// Every conversion is explicit: an operand, argument or assigned value has exactly the type that is asked for.
/// </summary>
internal abstract record BoundExpression(SourceSpan Span, MarsType Type) : BoundNode(Span);

internal sealed record BoundError(SourceSpan Span) : BoundExpression(Span, MarsType.Error);

/// <summary>
/// A long, a double in SI, a bool, a string, a UTC DateTime or an enum value; null is <c>none</c>, of an optional type.
/// </summary>
internal sealed record BoundLiteral(SourceSpan Span, MarsType Type, object? Value) : BoundExpression(Span, Type);

internal sealed record BoundLocal(SourceSpan Span, LocalSymbol Local) : BoundExpression(Span, Local.Type);

internal sealed record BoundParameter(SourceSpan Span, ParameterSymbol Parameter) : BoundExpression(Span, Parameter.Type);

/// <summary><c>self</c>, written or implied.</summary>
internal sealed record BoundSelf(SourceSpan Span, EntitySymbol Entity) : BoundExpression(Span, new EntityType(Entity));

/// <summary>The model, a level or a layer. A global is a field of the model, and always has this as its target.</summary>
internal sealed record BoundSingleton(SourceSpan Span, EntitySymbol Entity) : BoundExpression(Span, new EntityType(Entity));

internal sealed record BoundField(SourceSpan Span, BoundExpression Target, FieldSymbol Field) : BoundExpression(Span, Field.Type);

/// <summary>An item of a list or queue, counted from 0, or a map's value. A missing one is absent.</summary>
internal sealed record BoundIndex(SourceSpan Span, MarsType Type, BoundExpression Collection, BoundExpression Index)
    : BoundExpression(Span, Type);

/// <summary>A list, queue or map. A map's items alternate between key and value.</summary>
internal sealed record BoundCollection(SourceSpan Span, MarsType Type, IReadOnlyList<BoundExpression> Items)
    : BoundExpression(Span, Type);

/// <summary>
/// Int to real, subtype to base, a value to its optional, and these inside an optional or a list. A conversion of a
/// required reference to its optional is how <c>if let</c>, <c>??</c> and <c>== none</c> see that its target has died.
/// </summary>
internal sealed record BoundConversion(MarsType Type, BoundExpression Operand) : BoundExpression(Operand.Span, Type)
{
    /// <summary>From a base to a subtype, after a test. Only implied code does this.</summary>
    public bool Narrows { get; init; }
}

/// <summary>The value of an optional, which is absent if it has none.</summary>
internal sealed record BoundUnwrap(BoundExpression Operand) : BoundExpression(Operand.Span, Operand.Type.Required);

/// <summary>
/// <c>Left ?? Right</c>, both of the result's type. Right is taken when anything written inside Left is absent, so an
/// optional Left of a required result is a <see cref="BoundUnwrap"/>.
/// </summary>
internal sealed record BoundFallback(SourceSpan Span, BoundExpression Left, BoundExpression Right)
    : BoundExpression(Span, Right.Type);

internal sealed record BoundConditional(SourceSpan Span, BoundExpression Condition, BoundExpression Then, BoundExpression Else)
    : BoundExpression(Span, Then.Type);

internal enum UnaryOperator
{
    Negate,
    Not,
}

internal sealed record BoundUnary(SourceSpan Span, UnaryOperator Operator, BoundExpression Operand)
    : BoundExpression(Span, Operand.Type);

internal enum BinaryOperator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
}

/// <summary>
/// Both sides are ints, reals, vectors, texts (Add joins), or one type under a comparison (order: numbers, dates, enums,
/// text), except: vector * real, real * vector, vector / real, date ± real, date - date. Divide takes reals. Power takes two
/// ints for an int or two reals. Div of reals gives an int.
/// </summary>
internal sealed record BoundBinary(
    SourceSpan Span, MarsType Type, BinaryOperator Operator, BoundExpression Left, BoundExpression Right)
    : BoundExpression(Span, Type);

/// <summary><c>x is Leader</c>; false for none and for the dead.</summary>
internal sealed record BoundTypeTest(SourceSpan Span, BoundExpression Operand, EntitySymbol Tested)
    : BoundExpression(Span, MarsType.Bool);

/// <summary>A function or an action. Arguments are in the parameters' order, with defaults filled in.</summary>
internal sealed record BoundCall(
    SourceSpan Span, BoundExpression? Target, FunctionSymbol Function, IReadOnlyList<BoundExpression> Arguments)
    : BoundExpression(Span, Function.Result);

/// <param name="Subject">The layer, level, tally, type or field that the operation is about, if any.</param>
internal sealed record BoundIntrinsic(
    SourceSpan Span, MarsType Type, Intrinsic Operation, IReadOnlyList<BoundExpression> Arguments, Symbol? Subject = null)
    : BoundExpression(Span, Type);

internal sealed record FieldValue(FieldSymbol Field, BoundExpression Value);

/// <param name="At">Given for every type with a placed body, as the creator's place if not written. All placed bodies start
/// there.</param>
internal sealed record BoundCreate(SourceSpan Span, EntitySymbol Entity, IReadOnlyList<FieldValue> Values, Place? At)
    : BoundExpression(Span, new EntityType(Entity));

/// <param name="Time">A real: a delay, or with <paramref name="IsAbsolute"/> a time since the start. Null for the next
/// granule, or with <paramref name="IsAbsolute"/> for this instant.</param>
internal sealed record BoundSchedule(
    SourceSpan Span, EntitySymbol Event, IReadOnlyList<FieldValue> Values, BoundExpression? Time, bool IsAbsolute)
    : BoundExpression(Span, new EntityType(Event));

internal enum TimeAggregate
{
    Mean,
    Min,
    Max,

    /// <summary>For how long the operand has been followed.</summary>
    Span,
}

/// <summary>
/// Only in statistics and value records. The operand is a real, or an int for Min and Max, and uses no outer local.
/// </summary>
internal sealed record BoundOverTime(SourceSpan Span, MarsType Type, TimeAggregate Aggregate, BoundExpression Operand)
    : BoundExpression(Span, Type);
