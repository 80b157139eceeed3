using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

internal abstract record BoundStatement(SourceSpan Span) : BoundNode(Span);

internal sealed record BoundBlock(SourceSpan Span, IReadOnlyList<BoundStatement> Statements) : BoundStatement(Span);

internal sealed record BoundLet(SourceSpan Span, LocalSymbol Local, BoundExpression Value) : BoundStatement(Span);

/// <summary>
/// The target is a mutable local, a field, a position, or an item of a collection that is one of these.
/// <paramref name="Operator"/> is Add, Subtract, Multiply or Divide, with operands as in <see cref="BoundBinary"/>.
/// </summary>
internal sealed record BoundAssignment(SourceSpan Span, BoundExpression Target, BinaryOperator? Operator, BoundExpression Value)
    : BoundStatement(Span);

/// <summary>A call, a <c>create</c>, a <c>schedule</c> or an intrinsic, for its effect.</summary>
internal sealed record BoundEvaluation(BoundExpression Expression) : BoundStatement(Expression.Span);

internal sealed record BoundIf(SourceSpan Span, BoundExpression Condition, BoundBlock Then, BoundBlock? Else)
    : BoundStatement(Span);

/// <summary>The value has the local's type. As on the left of <c>??</c>, anything absent inside it leads to the else.</summary>
internal sealed record BoundIfLet(
    SourceSpan Span, LocalSymbol Local, BoundExpression Value, BoundExpression? Condition, BoundBlock Then, BoundBlock? Else)
    : BoundStatement(Span);

/// <summary>The query has no value.</summary>
internal sealed record BoundFor(SourceSpan Span, BoundQuery Query, BoundBlock Block) : BoundStatement(Span);

internal sealed record BoundWhile(SourceSpan Span, BoundExpression Condition, BoundBlock Block) : BoundStatement(Span);

internal sealed record BoundRepeat(SourceSpan Span, BoundExpression Count, BoundBlock Block) : BoundStatement(Span);

internal sealed record BoundBreak(SourceSpan Span) : BoundStatement(Span);

internal sealed record BoundContinue(SourceSpan Span) : BoundStatement(Span);

internal sealed record BoundReturn(SourceSpan Span, BoundExpression? Value) : BoundStatement(Span);

/// <summary>Only inside an agent or an object.</summary>
internal sealed record BoundDie(SourceSpan Span, string? Cause) : BoundStatement(Span);

/// <summary>
/// <c>kill</c> an agent or object, or <c>cancel</c> an event; nothing happens to none or the dead, so the target may be
/// optional. <c>cancel</c> of a query is a loop over this.
/// </summary>
internal sealed record BoundKill(SourceSpan Span, BoundExpression Target, string? Cause) : BoundStatement(Span);

internal enum MoveKind
{
    To,
    By,
    Toward,
}

/// <summary>Moves <c>self</c>. If the target is absent, nothing happens and the else does not run.</summary>
/// <param name="Target">For <see cref="MoveKind.By"/>, a vector.</param>
/// <param name="Distance">For <see cref="MoveKind.Toward"/>, a real.</param>
internal sealed record BoundMove(
    SourceSpan Span, BoundSelf Mover, BodySymbol Body, MoveKind Kind, Place Target, BoundExpression? Distance, BoundBlock? Else)
    : BoundStatement(Span);

internal sealed record BoundActivation(SourceSpan Span, BoundExpression Agent, BodySymbol Body, bool IsActive)
    : BoundStatement(Span);

/// <summary>Only in rules that run one at a time.</summary>
internal sealed record BoundLoad(SourceSpan Span, EntitySymbol Entity, DataBinding Data) : BoundStatement(Span);
