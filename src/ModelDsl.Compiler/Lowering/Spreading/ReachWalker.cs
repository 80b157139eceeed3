using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>
/// Finds the <see cref="Reach"/> of some code, by tracing how far each place that it handles can be from the agent whose code it
/// is. A distance of null has no bound.
/// </summary>
/// <param name="layer">That of the agent or cell whose code it is; null if there is none to measure from.</param>
/// <param name="waits">Whether the calls of actions wait for a reaction.</param>
/// <param name="changed">Takes the fields, bodies and grids whose values, positions or occupants the code needs kept.</param>
internal sealed class ReachWalker(Effects effects, LayerSymbol? layer, bool waits, HashSet<Symbol> changed)
{
    private readonly HashSet<(FunctionSymbol, Bound?, Bound?)> _seen = [];
    private readonly Queue<(BoundNode Node, Bound? Self, Bound? Moved)> _waiting = [];
    private readonly Dictionary<LocalSymbol, Bound?> _locals = [];
    private Bound? _self;

    // How far the agent may be from where its step began.
    private Bound? _moved;

    public Reach Reach { get; } = new();

    /// <summary>Walks code in which <c>self</c>, or else a variable, is the agent or cell that it runs for.</summary>
    public Reach Walk(BoundNode? node, bool hasMoved = false, LocalSymbol? actor = null)
    {
        // An edge may be shorter than the straight line between its ends.
        var own = layer is null or { Kind: LayerKind.Network } ? null : Bound.Zero;
        _locals.Clear();
        if (actor is not null)
        {
            _locals[actor] = own;
        }

        Enqueue(node, own, hasMoved ? null : Bound.Zero);
        while (_waiting.Count > 0)
        {
            (node, _self, _moved) = _waiting.Dequeue();
            Visit(node);
            _locals.Clear();
        }

        return Reach;
    }

    private void Enqueue(BoundNode? node, Bound? self, Bound? moved)
    {
        if (node is not null)
        {
            _waiting.Enqueue((node, self, moved));
        }
    }

    private void Visit(BoundNode node)
    {
        _moved = node is BoundFor or BoundWhile or BoundRepeat or BoundQuery && effects.Has(node, Effect.Moves) ? null : _moved;
        switch (node)
        {
            case BoundReduction { Reducer: <= Reducer.Any, Query: { Near: null, Filter: null } query }
                when query.Source is EntitySource { Entity: { Kind: not EntityKind.Call } counted }:
                Reach.Counted.Add(counted.Root);
                return;
            case BoundReduction { Reducer: Reducer.Pick, Query: { Near: null } query }
                when !effects.Has(query.Filter, Effect.Draws):
                Visit(query, triesSome: true);
                return;
            case BoundQuery query:
                Visit(query, triesSome: false);
                return;
            case BoundMove move:
                Visit(move);
                return;
            case BoundIfLet branch:
                Visit(branch.Value);
                Name(branch.Local, branch.Value);
                branch.Children().Skip(1).ToList().ForEach(Visit);
                return;
            case BoundEvaluation { Expression: BoundCreate or BoundSchedule } discarded:
                discarded.Expression.Children().ToList().ForEach(Visit);
                return;
        }

        node.Children().ToList().ForEach(Visit);
        switch (node)
        {
            case BoundLet let:
                Name(let.Local, let.Value);
                break;
            case BoundField field:
                Reach.Followed.UnionWith(Reach.AgentsIn(field.Type));
                break;
            case BoundCreate or BoundSchedule:
                Reach.Kept.Add(((EntityType)((BoundExpression)node).Type).Symbol.Root);
                break;
            case BoundAssignment assignment:
                NoteAssigned(assignment.Target);
                break;
            case BoundIntrinsic { Operation: >= Intrinsic.Add and <= Intrinsic.Shuffle } edit:
                NoteAssigned(edit.Arguments[0]);
                break;
            case BoundIntrinsic { Operation: Intrinsic.Births or Intrinsic.Deaths, Subject: EntitySymbol type }:
                Reach.Counted.Add(type.Root);
                break;
            case BoundIntrinsic { Operation: Intrinsic.RandomEmptyCell or Intrinsic.CellIsEmpty, Subject: { } grid }:
                changed.Add(grid);
                break;
            case BoundDie or BoundKill { Target.Type.Required: EntityType { Symbol.Kind: EntityKind.Agent } }:
                Reach.EndsLives = true;
                break;
            case BoundActivation activation:
                Reach.Switched.Add(activation.Body.Owner.Root);
                break;
            case BoundCall call:
                Follow(call);
                break;
        }
    }

    private void Name(LocalSymbol local, BoundExpression value) => _locals[local] = local.IsMutable ? null : DistanceOf(value);

    private void NoteAssigned(BoundExpression target) =>
        changed.UnionWith(target.Descendants().OfType<BoundField>().Select(field => field.Field));

    private void Follow(BoundCall call)
    {
        if (waits && call.Function.IsAction)
        {
            Reach.Calls.UnionWith(call.Function.Implementations);
            return;
        }

        var self = call.Target is null ? null : DistanceOf(call.Target);
        foreach (var function in call.Function.Implementations.Where(function => _seen.Add((function, self, _moved))))
        {
            Reach.CallsCSharp |= function.Kind == FunctionKind.Extern;
            Enqueue(function.Block, self, _moved);
        }

        _moved = effects.Has(call, Effect.Moves) ? null : _moved;
    }

    /// <param name="triesSome">Whether it goes through all only if random ones do not pass.</param>
    private void Visit(BoundQuery query, bool triesSome)
    {
        var inner = query.Children().ToLookup(part => ReferenceEquals(part, query.Filter) || ReferenceEquals(part, query.Value));
        inner[false].ToList().ForEach(Visit);
        var isMeasured = query.Near is { } near && near.Space == layer && LayerOf(query.Variable.Type, near.Body) == layer;
        var distance = isMeasured ? DistanceTo(query.Near!.Centre)?.Plus(query.Near.Radius) : null;
        _locals[query.Variable] = distance ?? (query.Source is CollectionSource source ? DistanceOf(source.Collection) : null);
        if (query.Source is EntitySource { Entity: { Kind: EntityKind.Agent, Root: var found } })
        {
            _ = Bound.Sum(_moved, distance) is { } halo ? Reach.Halos.Add((found, halo)) : Reach.Sought.Add(found);
            Reach.Scanned.UnionWith(query.Near is null && !triesSome ? [found] : []);
            Reach.NeededWhole.UnionWith(SpreadAnalysis.IsShapeless(query.Near?.Body?.Layer) ? [found] : []);
        }
        else if (query.Source is EntitySource { Entity: { Kind: EntityKind.Call } calls })
        {
            // A worker collects only the calls to its own agents.
            Reach.NeededWhole.UnionWith(Reach.AgentsIn(calls.Fields[0].Type));
        }

        inner[true].ToList().ForEach(Visit);
    }

    private void Visit(BoundMove move)
    {
        changed.Add(move.Body);
        Visit(move.Target.Value);
        Visit(move.Distance ?? move.Mover);
        var before = _moved;
        if (move.Body.Layer == layer)
        {
            _moved = Bound.Sum(_moved, LengthOf(move));
        }

        // A move that has not happened leaves the agent where it was.
        if (move.Else is { } otherwise)
        {
            Reach.Fallbacks.AddRange(waits && move.Body.Layer.Capacity is not null ? [move] : []);
            var after = _moved;
            _moved = before;
            Visit(otherwise);
            _moved = ReferenceEquals(_moved, before) ? after : Bound.Sum(after, _moved);
        }
    }

    private Bound? LengthOf(BoundMove move)
    {
        static BoundExpression? Scale(BoundExpression unit, BoundExpression factor) =>
            unit is BoundIntrinsic { Operation: Intrinsic.RandomDirection or Intrinsic.Direction } ? factor : null;
        var step = move.Target.Value is BoundBinary { Operator: BinaryOperator.Multiply } product
            ? Scale(product.Left, product.Right) ?? Scale(product.Right, product.Left)
            : null;

        // On a grid a step is rounded to a cell.
        var rounding = move.Body.Layer.Kind == LayerKind.Grid
            ? Bound.Zero.Plus(new BoundLiteral(move.Span, MarsType.Real, 1.0))
            : Bound.Zero;
        return move.Kind switch
        {
            MoveKind.To => DistanceTo(move.Target),
            MoveKind.Toward => Bound.Zero.Plus(move.Distance),
            _ => rounding?.Plus(step),
        };
    }

    /// <summary>The layer on which an agent's body or a cell decides which worker it is with, if it does.</summary>
    private static LayerSymbol? LayerOf(MarsType type, BodySymbol? body) => type.Required is EntityType { Symbol: var entity }
        && body == SpreadAnalysis.HomeOf(entity.Root) ? SpreadAnalysis.HomeLayerOf(entity.Root) : null;

    private Bound? DistanceTo(Place place) => layer is not null
        && (place.Value.Type.Required is VectorType || LayerOf(place.Value.Type, place.Body) == layer)
            ? DistanceOf(place.Value)
            : null;

    /// <summary>Of an agent or place, or of all in a list.</summary>
    private Bound? DistanceOf(BoundExpression value) => value switch
    {
        BoundSelf => _self,
        BoundLocal local => _locals.TryGetValue(local.Local, out var known) ? known : null,
        BoundConversion conversion => DistanceOf(conversion.Operand),
        BoundUnwrap unwrap => DistanceOf(unwrap.Operand),
        BoundPosition position => DistanceTo(position.Place),
        BoundCellAt { Place.Value.Type: EntityType } cell when cell.Layer == layer => DistanceTo(cell.Place),
        BoundReduction { Reducer: Reducer.Best } or BoundReduction { Reducer: >= Reducer.First, Query.Value: null } =>
            _locals[((BoundReduction)value).Query.Variable],
        _ => null,
    };
}
