using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

/// <summary><c>experiment Name ["label"] [of Scenario] { }</c>. Broken clauses are left out.</summary>
internal sealed record ExperimentSyntax(
    SourceSpan Span,
    NameSyntax Name,
    TextLiteralSyntax? Label,
    NameSyntax? Scenario,
    IReadOnlyList<VarySyntax> Factors,
    IReadOnlyList<NamedValueSyntax> Settings,
    IReadOnlyList<NameSyntax> Compare,
    DesignSyntax? Design,
    CalibrateSyntax? Calibrate,
    IReadOnlyList<MeasureSyntax> Measures,
    IReadOnlyList<NameSyntax> Records,
    ExpressionSyntax? Replications,
    ExpressionSyntax? Precision,
    ExpressionSyntax? Confidence,
    ExpressionSyntax? Warmup,
    ExpressionSyntax? Until,
    bool HasErrors) : DeclarationSyntax(Span);

/// <summary><c>vary parameter [in values [step size]]</c>.</summary>
internal sealed record VarySyntax(SourceSpan Span, NameSyntax Parameter, ExpressionSyntax? Values, ExpressionSyntax? Step)
    : SyntaxNode(Span);

/// <summary><c>design hypercube(50)</c>.</summary>
internal sealed record DesignSyntax(SourceSpan Span, NameSyntax Kind, IReadOnlyList<ArgumentSyntax> Arguments) : SyntaxNode(Span);

/// <summary><c>calibrate [record] from "file" [with …] [{ mappings }]</c>.</summary>
internal sealed record CalibrateSyntax(
    SourceSpan Span, NameSyntax? Record, DataSourceSyntax Source, IReadOnlyList<ColumnMappingSyntax> Mappings) : SyntaxNode(Span);

/// <summary><c>statistic [within halfWidth]</c>.</summary>
internal sealed record MeasureSyntax(SourceSpan Span, NameSyntax Statistic, ExpressionSyntax? Within) : SyntaxNode(Span);
