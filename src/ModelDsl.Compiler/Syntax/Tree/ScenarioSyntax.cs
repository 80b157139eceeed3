using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

/// <summary>
/// The parser rejects a second <c>start</c>, <c>until</c>, <c>init</c> or <c>area</c>, and leaves out broken clauses.
/// </summary>
internal sealed record ScenarioSyntax(
    SourceSpan Span,
    NameSyntax Name,
    TextLiteralSyntax? Label,
    NameSyntax? Base,
    ExpressionSyntax? Start,
    ExpressionSyntax? Until,
    IReadOnlyList<NamedValueSyntax> Settings,
    BlockSyntax? Init,
    IReadOnlyList<BindSyntax> Bindings,
    AreaSyntax? Area) : DeclarationSyntax(Span);

/// <summary><c>bind Target from "file" [with …] [{ mappings }]</c>.</summary>
internal sealed record BindSyntax(
    SourceSpan Span, NameSyntax Target, DataSourceSyntax Source, IReadOnlyList<ColumnMappingSyntax> Mappings) : SyntaxNode(Span);

/// <summary><c>area from "file"</c> has a source and no bounds; <c>area west, south, east, north</c> has four bounds.</summary>
internal sealed record AreaSyntax(SourceSpan Span, DataSourceSyntax? Source, IReadOnlyList<ExpressionSyntax> Bounds)
    : SyntaxNode(Span);
