namespace ModelDsl.Compiler.Semantics;

/// <summary>A function's block, a rule's block or a lone expression, with what the checks need to know of it.</summary>
internal sealed class Routine
{
    private readonly Dictionary<LocalSymbol, BoundExpression> _aliases = [];
    private readonly HashSet<BoundNode> _onlyWritten = new(BoundTree.Identity);

    public Routine(BoundNode root, EntitySymbol? self, FunctionSymbol? function = null)
    {
        (Root, Function) = (root, function);
        Nodes = [.. root.Descendants()];
        Effects = [.. Nodes.SelectMany(node => Effect.Of(node, self))];
        Calls = [.. Nodes.OfType<BoundCall>()];
        foreach (var node in Nodes)
        {
            NoteAlias(node);
        }

        // A call of take() whose result is used is a read as well.
        _onlyWritten.UnionWith(Effects
            .Where(effect => effect.IsWrite && effect.Node is not BoundIntrinsic { Operation: Intrinsic.Take })
            .Select(effect => effect.Subject));
    }

    public BoundNode Root { get; }

    public FunctionSymbol? Function { get; }

    /// <summary>Each node comes before those inside it.</summary>
    public IReadOnlyList<BoundNode> Nodes { get; }

    public IReadOnlyList<Effect> Effects { get; }

    public IReadOnlyList<BoundCall> Calls { get; }

    /// <summary>Whether a field or position stands here to be changed, and its value goes nowhere else.</summary>
    public bool OnlyWrites(BoundNode node) => _onlyWritten.Contains(node);

    /// <summary>
    /// Sees through conversions, and through each <c>let</c> that is another name for self, a singleton or a local.
    /// </summary>
    public BoundExpression Resolve(BoundExpression expression)
    {
        var bare = expression.Bare();
        return bare is BoundLocal read && _aliases.TryGetValue(read.Local, out var original) ? original : bare;
    }

    private void NoteAlias(BoundNode node)
    {
        var (local, value) = node switch
        {
            BoundLet let => (let.Local, Resolve(let.Value)),
            BoundIfLet branch => (branch.Local, Resolve(branch.Value)),
            _ => default,
        };
        if (local is { IsMutable: false } && value is BoundSelf or BoundSingleton or BoundLocal { Local.IsMutable: false })
        {
            _aliases[local] = value;
        }
    }
}
