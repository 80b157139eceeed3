using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>What binding finds. Code that is bound twice, to infer a type or to inline it, still counts once.</summary>
internal sealed class BindingLog
{
    private const int MostErrors = 100;

    private readonly HashSet<(string Id, SourceSpan Span)> _reported = [];
    private int _errors;

    public List<Diagnostic> Diagnostics { get; } = [];

    public Dictionary<SourceSpan, Symbol> References { get; } = [];

    public bool HasErrors => _errors > 0;

    /// <summary>Whether further problems are dropped, so that searching for hints is wasted.</summary>
    public bool IsFull => _errors > MostErrors;

    public void Report(Diagnostic diagnostic)
    {
        if (!IsFull && _reported.Add((diagnostic.Kind.Id, diagnostic.Span)))
        {
            _errors += diagnostic.IsError ? 1 : 0;
            Diagnostics.Add(IsFull ? NameDiagnostics.TooMany(diagnostic.Span, MostErrors) : diagnostic);
        }
    }
}
