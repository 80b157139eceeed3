using System.Globalization;
using System.Text;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Diagnostics;

/// <summary>
/// Writes diagnostics as plain text. Every line ends with <c>\n</c>, and holds nothing that could steer a terminal.
/// </summary>
internal static class DiagnosticRenderer
{
    private const int WindowWidth = 140;
    private const int ContextBefore = 50;

    /// <summary>The diagnostics with an empty line between them.</summary>
    public static string Render(IEnumerable<Diagnostic> diagnostics) => string.Join("\n", diagnostics.Select(Render));

    public static string Render(Diagnostic diagnostic)
    {
        var text = new StringBuilder();
        AppendLine(text, Headline(diagnostic));
        AppendSource(text, diagnostic.Span);
        foreach (var related in diagnostic.Related)
        {
            AppendLine(text, $"  {related.Span}: {related.Label}");
            AppendSource(text, related.Span);
        }

        if (diagnostic.Hint is { } hint)
        {
            AppendLine(text, $"  hint: {hint}");
        }

        return text.ToString();
    }

    /// <summary>The first line, in the form that MSBuild and editors recognise.</summary>
    public static string Headline(Diagnostic diagnostic) => Characters.Harmless(
        $"{diagnostic.Span}: {(diagnostic.IsError ? "error" : "warning")} {diagnostic.Kind.Id}: {diagnostic.Message}");

    private static void AppendLine(StringBuilder text, string line) =>
        text.Append(Characters.Harmless(line).TrimEnd()).Append('\n');

    private static void AppendSource(StringBuilder text, SourceSpan span)
    {
        var line = span.File.LineText(span.Line);
        var start = Math.Min(span.Column - 1, line.Length);
        var from = line.Length <= WindowWidth ? 0 : WholeCharacter(line, Math.Max(0, start - ContextBefore));
        var to = WholeCharacter(line, Math.Min(line.Length, from + WindowWidth));
        var before = (from > 0 ? "…" : "") + line.Substring(from, start - from);
        var marked = line.Substring(start, Math.Min(span.Length, to - start));
        var number = span.Line.ToString(CultureInfo.InvariantCulture).PadLeft(5);

        AppendLine(text, $"{number} | {before}{line.Substring(start, to - start)}{(to < line.Length ? "…" : "")}");
        var carets = new string('^', Math.Max(1, Width(marked)));
        AppendLine(text, $"{new string(' ', number.Length)} | {new string(' ', Width(before))}{carets}");
    }

    private static int WholeCharacter(string line, int index) =>
        index > 0 && char.IsSurrogatePair(line, index - 1) ? index + 1 : index;

    /// <summary>Columns on a terminal: accents take none; East Asian characters and emoji take two.</summary>
    private static int Width(string text) => text.Sum(character => character switch
    {
        _ when CharUnicodeInfo.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark => 0,
        (>= '\u1100' and <= '\u115F') or (>= '\u2E80' and <= '\uD7A3') or (>= '\uF900' and <= '\uFAFF') => 2,
        >= '\uFF01' and <= '\uFF60' => 2,
        '\uD835' => 0, // The first half of a mathematical letter, which takes one column.
        _ => 1,
    });
}
