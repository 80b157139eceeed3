using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

internal abstract record TypeSyntax(SourceSpan Span) : SyntaxNode(Span);

/// <summary>
/// One name, which may be a type (<c>Wolf</c>) or a unit (<c>km</c>), with arguments in <c>map&lt;K, V&gt;</c>.
/// </summary>
internal sealed record NamedTypeSyntax(SourceSpan Span, NameSyntax Name, IReadOnlyList<TypeSyntax> Arguments) : TypeSyntax(Span);

/// <summary>A unit that is more than one name: <c>km/h</c>, <c>m^2</c>, <c>1/day</c>.</summary>
internal sealed record UnitTypeSyntax(SourceSpan Span, UnitSyntax Unit) : TypeSyntax(Span);

/// <summary><c>Meadow.cell</c>, <c>Roads.node</c>. The binder checks the part.</summary>
internal sealed record PartTypeSyntax(SourceSpan Span, NameSyntax Layer, NameSyntax Part) : TypeSyntax(Span);

internal sealed record OptionalTypeSyntax(SourceSpan Span, TypeSyntax Inner) : TypeSyntax(Span);

/// <summary>A type that could not be read. The problem has been reported.</summary>
internal sealed record ErrorTypeSyntax(SourceSpan Span) : TypeSyntax(Span);

/// <summary>A product of powers: <c>kg/m^2</c> is kg to the 1 and m to the -2; <c>1/day</c> is day to the -1.</summary>
internal sealed record UnitSyntax(SourceSpan Span, IReadOnlyList<UnitFactorSyntax> Factors) : SyntaxNode(Span);

internal sealed record UnitFactorSyntax(SourceSpan Span, NameSyntax Name, int Exponent) : SyntaxNode(Span);
