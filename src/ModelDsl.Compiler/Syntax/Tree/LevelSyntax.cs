using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

internal sealed record LevelSyntax(
    SourceSpan Span,
    NameSyntax Name,
    ExpressionSyntax? Every,
    IReadOnlyList<NameSyntax> Perceives,
    IReadOnlyList<NameSyntax> Influences,
    IReadOnlyList<DeclarationSyntax> Members) : DeclarationSyntax(Span);

internal sealed record HierarchySyntax(SourceSpan Span, IReadOnlyList<LevelRelationSyntax> Relations) : DeclarationSyntax(Span);

internal enum LevelRelationKind
{
    Within,
    Complements,
}

/// <summary>
/// <c>left within right by F, G</c> or <c>left complements right</c>. Either may have aggregations or lack them.
/// </summary>
internal sealed record LevelRelationSyntax(
    SourceSpan Span, NameSyntax Left, LevelRelationKind Kind, NameSyntax Right, IReadOnlyList<NameSyntax> Aggregations)
    : SyntaxNode(Span);

/// <summary>
/// <c>aggregation Name into Result [after G, H] { clauses }</c>. <see cref="After"/> joins the heading's names and the
/// <c>after</c> clauses. With <see cref="HasErrors"/>, a clause could not be read and is left out.
/// </summary>
internal sealed record AggregationSyntax(
    SourceSpan Span,
    NameSyntax Name,
    NameSyntax Result,
    IReadOnlyList<NameSyntax> After,
    IReadOnlyList<TakeSyntax> Takes,
    ExpressionSyntax? Affinity,
    ExpressionSyntax? Threshold,
    BlockSyntax? Merge,
    IReadOnlyList<RememberSyntax> Remembers,
    ExpressionSyntax? SplitWhen,
    IReadOnlyList<RestoreSyntax> Restores,
    bool HasErrors) : DeclarationSyntax(Span);

/// <summary>
/// <c>take role: Type [[count]] [within radius of centre] [where condition]</c>. The count is a range or one number.
/// </summary>
internal sealed record TakeSyntax(
    SourceSpan Span,
    NameSyntax Role,
    NameSyntax Type,
    ExpressionSyntax? Count,
    ExpressionSyntax? Radius,
    NameSyntax? Centre,
    ExpressionSyntax? Where) : SyntaxNode(Span);

/// <summary><c>remember variable [in role] { name = value … }</c>.</summary>
internal sealed record RememberSyntax(
    SourceSpan Span, NameSyntax Variable, NameSyntax? Role, IReadOnlyList<NamedValueSyntax> Values)
    : SyntaxNode(Span);

/// <summary><c>restore variable [in role] { }</c>.</summary>
internal sealed record RestoreSyntax(SourceSpan Span, NameSyntax Variable, NameSyntax? Role, BlockSyntax Body) : SyntaxNode(Span);

internal sealed record ConsistencySyntax(
    SourceSpan Span, IReadOnlyList<NameSyntax> Compare, ExpressionSyntax? Replications, ExpressionSyntax? Tolerance)
    : DeclarationSyntax(Span);
