using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

internal abstract record ExpressionSyntax(SourceSpan Span) : SyntaxNode(Span);

/// <summary>An expression that could not be read. The problem has been reported.</summary>
internal sealed record ErrorExpressionSyntax(SourceSpan Span) : ExpressionSyntax(Span);

/// <summary>A whole number without a unit.</summary>
internal sealed record IntegerLiteralSyntax(SourceSpan Span, long Value) : ExpressionSyntax(Span);

/// <summary>A finite number with a point or an exponent, and without a unit.</summary>
internal sealed record RealLiteralSyntax(SourceSpan Span, double Value) : ExpressionSyntax(Span);

/// <summary>A number with a unit: <c>6 km/h</c>. The value is as written, not yet in SI.</summary>
internal sealed record QuantityLiteralSyntax(SourceSpan Span, double Value, UnitSyntax Unit) : ExpressionSyntax(Span);

/// <summary>A text, with its escapes resolved. The span includes the quotes.</summary>
internal sealed record TextLiteralSyntax(SourceSpan Span, string Value) : ExpressionSyntax(Span);

internal sealed record BoolLiteralSyntax(SourceSpan Span, bool Value) : ExpressionSyntax(Span);

internal sealed record NoneSyntax(SourceSpan Span) : ExpressionSyntax(Span);

internal sealed record SelfSyntax(SourceSpan Span) : ExpressionSyntax(Span);

internal sealed record NameExpressionSyntax(SourceSpan Span, NameSyntax Name) : ExpressionSyntax(Span);

internal sealed record ParenthesizedSyntax(SourceSpan Span, ExpressionSyntax Inner) : ExpressionSyntax(Span);

internal sealed record MemberAccessSyntax(SourceSpan Span, ExpressionSyntax Target, NameSyntax Name) : ExpressionSyntax(Span);

internal sealed record CallSyntax(SourceSpan Span, ExpressionSyntax Callee, IReadOnlyList<ArgumentSyntax> Arguments)
    : ExpressionSyntax(Span);

internal sealed record IndexSyntax(SourceSpan Span, ExpressionSyntax Target, ExpressionSyntax Index) : ExpressionSyntax(Span);

internal enum UnaryOperator
{
    Negate,
    Not,
}

internal sealed record UnarySyntax(SourceSpan Span, UnaryOperator Operator, ExpressionSyntax Operand) : ExpressionSyntax(Span);

internal enum BinaryOperator
{
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Coalesce,
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
}

internal sealed record BinarySyntax(
    SourceSpan Span, ExpressionSyntax Left, BinaryOperator Operator, SourceSpan OperatorSpan, ExpressionSyntax Right)
    : ExpressionSyntax(Span);

/// <summary><c>value per year</c>.</summary>
internal sealed record PerSyntax(SourceSpan Span, ExpressionSyntax Value, UnitSyntax Unit) : ExpressionSyntax(Span);

/// <summary><c>low..high</c>, inclusive.</summary>
internal sealed record RangeSyntax(SourceSpan Span, ExpressionSyntax Low, ExpressionSyntax High) : ExpressionSyntax(Span);

/// <summary><c>value is Leader</c>.</summary>
internal sealed record TypeTestSyntax(SourceSpan Span, ExpressionSyntax Value, NameSyntax Type) : ExpressionSyntax(Span);

/// <summary><c>if c then a else b</c>.</summary>
internal sealed record ConditionalSyntax(
    SourceSpan Span, ExpressionSyntax Condition, ExpressionSyntax Then, ExpressionSyntax Else)
    : ExpressionSyntax(Span);

/// <summary><c>key -&gt; value</c>, only as an argument or as an entry of a map.</summary>
internal sealed record PairSyntax(SourceSpan Span, ExpressionSyntax Key, ExpressionSyntax Value) : ExpressionSyntax(Span);

/// <summary><c>[1, 2]</c> or <c>[]</c>. The items are never pairs or queries.</summary>
internal sealed record ListLiteralSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Items) : ExpressionSyntax(Span);

/// <summary><c>["a" -&gt; 1]</c>, with at least one entry.</summary>
internal sealed record MapLiteralSyntax(SourceSpan Span, IReadOnlyList<PairSyntax> Entries) : ExpressionSyntax(Span);

/// <summary><c>[e for x in S where c]</c> or <c>[x in S where c]</c>.</summary>
internal sealed record QueryListSyntax(SourceSpan Span, QuerySyntax Query) : ExpressionSyntax(Span);

/// <summary>
/// <c>[selector for] variable in source [where condition]</c>: as an argument, in a list, after <c>cancel</c>,
/// or on the right of a <c>let</c>, a <c>var</c>, an assignment, <c>return</c> or a function's <c>=</c>.
/// </summary>
internal sealed record QuerySyntax(
    SourceSpan Span, ExpressionSyntax? Selector, NameSyntax Variable, ExpressionSyntax Source, ExpressionSyntax? Where)
    : ExpressionSyntax(Span);

/// <summary>
/// <c>source within radius [of centre]</c>; <c>source of centre</c> has no radius; <c>source here</c> has neither.
/// </summary>
internal sealed record NarrowedSourceSyntax(
    SourceSpan Span, ExpressionSyntax Source, ExpressionSyntax? Radius, ExpressionSyntax? Centre) : ExpressionSyntax(Span)
{
    public bool IsHere => Radius is null && Centre is null;
}

/// <summary><c>create T[(arguments)] [at place]</c>.</summary>
internal sealed record CreateSyntax(
    SourceSpan Span, NameSyntax Type, IReadOnlyList<ArgumentSyntax> Arguments, ExpressionSyntax? At)
    : ExpressionSyntax(Span);

/// <summary><c>schedule E[(arguments)] [after delay | at time]</c>.</summary>
internal sealed record ScheduleSyntax(
    SourceSpan Span, NameSyntax Event, IReadOnlyList<ArgumentSyntax> Arguments, ExpressionSyntax? After, ExpressionSyntax? At)
    : ExpressionSyntax(Span);
