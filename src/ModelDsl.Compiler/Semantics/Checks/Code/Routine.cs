namespace ModelDsl.Compiler.Semantics;

/// <summary>A function's block, a rule's block or a lone expression, with what the checks need to know of it.</summary>
internal sealed class Routine
{
    private readonly List<BoundNode> _nodes = [];
    private readonly List<Effect> _effects = [];
    private readonly List<BoundCall> _calls = [];

    // Most routines are a lone expression, which has neither.
    private Dictionary<LocalSymbol, BoundExpression>? _aliases;
    private HashSet<BoundNode>? _onlyWritten;

    public Routine(BoundNode root, EntitySymbol? self, FunctionSymbol? function = null)
    {
        (Root, Function) = (root, function);
        foreach (var node in root.Descendants())
        {
            _nodes.Add(node);
            NoteAlias(node);
            foreach (var effect in Effect.Of(node, self))
            {
                Note(effect);
            }

            if (node is BoundCall call)
            {
                _calls.Add(call);
            }
        }
    }

    public BoundNode Root { get; }

    public FunctionSymbol? Function { get; }

    /// <summary>Each node comes before those inside it.</summary>
    public IReadOnlyList<BoundNode> Nodes => _nodes;

    public IReadOnlyList<Effect> Effects => _effects;

    public IReadOnlyList<BoundCall> Calls => _calls;

    /// <summary>Whether a field or position stands here to be changed, and its value goes nowhere else.</summary>
    public bool OnlyWrites(BoundNode node) => _onlyWritten?.Contains(node) == true;

    /// <summary>
    /// Sees through conversions, and through each <c>let</c> that is another name for self, a singleton or a local.
    /// </summary>
    public BoundExpression Resolve(BoundExpression expression)
    {
        var bare = expression.Bare();
        return bare is BoundLocal read && _aliases?.TryGetValue(read.Local, out var original) == true ? original : bare;
    }

    private void Note(Effect effect)
    {
        _effects.Add(effect);

        // A call of take() whose result is used is a read as well.
        if (effect.IsWrite && effect.Node is not BoundIntrinsic { Operation: Intrinsic.Take })
        {
            (_onlyWritten ??= new(BoundTree.Identity)).Add(effect.Subject);
        }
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
            (_aliases ??= [])[local] = value;
        }
    }
}
