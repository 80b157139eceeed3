using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>
/// Finds the types whose agents can be split among workers, and what each piece of code needs of them. Code that all processes
/// run together borrows any agent as it goes. Code that the workers divide is sent those within a fixed distance beforehand,
/// and is run again if it misses any other. A type for which neither works stays whole, which is always right.
/// </summary>
internal sealed class SpreadAnalysis
{
    private readonly ModelSymbol _model;
    private readonly Effects _effects;
    private readonly HashSet<EntitySymbol> _whole = [];
    private readonly HashSet<EntitySymbol> _far = [];
    private readonly HashSet<Symbol> _changed = [];
    private readonly Dictionary<RuleSymbol, Reach> _ofRule = [];
    private readonly List<(EntitySymbol Root, Reach Reach)> _ofActions = [];
    private readonly HashSet<(EntitySymbol Actor, EntitySymbol Found)> _seeks = [];
    private readonly HashSet<EntitySymbol> _together = [];

    public SpreadAnalysis(ModelSymbol model, Effects effects)
    {
        (_model, _effects) = (model, effects);
        Obstacle = model.Rules.Find(rule => rule.InTurn);
        HasExterns = model.Externs.Any();
        Detail = new DetailAnalysis(model, ReachOf);
        if (Obstacle is null && model.Entities.Exists(entity => entity.Kind == EntityKind.Agent))
        {
            VisitSimultaneousCode();
            VisitSerialCode();
            VisitAggregations();
            NoteReferences();
            var mustStayWhole = DividesCSharp || _whole.Overlaps(Detail.Types)
                || !Detail.CanSplit(layer => layer.Capacity is not null || _changed.Contains(layer));
            _whole.UnionWith(mustStayWhole ? Detail.Types : []);
            Split = [.. model.Entities.Where(entity => entity is { Kind: EntityKind.Agent, Base: null }).Except(_whole)];
            _far.UnionWith(Split.Where(root => root.Family.Any(NestsBirths)));
        }

        Surveys = new Surveys(model, effects, Split);
    }

    /// <summary>A rule that keeps the model from being spread at all.</summary>
    public RuleSymbol? Obstacle { get; }

    public bool HasExterns { get; }

    /// <summary>Whether code that one worker may run alone calls an extern function.</summary>
    public bool DividesCSharp { get; private set; }

    /// <summary>The roots of the families that are split.</summary>
    public List<EntitySymbol> Split { get; } = [];

    public Surveys Surveys { get; }

    public DetailAnalysis Detail { get; }

    /// <summary>The body whose position decides which worker an agent of this family is with.</summary>
    public static BodySymbol? HomeOf(EntitySymbol root) =>
        root.Bodies.Find(body => body.Layer.Kind is LayerKind.Plane or LayerKind.Geo)
        ?? root.Bodies.Find(body => body.Layer.Kind == LayerKind.Grid)
        ?? root.Bodies.Find(body => body.Layer is { Kind: LayerKind.Network, Data: not null });

    /// <summary>A network that is built in code has no shape yet when the stripes are cut.</summary>
    public static bool IsShapeless(LayerSymbol? layer) => layer is { Kind: LayerKind.Network, Data: null };

    /// <summary>As <see cref="HomeOf"/>, and for the cells of a grid too.</summary>
    public static LayerSymbol? HomeLayerOf(EntitySymbol root) =>
        root is { Kind: EntityKind.Cell, Layer.Kind: LayerKind.Grid } ? root.Layer : HomeOf(root)?.Layer;

    /// <summary>Whether a split family is referred to, or reached in mid-run other than through a halo.</summary>
    public bool IsFar(EntitySymbol root) => _far.Contains(root) && Split.Contains(root);

    /// <summary>Whether rules reach a family only by searching their own surroundings.</summary>
    public bool IsLocal(EntitySymbol root) => !_far.Contains(root) && !HasExterns && Split.Contains(root);

    /// <summary>Whether the simultaneous code of one family has queries of another that no halo covers.</summary>
    public bool Seeks(EntitySymbol actor, EntitySymbol found) => _seeks.Contains((actor, found));

    /// <summary>Whether all processes may run some of a family's simultaneous code together.</summary>
    public bool RunsTogether(EntitySymbol actor) => _together.Contains(actor) || !Split.Contains(actor);

    /// <summary>Whether the birth of one may cause that of another in its table.</summary>
    public bool NestsBirths(EntitySymbol type) =>
        _effects.IsRecursive(type) || (type.Root.Subtypes.Count > 0 && (_effects.Of(type) & Effect.Changes) != 0);

    public bool HasShadows(EntitySymbol root) => _ofRule.Values.Any(reach => reach.Halos.Any(halo => halo.Found == root));

    /// <summary>Null for a rule that the workers do not divide.</summary>
    public Reach? ReachOf(RuleSymbol rule) => _ofRule.TryGetValue(rule, out var reach) ? reach : null;

    /// <summary>Of the actions of a family that run in a reaction.</summary>
    public List<Reach> ReachesOfActions(EntitySymbol root) =>
        [.. _ofActions.Where(action => action.Root == root).Select(action => action.Reach)];

    /// <param name="column">A field, or a body for its position.</param>
    public bool CanChange(Symbol column) => _changed.Contains(column) || (HasExterns && column is FieldSymbol);

    private static bool IsPeriodic(RuleSymbol rule) => rule.Trigger is not (Trigger.Create or Trigger.Event or Trigger.React);

    private ReachWalker Walker(EntitySymbol? actor = null, bool waits = false) =>
        new(_effects, actor is null ? null : HomeLayerOf(actor.Root), waits, _changed);

    private Reach ReachOf(IEnumerable<BoundNode?> nodes)
    {
        var walker = Walker();
        nodes.ToList().ForEach(node => walker.Walk(node));
        return walker.Reach;
    }

    private void NoteReferences()
    {
        var actions = _model.Entities.SelectMany(entity => entity.Functions).Where(function => function.IsAction);
        var stored = _model.Entities.SelectMany(entity => entity.Fields).Select(field => field.Type)
            .Concat(actions.SelectMany(action => action.Parameters).Select(parameter => parameter.Type));

        // The 'else' of a claim keeps the agents in its locals as references too.
        var waiting = _ofActions.SelectMany(action => action.Reach.Followed);
        var referenced = stored.SelectMany(Reach.AgentsIn).Concat(waiting).ToList();
        _far.UnionWith(referenced);

        // C# may follow any reference, and what it does cannot be taken back or done twice.
        _whole.UnionWith(DividesCSharp ? [.. referenced, .. _seeks.Select(pair => pair.Found), .. _together] : []);
    }

    private void VisitSimultaneousCode()
    {
        var (waiting, seen) = (new Queue<Reach>(), new HashSet<BoundNode>(BoundTree.Identity));
        void Note(Reach reach, EntitySymbol owner, bool isPeriodic)
        {
            var isTogether = owner.IsSingleton || (isPeriodic && reach.MayRunTogether);
            var sought = (isTogether ? reach.Searched : reach.Sought).ToList();
            _far.UnionWith([.. sought, .. reach.Kept]);
            NoteAnywhere(reach);
            waiting.Enqueue(reach);
            if (!owner.IsSingleton)
            {
                _seeks.UnionWith(sought.Concat(reach.Kept).Select(found => (owner.Root, found)));
                _together.UnionWith(isTogether ? [owner.Root] : []);
                DividesCSharp |= reach.CallsCSharp;

                // A call waits only where its agent is, so not all processes can give out the ids of what it keeps.
                _whole.UnionWith(!isPeriodic && reach.Kept.Count > 0 ? [owner.Root] : []);
            }
        }

        void NoteAction(EntitySymbol owner, BoundBlock? block, IEnumerable<LocalSymbol> arguments)
        {
            if (block is not null && seen.Add(block))
            {
                var reach = Walker(waits: true).Walk(block);
                reach.Followed.UnionWith(arguments.SelectMany(argument => Reach.AgentsIn(argument.Type)));
                _ofActions.Add((owner.Root, reach));
                Note(reach, owner, isPeriodic: false);
            }
        }

        foreach (var rule in _model.Rules.Where(rule => rule.Trigger is not (Trigger.Create or Trigger.Event)))
        {
            var reach = Walker(IsPeriodic(rule) ? rule.Owner : null, waits: true).Walk(rule.Block, MayHaveMoved(rule));
            Note(reach, rule.Owner, IsPeriodic(rule));
            _far.UnionWith(IsPeriodic(rule) ? [] : [rule.Owner.Root]);
            if (!rule.Owner.IsSingleton)
            {
                _ofRule[rule] = reach;
            }
        }

        while (waiting.Count > 0)
        {
            var reach = waiting.Dequeue();
            reach.Calls.ToList().ForEach(action => NoteAction(action.Owner!, action.Block, action.Parameters));
            reach.Fallbacks.ForEach(move => NoteAction(
                move.Mover.Entity, move.Else, move.Else!.Descendants().OfType<BoundLocal>().Select(use => use.Local)));
        }
    }

    private void NoteAnywhere(Reach reach)
    {
        _whole.UnionWith(reach.NeededWhole);
        _far.UnionWith(reach.Switched);
    }

    // Rules run in phases and levels, so any other rule that moves may have run before this one; with several bodies, this
    // one, an action or 'on react' too.
    private bool MayHaveMoved(RuleSymbol rule)
    {
        var family = rule.Owner.Root.Family.ToList();
        var hasBodies = family.Exists(type => type.AllBodies.Skip(1).Any());
        var rules = family.SelectMany(type => type.Rules)
            .Where(other => IsPeriodic(other) ? hasBodies || other != rule : hasBodies && other.Trigger == Trigger.React);
        var actions = family.SelectMany(type => type.Functions).Where(function => hasBodies && function.IsAction);
        return rules.Select(other => other.Block).Concat(actions.Select(action => action.Block))
            .Any(block => _effects.Has(block, Effect.Moves));
    }

    private void VisitAggregations()
    {
        foreach (var reach in new[] { Detail.Grouping, Detail.Splitting, Detail.Merging, Detail.Restoring })
        {
            DividesCSharp |= reach.CallsCSharp;
            _far.UnionWith([.. reach.Searched, .. reach.Kept]);
            NoteAnywhere(reach);
        }

        // Members are restored in the middle of whatever code reads them, and a split runs its aggregate's waiting actions.
        _whole.UnionWith(Detail.Restoring.Met);
        _far.UnionWith(Detail.Types);
        _together.UnionWith(_model.Aggregations.Select(aggregation => aggregation.Result.Root));
    }

    private void VisitSerialCode()
    {
        var observed = Surveys.ObservedIn(_model).ToList();
        BoundNode?[] inMidRun =
        [
            .. _model.Rules
                .Where(rule => rule is { Trigger: Trigger.Event } or { Trigger: Trigger.React, Owner.IsSingleton: true })
                .Select(rule => rule.Block),
            .. _model.Entities.SelectMany(entity => Effects.BirthOf(entity).Append(entity.Recurrence)),
            .. observed.SelectMany(BoundTree.Descendants).OfType<BoundOverTime>(),
        ];
        BoundNode?[] betweenInstants =
        [
            .. _model.Scenarios.Select(scenario => scenario.Init),
            .. observed,
            .. _model.Entities.SelectMany(entity => entity.Functions).Where(function => function.IsAction)
                .Select(action => action.Block),
        ];
        var often = ReachOf(inMidRun);
        _far.UnionWith([.. often.Searched, .. often.Kept]);
        NoteAnywhere(often);
        NoteAnywhere(ReachOf(betweenInstants));

        // Agents that live by events alone have no rules to divide, and every event would have to borrow them.
        var named = _model.Entities.Where(entity => entity.Kind == EntityKind.Event).SelectMany(entity => entity.Fields)
            .SelectMany(field => Reach.AgentsIn(field.Type));
        _whole.UnionWith(named.Concat(often.Searched)
            .Where(root => !root.Family.SelectMany(type => type.Rules).Any(IsPeriodic)));
    }
}
