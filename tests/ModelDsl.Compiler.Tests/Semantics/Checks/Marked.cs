using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Tests.Semantics.Checks;

/// <summary>Checks models in which «these marks» stand around the place of the one expected diagnostic.</summary>
internal static class Marked
{
    public static Compilation Compile(string source) =>
        Assert.Single(Compilation.Create([new SourceFile("test.mars", Heading + source.Replace("«", "").Replace("»", ""))]));

    /// <summary>Warnings of unused declarations count only when one of them is expected.</summary>
    public static Diagnostic Reports(string id, string source)
    {
        var found = Found(source, countsUnused: id.StartsWith("MARS7", StringComparison.Ordinal));
        var (start, end) = (source.IndexOf('«'), source.IndexOf('»'));
        Assert.True(found is [var only] && only.Kind.Id == id, $"Expected {id}, but found:\n{Describe(found)}");
        Assert.Equal(source[(start + 1)..end], found[0].Span.Text);
        Assert.Equal(Heading.Length + start, found[0].Span.Start);
        Assert.False(string.IsNullOrEmpty(found[0].Hint));
        return found[0];
    }

    public static void Passes(string source, bool countsUnused = false)
    {
        var found = Found(source, countsUnused);
        Assert.True(found.Count == 0, Describe(found));
    }

    private static string Heading => "model Test\n";

    private static List<Diagnostic> Found(string source, bool countsUnused) =>
        [.. Compile(source).Diagnostics.Where(
            found => countsUnused || !found.Kind.Id.StartsWith("MARS7", StringComparison.Ordinal))];

    private static string Describe(List<Diagnostic> found) =>
        string.Join("\n", found.Select(one => $"{one.Span} {one.Kind.Id} at '{one.Span.Text}': {one.Message}"));
}
