using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>What binding finds. Code that is bound twice, to infer a type or to inline it, still counts once.</summary>
internal sealed class BindingLog
{
    private readonly HashSet<(string Id, SourceSpan Span)> _reported = [];

    public List<Diagnostic> Diagnostics { get; } = [];

    public Dictionary<SourceSpan, Symbol> References { get; } = [];

    public bool HasErrors { get; private set; }

    public void Report(Diagnostic diagnostic)
    {
        if (_reported.Add((diagnostic.Kind.Id, diagnostic.Span)))
        {
            Diagnostics.Add(diagnostic);
            HasErrors |= diagnostic.IsError;
        }
    }
}
