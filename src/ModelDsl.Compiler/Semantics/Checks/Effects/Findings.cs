using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Keeps the first objection to each node, however many paths and checks reach it.</summary>
internal sealed class Findings
{
    private readonly HashSet<BoundNode> _reported = new(BoundTree.Identity);
    private readonly List<Diagnostic> _all = [];

    public IReadOnlyList<Diagnostic> All => _all;

    public bool Has(BoundNode node) => _reported.Contains(node);

    public void Add(BoundNode node, Diagnostic diagnostic)
    {
        if (_reported.Add(node))
        {
            _all.Add(diagnostic);
        }
    }
}
