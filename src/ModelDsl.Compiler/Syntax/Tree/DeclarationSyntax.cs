using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

/// <summary>
/// A declaration at the top of a file, or a member. Functions, actions and rules stand in both places;
/// fields, bodies and parts are only members. The binder checks which members a type may have.
/// </summary>
internal abstract record DeclarationSyntax(SourceSpan Span) : SyntaxNode(Span)
{
    /// <summary>The <c>///</c> lines above it, without their slashes.</summary>
    public string? Doc { get; init; }
}

/// <summary>
/// A declaration or member that could not be read. The problem has been reported, so uses of its name should stay silent.
/// The keyword is its first word (<c>agent</c>, <c>statistic</c>) if that is one.
/// </summary>
internal sealed record ErrorDeclarationSyntax(SourceSpan Span, string? Keyword, NameSyntax? Name) : DeclarationSyntax(Span);

internal sealed record TimeSyntax(SourceSpan Span, bool IsContinuous, UnitSyntax? Unit, ExpressionSyntax? Granularity)
    : DeclarationSyntax(Span);

/// <summary><c>unit EUR</c> or <c>unit acre = 4046.86 m^2</c>.</summary>
internal sealed record UnitDeclarationSyntax(SourceSpan Span, NameSyntax Name, ExpressionSyntax? Value) : DeclarationSyntax(Span);

internal sealed record EnumSyntax(SourceSpan Span, NameSyntax Name, IReadOnlyList<EnumValueSyntax> Values)
    : DeclarationSyntax(Span);

internal sealed record EnumValueSyntax(SourceSpan Span, NameSyntax Name) : DeclarationSyntax(Span);

internal sealed record ParamSyntax(SourceSpan Span, NameSyntax Name, TypeSyntax? Type, ExpressionSyntax Value, RangeSyntax? Range)
    : DeclarationSyntax(Span);

/// <summary>A <c>let</c> at the top of a file.</summary>
internal sealed record ConstantSyntax(SourceSpan Span, NameSyntax Name, TypeSyntax? Type, ExpressionSyntax Value)
    : DeclarationSyntax(Span);

/// <summary>A <c>var</c> at the top of a file. It has a type, a value or both.</summary>
internal sealed record GlobalSyntax(SourceSpan Span, NameSyntax Name, TypeSyntax? Type, ExpressionSyntax? Value)
    : DeclarationSyntax(Span);

internal sealed record TallySyntax(SourceSpan Span, NameSyntax Name, TypeSyntax? Type) : DeclarationSyntax(Span);

internal sealed record ObjectSyntax(SourceSpan Span, NameSyntax Name, NameSyntax? Base, IReadOnlyList<DeclarationSyntax> Members)
    : DeclarationSyntax(Span);

internal sealed record AgentSyntax(
    SourceSpan Span, NameSyntax Name, NameSyntax? Base, NameSyntax? Layer, IReadOnlyList<DeclarationSyntax> Members)
    : DeclarationSyntax(Span);

internal sealed record EventSyntax(
    SourceSpan Span,
    NameSyntax Name,
    IReadOnlyList<ParameterSyntax> Parameters,
    NameSyntax? Base,
    ExpressionSyntax? Priority,
    ExpressionSyntax? Every,
    BlockSyntax? Body) : DeclarationSyntax(Span);

/// <summary><c>grid(w, h, wrap: true)</c> or <c>raster&lt;m&gt;</c>. The binder checks the name and what follows it.</summary>
internal sealed record LayerKindSyntax(
    SourceSpan Span, NameSyntax Name, TypeSyntax? ValueType, IReadOnlyList<ArgumentSyntax> Arguments)
    : SyntaxNode(Span);

internal sealed record LayerSyntax(
    SourceSpan Span,
    NameSyntax Name,
    LayerKindSyntax? Kind,
    NameSyntax? Level,
    DataSourceSyntax? Source,
    IReadOnlyList<DeclarationSyntax> Members) : DeclarationSyntax(Span);
