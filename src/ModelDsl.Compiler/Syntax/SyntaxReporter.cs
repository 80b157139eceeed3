using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Syntax;

/// <summary>Keeps the first error found on each line, since a second one there is usually its echo.</summary>
internal sealed class SyntaxReporter
{
    private readonly List<Diagnostic> _diagnostics = [];
    private readonly HashSet<int> _lines = [];
    private int _silentFrom = int.MaxValue;
    private Diagnostic? _tooMany;

    public void Report(Diagnostic diagnostic)
    {
        if (diagnostic.Span.Start >= _silentFrom || _tooMany is not null || !_lines.Add(diagnostic.Span.Line))
        {
            return;
        }

        if (_diagnostics.Count < SyntaxLimits.Errors)
        {
            _diagnostics.Add(diagnostic);
        }
        else
        {
            ReportRestUnread(diagnostic.Span);
        }
    }

    public void ReportRestUnread(SourceSpan span) => _tooMany ??= SyntaxDiagnostics.TooManyErrors(span);

    /// <summary>Drops later reports about the text from this offset on.</summary>
    public void SilenceFrom(int offset) => _silentFrom = offset;

    public IReadOnlyList<Diagnostic> InOrder() =>
        [.. _diagnostics.OrderBy(diagnostic => diagnostic.Span.Start).Append(_tooMany).OfType<Diagnostic>()];
}
