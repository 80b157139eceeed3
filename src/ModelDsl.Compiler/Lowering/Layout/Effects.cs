using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

[Flags]
internal enum Effect
{
    None = 0,
    Draws = 1,

    /// <summary>Writes or influences anything but a local.</summary>
    Changes = 2,
    Moves = 4,
    Kills = 8,

    /// <summary>Changes a list, queue or map in place, a local one included.</summary>
    Edits = 16,

    /// <summary>Assigns a local, and so matters only inside its own function.</summary>
    SetsLocal = 32,
}

/// <summary>What a piece of the model may do, through its calls too. It errs on the side of more.</summary>
internal sealed class Effects
{
    private readonly Dictionary<Symbol, Effect> _ofRoutine = [];
    private readonly Dictionary<BoundNode, Effect> _ofNode = new(BoundTree.Identity);
    private readonly HashSet<Symbol> _recursive;

    // A routine is a function, or an entity standing for its own birth.
    public Effects(ModelSymbol model)
    {
        var routines = model.Functions.Concat(model.Entities.SelectMany(entity => entity.Functions))
            .Concat<Symbol>(model.Entities).Distinct().ToList();
        var callees =
            routines.ToDictionary(routine => routine, routine => NodesOf(routine).SelectMany(Callees).Distinct().ToList());
        var callers = routines.SelectMany(routine => callees[routine].Select(callee => (routine, callee)))
            .ToLookup(call => call.callee, call => call.routine);
        foreach (var routine in routines)
        {
            _ofRoutine[routine] = routine is FunctionSymbol { Kind: FunctionKind.Extern }
                ? Effect.Draws | Effect.Changes | Effect.Edits
                : NodesOf(routine).Aggregate(Effect.None, (all, node) => all | Direct(node)) & ~Effect.SetsLocal;
        }

        Propagate(routines, callers);
        _recursive = OnCycles(routines, callees, callers);
    }

    /// <summary>The defaults and <c>on create</c> rules that run when an entity is born.</summary>
    public static IEnumerable<BoundNode> BirthOf(EntitySymbol entity) =>
        entity.AllFields.Select(entity.DefaultOf).OfType<BoundNode>()
        .Concat(entity.Lineage.SelectMany(type => type.Rules).Where(rule => rule.Trigger == Trigger.Create)
            .Select(rule => rule.Block));

    /// <summary>As <see cref="BirthOf"/>, also for all that is born in the course of that.</summary>
    public static IEnumerable<BoundNode> BirthsFrom(EntitySymbol entity)
    {
        List<Symbol> reached = [entity];
        for (var i = 0; i < reached.Count; i++)
        {
            reached.AddRange([.. NodesOf(reached[i]).SelectMany(Callees).Except(reached)]);
        }

        return reached.OfType<EntitySymbol>().SelectMany(BirthOf);
    }

    public Effect Of(Symbol routine) => _ofRoutine.TryGetValue(routine, out var effect) ? effect : Effect.None;

    public Effect Of(BoundNode? node)
    {
        if (node is null)
        {
            return Effect.None;
        }

        if (!_ofNode.TryGetValue(node, out var effect))
        {
            effect = Callees(node).Aggregate(Direct(node), (all, callee) => all | Of(callee));
            _ofNode[node] = effect = node.Children().Aggregate(effect, (all, child) => all | Of(child));
        }

        return effect;
    }

    public bool Has(BoundNode? node, Effect effects) => (Of(node) & effects) != 0;

    /// <summary>Whether the routine may be running more than once at a time.</summary>
    public bool IsRecursive(Symbol routine) => _recursive.Contains(routine);

    private static IEnumerable<BoundNode> NodesOf(Symbol routine) => routine switch
    {
        FunctionSymbol { Block: { } block } => block.Descendants(),
        EntitySymbol entity => BirthOf(entity).SelectMany(BoundTree.Descendants),
        _ => [],
    };

    private static IEnumerable<Symbol> Callees(BoundNode node) => node switch
    {
        BoundCall call => call.Function.Implementations,
        BoundCreate create => [create.Entity],
        BoundSchedule schedule => [schedule.Event],
        BoundLoad load => [load.Entity],
        BoundIntrinsic { Operation: Intrinsic.AddNode, Subject: LayerSymbol { Nodes: { } nodes } } => [nodes],
        BoundIntrinsic { Operation: Intrinsic.Connect, Subject: LayerSymbol { Edges: { } edges } } => [edges],
        _ => [],
    };

    private static Effect Direct(BoundNode node) => node switch
    {
        BoundAssignment assignment => Writing(assignment.Target)
            | (assignment.Target is BoundIndex || assignment.Target.Type.Required is CollectionType ? Effect.Edits : Effect.None),
        BoundMove => Effect.Changes | Effect.Moves,
        BoundDie or BoundKill => Effect.Changes | Effect.Kills,
        BoundActivation or BoundCreate or BoundSchedule or BoundLoad or BoundCall { Function.IsAction: true } => Effect.Changes,
        BoundReduction { Reducer: Reducer.Pick } => Effect.Draws,
        BoundIntrinsic intrinsic => Direct(intrinsic),
        _ => Effect.None,
    };

    private static Effect Direct(BoundIntrinsic intrinsic) => intrinsic.Operation switch
    {
        >= Intrinsic.Chance and <= Intrinsic.RandomDirection => Effect.Draws,
        Intrinsic.RandomPoint or Intrinsic.RandomCell or Intrinsic.RandomEmptyCell or Intrinsic.RandomNode
            or Intrinsic.FeatureRandomPoint =>
            Effect.Draws,
        Intrinsic.Shuffle => Effect.Draws | Effect.Edits | Writing(intrinsic.Arguments[0]),
        >= Intrinsic.Add and <= Intrinsic.Sort => Effect.Edits | Writing(intrinsic.Arguments[0]),
        Intrinsic.TallyAdd or Intrinsic.AddNode or Intrinsic.Connect or Intrinsic.Disconnect or Intrinsic.ShortenStep
            or Intrinsic.ResetStep =>
            Effect.Changes,
        _ => Effect.None,
    };

    private static Effect Writing(BoundExpression target) => target switch
    {
        BoundLocal => Effect.SetsLocal,
        BoundIndex index => Writing(index.Collection),
        BoundUnwrap unwrap => Writing(unwrap.Operand),
        BoundPosition => Effect.Changes | Effect.Moves,
        _ => Effect.Changes,
    };

    // What is left after peeling off all that nothing calls and all that calls nothing.
    private static HashSet<Symbol> OnCycles(
        List<Symbol> routines, Dictionary<Symbol, List<Symbol>> callees, ILookup<Symbol, Symbol> callers)
    {
        var left = new HashSet<Symbol>(routines);
        var waiting = new Stack<Symbol>(routines);
        while (waiting.Count > 0)
        {
            var routine = waiting.Pop();
            if (left.Contains(routine) && !(callees[routine].Any(left.Contains) && callers[routine].Any(left.Contains)))
            {
                left.Remove(routine);
                callees[routine].Concat(callers[routine]).ToList().ForEach(waiting.Push);
            }
        }

        return left;
    }

    private void Propagate(List<Symbol> routines, ILookup<Symbol, Symbol> callers)
    {
        var changed = new Stack<Symbol>(routines);
        while (changed.Count > 0)
        {
            var callee = changed.Pop();
            foreach (var caller in callers[callee].Where(caller => (_ofRoutine[callee] & ~_ofRoutine[caller]) != 0))
            {
                _ofRoutine[caller] |= _ofRoutine[callee];
                changed.Push(caller);
            }
        }
    }
}
