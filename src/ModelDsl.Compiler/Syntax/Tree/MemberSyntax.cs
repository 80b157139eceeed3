using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

/// <summary>A field. It has a type, a default or both. The binder checks where a column may be named.</summary>
internal sealed record FieldSyntax(
    SourceSpan Span, NameSyntax Name, TypeSyntax? Type, ColumnSyntax? Column, ExpressionSyntax? Default)
    : DeclarationSyntax(Span);

/// <summary>A function has a value or a body; an extern one has neither.</summary>
internal sealed record FunctionSyntax(
    SourceSpan Span,
    NameSyntax Name,
    IReadOnlyList<ParameterSyntax> Parameters,
    TypeSyntax? ResultType,
    ExpressionSyntax? Value,
    BlockSyntax? Body,
    bool IsExtern) : DeclarationSyntax(Span);

/// <summary>Without a body, the action's calls are collected for <c>on react</c>.</summary>
internal sealed record ActionSyntax(
    SourceSpan Span, NameSyntax Name, IReadOnlyList<ParameterSyntax> Parameters, BlockSyntax? Body)
    : DeclarationSyntax(Span);

internal enum TriggerKind
{
    Create,
    Tick,
    Every,
    Monthly,
    Yearly,
    Perceive,
    Decide,
    React,
}

/// <summary>Exactly <c>every</c>, <c>monthly</c> and <c>yearly</c> have an argument. The span starts at <c>on</c>.</summary>
internal sealed record TriggerSyntax(SourceSpan Span, TriggerKind Kind, ExpressionSyntax? Argument) : SyntaxNode(Span);

/// <summary>
/// <c>on trigger [in turn] { }</c>. An <c>init { }</c> outside a scenario is a rule with the trigger <c>create</c>.
/// </summary>
internal sealed record RuleSyntax(SourceSpan Span, TriggerSyntax Trigger, bool InTurn, BlockSyntax Body)
    : DeclarationSyntax(Span);

/// <summary><c>body name on Layer { members }</c>.</summary>
internal sealed record BodySyntax(SourceSpan Span, NameSyntax Name, NameSyntax Layer, IReadOnlyList<DeclarationSyntax> Members)
    : DeclarationSyntax(Span);

internal enum PartKind
{
    Cell,
    Node,
    Edge,
}

/// <summary><c>cell [from Raster] { members }</c>, <c>node { members }</c> or <c>edge { members }</c>.</summary>
internal sealed record PartSyntax(
    SourceSpan Span, PartKind Kind, SourceSpan KeywordSpan, NameSyntax? Raster, IReadOnlyList<DeclarationSyntax> Members)
    : DeclarationSyntax(Span);
