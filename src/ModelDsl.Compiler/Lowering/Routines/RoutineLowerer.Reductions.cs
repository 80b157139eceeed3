using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class RoutineLowerer
{
    /// <summary>How often <c>pick</c> tries a random agent before it lists all that pass.</summary>
    private const int PickAttempts = 48;

    private Code Reduce(BoundReduction reduction)
    {
        if (_fused.TryGetValue(reduction, out var accumulator))
        {
            _fused.Remove(reduction);
            return Finish(accumulator);
        }

        if (Shortcut(reduction) is { } shortcut)
        {
            return shortcut;
        }

        var query = reduction.Query;
        switch (reduction.Reducer)
        {
            case Reducer.Nearest:
                return ValueOfChosen(reduction, NearestRow(query));
            case Reducer.Pick when query.Variable.Type is EntityType:
                return ValueOfChosen(reduction, PickRow(query));
            default:
                return Finish(Accumulate([reduction])[0]);
        }
    }

    /// <summary>An answer that needs no loop.</summary>
    private Code? Shortcut(BoundReduction reduction)
    {
        var query = reduction.Query;
        switch (reduction.Reducer, query)
        {
            case (Reducer.Count or Reducer.Any,
                { Filter: null, Near: null, Source: EntitySource { Entity: { Kind: not EntityKind.Edge } entity } }):
                var table = Layout.TableOf(entity);
                if (entity.Kind == EntityKind.Event)
                {
                    Facts.Note(entity.Root, Fact.Sought);
                }

                return Counted(
                    reduction,
                    table.Table.Call(
                        SeesMerged ? "CountWithMerged" : "CountAlive", table.KindOf(entity), table.LastKindOf(entity)));
            case (Reducer.Any, { Filter: null, Near: { Radius: { } radius } near })
                when Searched(query) is { Kind: EntityKind.Feature } features:
                return Layout.DataOf(features.Layer!).Call("AnyWithin", PositionOf(Locate(near.Centre)), Value(radius));
            case (Reducer.Count or Reducer.Any, { Filter: null }) when Optimises && Search(query) is { } found:
                return Keep(Counted(reduction, found.Matches.Dot("Count").As("long")));
            case (Reducer.Count, { Filter: not null }) when Searched(query) is not { } counted || !Fetches(counted):
                return CountOverWindow(query);
            case (Reducer.Pick,
                { Filter: null, Near: null, Source: CollectionSource { Collection.Type: ListType or QueueType } source })
                when query.Variable.Type is not EntityType:
                var items = Keep(Value(source.Collection), "items");
                var result = Variable("picked", CodeTypes.Running(reduction.Type), CodeTypes.None(reduction.Type));
                If(items.Dot("Count").Is(">", 0), () =>
                {
                    Bind(query.Variable, Declare(
                        query.Variable.Name, Running(items[Rng.Call("Below", items.Dot("Count"))], query.Variable.Type)));
                    Assign(result, Yielded(query));
                });
                return Settled(result);
            default:
                return null;
        }
    }

    private static Code Counted(BoundReduction reduction, Code count) =>
        reduction.Reducer == Reducer.Any ? count.Is(">", 0) : count;

    private Code Yielded(BoundQuery query) => query.Value is null ? _bindings[query.Variable].Value : Value(query.Value);

    private Code ValueOfChosen(BoundReduction reduction, Code row)
    {
        if (reduction.Query.Value is null)
        {
            return row;
        }

        var (chosen, result) = (Keep(row), Variable("result", CodeTypes.Running(reduction.Type), CodeTypes.None(reduction.Type)));
        Bind(reduction.Query.Variable, chosen, isPresent: true);
        If(chosen.Is(">=", 0), () => Assign(result, Value(reduction.Query.Value)));
        return Settled(result);
    }

    private Code PickRow(BoundQuery query)
    {
        if (Optimises && query is { Filter: null, Near: { Radius: { } radius, Body: null } near }
            && Searched(query) is { Kind: EntityKind.Cell, Layer: { Kind: LayerKind.Grid } grid }
            && (near.Centre.Body?.Layer ?? (near.Centre.Value.Type as EntityType)?.Symbol.Layer) == grid)
        {
            var cell = Locate(near.Centre).Value;
            return Keep(Layout[grid].Call("PickWithin", NewMatches(), cell, Value(radius), Rng.ByRef(), Site(query)), "picked");
        }

        var picked = Variable("picked", "int", -1);
        if (query is { Near: null, Source: EntitySource { Entity: var entity } } && !Effects.Has(query.Filter, Effect.Draws))
        {
            TryRandomRows(query, entity, picked);
        }

        If(picked.Is("<", 0), () => Assign(
            picked, ((query.Filter is null ? Search(query) : null) ?? Gathered(query)).Matches.Call("Pick", Rng.ByRef())));
        return Settled(picked);
    }

    // Picking a partner from a whole population must not cost a pass over it.
    private void TryRandomRows(BoundQuery query, EntitySymbol entity, Code picked) => For("attempt", 0, PickAttempts, _ =>
    {
        var row = Declare(query.Variable.Name, Layout.TableOf(entity).Table.Call("RandomRow", Rng.ByRef()));
        Only(Code.All(row.Is(">=", 0), Belongs(entity, row)));
        Bind(query.Variable, row, isPresent: true);
        Only(query.Filter is null ? null : Value(query.Filter));
        Assign(picked, row);
        Jump("break");
    });

    private Accumulator Begin(BoundReduction reduction)
    {
        var (type, name) = (CodeTypes.Running(reduction.Type), reduction.Reducer.ToString());
        var initial = reduction.Reducer switch
        {
            Reducer.All => true,
            Reducer.List => Code.New(type),
            Reducer.First or Reducer.Pick or Reducer.Best => CodeTypes.None(reduction.Type),
            _ => null,
        };
        (type, initial) = KeepsId(reduction) ? ("long", null) : (type, initial);
        var counts = reduction.Reducer is Reducer.Mean or Reducer.Min or Reducer.Max or Reducer.Best or Reducer.Pick;
        return new Accumulator(
            reduction, Variable(name, type, initial), counts ? Variable("seen", "long") : null,
            reduction.Reducer == Reducer.Best ? Variable("highest", "double") : null);
    }

    /// <summary>The best so far may be a borrowed agent that has been given back by the end.</summary>
    private bool KeepsId(BoundReduction reduction) =>
        reduction is { Reducer: Reducer.Best, Type.Required: EntityType agent } && Fetches(agent.Symbol)
        && MayGrow(Layout.TableOf(agent));

    /// <summary>One loop for all the reductions, whose queries have the same source.</summary>
    private List<Accumulator> Accumulate(List<BoundReduction> reductions)
    {
        // The search comes first, so that nothing of the loop's has to be kept in memory across that call.
        var (first, found) = (reductions[0].Query, Search(reductions[0].Query));
        var accumulators = reductions.ConvertAll(Begin);
        _forgetful.UnionWith(reductions[0].Reducer == Reducer.Pick ? [] : [first]);
        var buffer = found ?? (first is { Near: null, Source: CollectionSource source } ? BufferOf(source.Collection) : null);
        if (buffer is null || !TryAccumulateInQuads(accumulators, buffer, () => AccumulateSingly(accumulators, found)))
        {
            AccumulateSingly(accumulators, found);
        }

        return accumulators;
    }

    private void AccumulateSingly(List<Accumulator> accumulators, Found? found)
    {
        var first = accumulators[0].Reduction.Query;
        var lanes = accumulators.ConvertAll(each => AddsInLanes(each.Reduction)
            ? Variable("lanes", each.Reduction.Type is VectorType ? "VecLanes" : "RealLanes")
            : null);
        void TakeAll()
        {
            foreach (var (accumulator, ownLanes) in accumulators.Zip(lanes, (a, b) => (a, b)))
            {
                var query = accumulator.Reduction.Query;
                _bindings[query.Variable] = _bindings[first.Variable];
                var passes = query.Filter is null ? null : Value(query.Filter);
                if (passes is not null && accumulator.Reduction.Reducer == Reducer.Count)
                {
                    // Without a branch, which would be mispredicted as often as not.
                    Assign(accumulator.Value, Code.If(passes, 1, 0), "+=");
                }
                else
                {
                    If(passes, () => Take(accumulator with { Value = ownLanes?.Dot("Current") ?? accumulator.Value }));
                }

                if (ownLanes is not null)
                {
                    Do(ownLanes.Call("Rotate"));
                }
            }
        }

        WithHoisting(
            accumulators.TrueForAll(each => (Effects.Of(each.Reduction) & ~Effect.Draws) == 0),
            found is null
                ? () => ForEachCandidate(first, Effect.None, TakeAll)
                : () => ForEachFound(first.Variable, found, Effect.None, TakeAll));
        foreach (var (accumulator, ownLanes) in accumulators.Zip(lanes, (a, b) => (a, b)).Where(pair => pair.b is not null))
        {
            Assign(accumulator.Value, ownLanes!.Dot("Total"));
        }
    }

    private void Take(Accumulator accumulator)
    {
        var (reduction, value, seen, highest) = accumulator;
        var query = reduction.Query;
        if (seen is not null)
        {
            Assign(seen, 1, "+=");
        }

        switch (reduction.Reducer)
        {
            case Reducer.Count:
                Assign(value, 1, "+=");
                break;
            case Reducer.Any or Reducer.First:
                Assign(value, reduction.Reducer == Reducer.Any ? true : Yielded(query));
                Jump("break");
                break;
            case Reducer.All:
                If(!Yielded(query), () =>
                {
                    Assign(value, false);
                    Jump("break");
                });
                break;
            case Reducer.Sum or Reducer.Mean:
                Assign(value, Arithmetic(
                    BinaryOperator.Add, value, reduction.Type, Yielded(query), reduction.Type, reduction.Type, reduction));
                break;
            case Reducer.Min or Reducer.Max:
                var item = Keep(Yielded(query));
                var beats = item.Is(reduction.Reducer == Reducer.Min ? "<" : ">", value);
                If(Code.Any(seen!.Is("==", 1), beats), () => Assign(value, item));
                break;
            case Reducer.Pick:
                If(Rng.Call("UniformInt", 1L, seen!, Site(reduction)).Is("==", 1), () => Assign(value, Yielded(query)));
                break;
            case Reducer.Best:
                var score = Keep(Value(query.Value!), "score");
                If(Code.Any(seen!.Is("==", 1), score.Is(">", highest!), Code.Invoke("double.IsNaN", highest!)), () =>
                {
                    var best = _bindings[query.Variable].Value;
                    Assign(value, KeepsId(reduction) ? Stored(best, reduction.Type) : best);
                    Assign(highest!, score);
                });
                break;
            default:
                Do(value.Call("Add", Stored(query.Value ?? new BoundLocal(query.Span, query.Variable)), Site(reduction)));
                break;
        }
    }

    private Code Finish(Accumulator accumulator)
    {
        var reducer = accumulator.Reduction.Reducer;
        if (reducer is Reducer.Mean or Reducer.Min or Reducer.Max)
        {
            var what = reducer == Reducer.Mean ? "mean" : reducer == Reducer.Min ? "least" : "greatest";
            AbsentIf(accumulator.Seen!.Is("==", 0), accumulator.Reduction, $"there is nothing to take the {what} of");
        }

        return reducer == Reducer.Mean ? Settled(accumulator.Value) / Settled(accumulator.Seen!)
            : KeepsId(accumulator.Reduction) ? Keep(Running(accumulator.Value, accumulator.Reduction.Type), "best")
            : Settled(accumulator.Value);
    }

    private sealed record Accumulator(BoundReduction Reduction, Code Value, Code? Seen, Code? Highest);
}
