using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

/// <summary><c>from "file" [with name: value, …]</c>.</summary>
internal sealed record DataSourceSyntax(SourceSpan Span, TextLiteralSyntax Path, IReadOnlyList<NamedValueSyntax> Options)
    : SyntaxNode(Span);

/// <summary><c>from "column" [in unit]</c>.</summary>
internal sealed record ColumnSyntax(SourceSpan Span, TextLiteralSyntax Name, UnitSyntax? Unit) : SyntaxNode(Span);

/// <summary><c>field [from "column" [in unit]] [= default]</c>, with at least one of the two.</summary>
internal sealed record ColumnMappingSyntax(SourceSpan Span, NameSyntax Field, ColumnSyntax? Column, ExpressionSyntax? Default)
    : SyntaxNode(Span);
