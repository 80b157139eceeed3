using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

internal abstract record StatementSyntax(SourceSpan Span) : SyntaxNode(Span);

/// <summary>A statement that could not be read, with the name it declares if it is a broken <c>let</c> or <c>var</c>.</summary>
internal sealed record ErrorStatementSyntax(SourceSpan Span, NameSyntax? DeclaredName) : StatementSyntax(Span);

internal sealed record BlockSyntax(SourceSpan Span, IReadOnlyList<StatementSyntax> Statements) : StatementSyntax(Span);

/// <summary><c>let|var name [: type] = value</c>.</summary>
internal sealed record LocalSyntax(SourceSpan Span, bool IsVariable, NameSyntax Name, TypeSyntax? Type, ExpressionSyntax Value)
    : StatementSyntax(Span);

/// <summary>
/// <c>target = value</c>; with an operator, <c>+= -= *= /=</c>. The binder checks that the target can be assigned.
/// </summary>
internal sealed record AssignmentSyntax(
    SourceSpan Span, ExpressionSyntax Target, BinaryOperator? Operator, SourceSpan OperatorSpan, ExpressionSyntax Value)
    : StatementSyntax(Span);

/// <summary>A call, a <c>create</c> or a <c>schedule</c>. The parser rejects any other expression as a statement.</summary>
internal sealed record ExpressionStatementSyntax(SourceSpan Span, ExpressionSyntax Expression) : StatementSyntax(Span);

/// <summary><see cref="Else"/> is a block, an <see cref="IfSyntax"/> or an <see cref="IfLetSyntax"/>.</summary>
internal sealed record IfSyntax(SourceSpan Span, ExpressionSyntax Condition, BlockSyntax Then, StatementSyntax? Else)
    : StatementSyntax(Span);

/// <summary><c>if let name = value [and condition] { } [else …]</c>.</summary>
internal sealed record IfLetSyntax(
    SourceSpan Span,
    NameSyntax Name,
    ExpressionSyntax Value,
    ExpressionSyntax? Condition,
    BlockSyntax Then,
    StatementSyntax? Else)
    : StatementSyntax(Span);

/// <summary><c>for variable in source [where condition] { }</c>. The source may be a <see cref="RangeSyntax"/>.</summary>
internal sealed record ForSyntax(
    SourceSpan Span, NameSyntax Variable, ExpressionSyntax Source, ExpressionSyntax? Where, BlockSyntax Body)
    : StatementSyntax(Span);

internal sealed record WhileSyntax(SourceSpan Span, ExpressionSyntax Condition, BlockSyntax Body) : StatementSyntax(Span);

internal sealed record RepeatSyntax(SourceSpan Span, ExpressionSyntax Count, BlockSyntax Body) : StatementSyntax(Span);

internal sealed record BreakSyntax(SourceSpan Span) : StatementSyntax(Span);

internal sealed record ContinueSyntax(SourceSpan Span) : StatementSyntax(Span);

internal sealed record ReturnSyntax(SourceSpan Span, ExpressionSyntax? Value) : StatementSyntax(Span);

internal sealed record DieSyntax(SourceSpan Span, TextLiteralSyntax? Cause) : StatementSyntax(Span);

internal sealed record KillSyntax(SourceSpan Span, ExpressionSyntax Target, TextLiteralSyntax? Cause) : StatementSyntax(Span);

internal enum MoveKind
{
    To,
    By,
    Toward,
}

/// <summary>For <c>move by</c> the target is the vector. Exactly <c>move toward</c> has a distance.</summary>
internal sealed record MoveSyntax(
    SourceSpan Span, MoveKind Kind, ExpressionSyntax Target, ExpressionSyntax? Distance, BlockSyntax? Else)
    : StatementSyntax(Span);

/// <summary>The target is one scheduled event, an event's name, or a <see cref="QuerySyntax"/>.</summary>
internal sealed record CancelSyntax(SourceSpan Span, ExpressionSyntax Target) : StatementSyntax(Span);

/// <summary><c>activate [owner.]body</c> or <c>deactivate [owner.]body</c>.</summary>
internal sealed record ActivationSyntax(SourceSpan Span, bool Activates, ExpressionSyntax? Owner, NameSyntax Body)
    : StatementSyntax(Span);

/// <summary><c>load T from "file" [with …] [{ mappings }]</c>.</summary>
internal sealed record LoadSyntax(
    SourceSpan Span, NameSyntax Type, DataSourceSyntax Source, IReadOnlyList<ColumnMappingSyntax> Mappings)
    : StatementSyntax(Span);
