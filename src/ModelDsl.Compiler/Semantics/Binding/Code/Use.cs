using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>A name as it is used. <paramref name="Arguments"/> is null if no parentheses follow it.</summary>
internal sealed record Use(SourceSpan Span, NameSyntax Name, IReadOnlyList<ArgumentSyntax>? Arguments)
{
    public bool IsCall => Arguments is not null;

    public int Count => Arguments?.Count ?? 0;
}
