using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;
using CSharpDiagnostic = Microsoft.CodeAnalysis.Diagnostic;
using Diagnostic = ModelDsl.Compiler.Diagnostics.Diagnostic;

namespace ModelDsl.Generators.Reporting;

/// <summary>A diagnostic of the compiler as plain data, which compares by value and keeps no model alive.</summary>
internal sealed record Problem(DiagnosticKind Kind, string Message, Place Place, ValueList<Place> Related)
{
    public static Problem From(Diagnostic diagnostic) => new(
        diagnostic.Kind,
        Characters.Harmless(Catalogue.Message(diagnostic.Message, diagnostic.Hint)),
        Place.Of(diagnostic.Span),
        [.. diagnostic.Related.Select(related => Place.Of(related.Span))]);

    public static ValueList<Problem> AllOf(IEnumerable<Diagnostic> diagnostics, Reporter reporter) =>
        [.. diagnostics.Where(diagnostic => diagnostic.Kind.Reporter == reporter).Select(From)];

    public CSharpDiagnostic ToDiagnostic() =>
        CSharpDiagnostic.Create(Catalogue.Describe(Kind), Place.ToLocation(),
            Related.Select(place => place.ToLocation()), Message);
}

internal sealed record Place(string Path, TextSpan Span, LinePositionSpan Lines)
{
    public static Place Of(SourceSpan span) => new(
        span.File.Path, new TextSpan(span.Start, span.Length),
        new(PositionOf(span.File, span.Start), PositionOf(span.File, span.End)));

    public Location ToLocation() => Location.Create(Path, Span, Lines);

    private static LinePosition PositionOf(SourceFile file, int offset)
    {
        var (line, column) = file.PositionOf(offset);
        return new LinePosition(line - 1, column - 1);
    }
}
