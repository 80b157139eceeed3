using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

/// <summary>A piece of a model as it was written. Its span covers the spans of all its parts.</summary>
internal abstract record SyntaxNode(SourceSpan Span);

/// <summary>A name, in Unicode normal form C so that both ways of typing an accent mean the same.</summary>
internal sealed record NameSyntax(SourceSpan Span, string Text) : SyntaxNode(Span);

/// <summary><c>name: type [= default]</c>. A broken type is an <see cref="ErrorTypeSyntax"/>.</summary>
internal sealed record ParameterSyntax(SourceSpan Span, NameSyntax Name, TypeSyntax Type, ExpressionSyntax? Default)
    : SyntaxNode(Span);

/// <summary><c>[name:] value</c>. The value may be a <see cref="PairSyntax"/> or a <see cref="QuerySyntax"/>.</summary>
internal sealed record ArgumentSyntax(SourceSpan Span, NameSyntax? Name, ExpressionSyntax Value) : SyntaxNode(Span);

/// <summary><c>name = value</c> in <c>set</c> and <c>remember</c>, or <c>name: value</c> after <c>with</c>.</summary>
internal sealed record NamedValueSyntax(SourceSpan Span, NameSyntax Name, ExpressionSyntax Value) : SyntaxNode(Span);
