using ModelDsl.Compiler;
using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Graphs;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;
using ModelDsl.LanguageServer.Services;
using ModelDsl.Studio.Analysis;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Projects;

namespace ModelDsl.Studio.Models;

/// <summary>Offsets count UTF-16 units from 0; the line and the column count from 1.</summary>
internal sealed record DiagnosticView(
    string Path, int From, int To, int Line, int Column, Severity Severity, string Code, string Message, string? Hint)
{
    private const int Most = 500;

    public static List<DiagnosticView> Of(IEnumerable<Diagnostic> diagnostics) =>
    [
        .. diagnostics.OrderByDescending(found => found.IsError).Take(Most).Select(found => new DiagnosticView(
            found.Span.File.Path, found.Span.Start, found.Span.End, found.Span.Line, found.Span.Column, found.Kind.Severity,
            found.Kind.Id, found.Message, found.Hint)),
    ];
}

internal static class Compiling
{
    public static IEnumerable<(string Path, string Text)> Models(this IEnumerable<SourceText> texts) =>
        texts.Where(text => ProjectPaths.IsModel(text.Path)).Select(text => (text.Path, text.Text));

    public static IReadOnlyList<Compilation> CompileAll(this IEnumerable<SourceText> texts) => Compilation.Create(
        texts.Models().Select(file => new SourceFile(file.Path, file.Text)),
        _ => texts.Where(text => ProjectPaths.IsCSharp(text.Path)).Select(text => text.Text));

    /// <param name="mayBreakGraphRules">Whether a model will do that has its types but cannot run.</param>
    public static Compilation Compile(this IEnumerable<SourceText> texts, bool mayBreakGraphRules = false)
    {
        var models = texts.CompileAll();
        if (models.Where(model => !(mayBreakGraphRules && model.CanEmit)).SelectMany(model => model.Diagnostics)
            .Where(found => found.IsError).ToList() is [_, ..] errors)
        {
            throw ApiException.ModelErrors(DiagnosticView.Of(errors));
        }

        return models switch
        {
            [var only] => only,
            [] => throw ApiException.Invalid("The project has no .mars file."),
            _ => throw ApiException.Invalid(
                $"A project holds one model, but this has {string.Join(" and ", models.Select(model => model.Model.Name))}. "
                + "Begin all files with the same 'model' line."),
        };
    }
}

internal sealed record DiagnosticsQuestion(List<SourceText> Texts) : Question<List<DiagnosticView>>
{
    public override List<DiagnosticView> Answer() => DiagnosticView.Of(Texts.CompileAll().SelectMany(model => model.Diagnostics));
}

internal sealed record CompletionItem(string Label, CompletionKind Kind, string? Detail, string? Documentation);

/// <param name="From">An item replaces the text from here to the place.</param>
internal sealed record CompletionView(int From, List<CompletionItem> Items);

internal sealed record CompletionQuestion(List<SourceText> Texts, string Path, int Offset) : Question<CompletionView>
{
    public override CompletionView Answer()
    {
        var found = LanguageService.Complete(Texts.Models(), Path, Offset);
        return new(
            found.Start, [.. found.Items.Select(item => new CompletionItem(item.Label, item.Kind, item.Detail, item.Doc))]);
    }
}

internal sealed record HoverContent(int From, int To, string Signature, string? Documentation);

internal sealed record HoverView(HoverContent? Hover);

internal sealed record HoverQuestion(List<SourceText> Texts, string Path, int Offset) : Question<HoverView>
{
    public override HoverView Answer() => new(LanguageService.Hover(Texts.Models(), Path, Offset) is { } found
        ? new(found.Start, found.Start + found.Length, found.Code, found.Doc)
        : null);
}

internal sealed record FormattedText(string Text);

internal sealed record FormatQuestion(string Text) : Question<FormattedText>
{
    public override FormattedText Answer() => Formatter.Format(new SourceFile("The text", Text)) switch
    {
        { Text: { } text } => new(text),
        { Errors: [_, ..] errors } => throw ApiException.ModelErrors(DiagnosticView.Of(errors)),
        _ => throw ApiException.Invalid("This text cannot be laid out anew without changing what it means."),
    };
}

internal sealed record GraphView(
    string Kind, string Title, bool PointsUp, IReadOnlyList<DiagramNode> Nodes, IReadOnlyList<DiagramEdge> Edges);

internal sealed record GraphsQuestion(List<SourceText> Texts) : Question<List<GraphView>>
{
    public override List<GraphView> Answer()
    {
        var model = Texts.Compile(mayBreakGraphRules: true).Model;
        return
        [
            View("hierarchy", ModelGraphs.Hierarchy(model)), View("influence", ModelGraphs.Influence(model)),
            View("perception", ModelGraphs.Perception(model)), View("events", ModelGraphs.Events(model)),
        ];

        static GraphView View(string kind, Diagram graph) => new(kind, graph.Title, graph.PointsUp, graph.Nodes, graph.Edges);
    }
}
