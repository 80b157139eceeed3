using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Queries that an index can answer.
internal sealed partial class RoutineLowerer
{
    private static EntitySymbol? Searched(BoundQuery query) =>
        query is { Source: EntitySource source, Near: { } near }
        && (near.Space is not null || source.Entity.Kind == EntityKind.Feature)
        && (near.Centre.Value.Type is not EntityType { Symbol.Kind: EntityKind.Feature }
            || near.Space?.Kind is LayerKind.Grid or LayerKind.Network)
        && (source.Entity.Kind is EntityKind.Cell or EntityKind.Feature or EntityKind.Node || near.Body is not null)
            ? source.Entity
            : null;

    /// <summary>Fills a buffer with the candidates within a query's radius; null if they must be measured one by one.</summary>
    private Found? Search(BoundQuery query)
    {
        if (query.Near is not { Radius: not null } near)
        {
            return null;
        }

        if (Searched(query) is not { } entity)
        {
            return SearchAroundFeature(query, near);
        }

        var centre = Locate(near.Centre);
        var (radius, excluded, matches) = (Keep(Value(near.Radius), "radius"), Excluded(query, centre), NewMatches());
        var layer = near.Body?.Layer ?? entity.Layer!;
        var hasOffsets = false;
        void Find(Code search) => Ask(entity, near, matches, () => PositionOf(centre), radius, Site(query), search);
        switch (layer.Kind)
        {
            case LayerKind.Grid when near.Body is null:
                Do(Layout[layer].Call("Within", matches, GridPointOf(centre, layer, query), radius, Site(query)));
                break;
            case LayerKind.Grid when radius is ConstantCode { Value: 0.0 } && centre.Kind == SpotKind.Cell
                && centre.Layer == layer:
                Find(IndexFor(entity, near).Call("Here", matches, centre.Value, excluded));
                break;
            case LayerKind.Grid:
                Find(IndexFor(entity, near)
                    .Call("Within", matches, GridPointOf(centre, layer, query), radius, excluded, Site(query)));
                break;
            case LayerKind.Network:
                var searcher = near.Body is null ? Layout[layer] : IndexFor(entity, near);
                Do(searcher.Call("Within", Context, matches, NetworkPlaceOf(centre, layer, query), radius, excluded));
                break;
            case LayerKind.Plane or LayerKind.Geo when near.Body is not null:
                Find(IndexFor(entity, near).Call("Within", matches, PositionOf(centre), radius, excluded, Site(query)));
                hasOffsets = centre.Kind == SpotKind.Point && centre.Layer == layer;
                break;
            default:
                var data = Layout.DataOf(layer.CellRaster ?? layer);
                var count = data.Call(
                    layer.CellRaster is null ? "Within" : "CellsWithin", PositionOf(centre), radius,
                    matches.Dot("RowBuffer").ByRef());
                Do(matches.Call("SetCount", count, excluded));
                break;
        }

        return new Found(matches, _epoch, hasOffsets ? near : null, IsAroundActor(query, centre));
    }

    // The index narrows agents down to a circle around the feature's bounds; each is then measured against its true shape.
    private Found? SearchAroundFeature(BoundQuery query, Nearness near)
    {
        if (query.Source is not EntitySource { Entity: var entity } || near.Body is null || near.Space is null)
        {
            return null;
        }

        var centre = Locate(near.Centre);
        var (radius, features) = (Keep(Value(near.Radius!), "radius"), Layout.DataOf(centre.Layer!));
        var (low, high) =
            (Declare("low", features.Call("Min", centre.Value)), Declare("high", features.Call("Max", centre.Value)));
        var (candidates, matches) = (NewMatches(), NewMatches());
        var (middle, reach) = ((low + high) / 2.0, radius + (high - low).Dot("Length") / 2.0 + 1e-6);
        Ask(
            entity, near, candidates, () => middle, reach, Site(query),
            IndexFor(entity, near).Call("Within", candidates, middle, reach, -1, Site(query)));
        Do(matches.Call("Clear"));
        ForEachFound(query.Variable, new Found(candidates, _epoch), Effect.None, () => If(
            DistanceToCandidate(query, centre).Is("<=", radius), () => Do(matches.Call("Add", _bindings[query.Variable].Value))));
        return new Found(matches, _epoch);
    }

    private Code GridPointOf(Spot spot, LayerSymbol grid, BoundNode node) => spot.Kind == SpotKind.Cell && spot.Layer == grid
        ? Layout[grid].Call("PointOf", spot.Value)
        : Code.Invoke("GridSpace.PointOf", PositionOf(spot), Site(node));

    private Code IndexFor(EntitySymbol entity, Nearness near)
    {
        var index = Layout.IndexOf(near.Body!, entity, SeesMerged);
        routine.Indexes.Add(index);
        if (variant.IsSimultaneous)
        {
            Facts.Note(near.Body!, Fact.ReadByOthers);
        }

        // An observer's radius must not shape an index that rules use, since that would change the order of their sums.
        if (variant.Setting != Setting.Observer
            && near is { Body.Layer.Kind: LayerKind.Plane or LayerKind.Geo, Radius: { } radius } && IsFixedAndSafe(radius))
        {
            owner.NoteRadius(index, radius);
        }

        return index;
    }

    public static bool IsFixedAndSafe(BoundExpression expression) => expression.Descendants().All(node => node
        is BoundLiteral or BoundParameter or BoundConversion
        or BoundBinary { Type: RealType, Operator: BinaryOperator.Add or BinaryOperator.Subtract or BinaryOperator.Multiply });

    /// <summary>The nearest candidate that passes the filter, or -1. Ties go to the lowest id.</summary>
    private Code NearestRow(BoundQuery query)
    {
        var (near, entity) = (query.Near!, Searched(query));
        var layer = near.Body?.Layer ?? entity?.Layer;
        var (best, least) = (Variable("nearest", "int", -1), Variable("least", "double", double.PositiveInfinity));
        var centre = Locate(near.Centre);
        var table = Layout.TableOf(query.Variable.Type);
        void Consider()
        {
            Only(query.Filter is null ? null : Value(query.Filter));
            var (row, finding) = (_bindings[query.Variable].Value, _bindings[query.Variable].Finding);
            var distance = Declare(
                "distance",
                finding is null ? DistanceToCandidate(query, centre) : Code.Invoke("Math.Sqrt", finding.SquaredDistance));
            var winsTie = Code.All(distance.Is("==", least), table.IdOf(row).Is("<", table.IdOf(best)));
            If(Code.Any(distance.Is("<", least), winsTie), () =>
            {
                Assign(best, row);
                Assign(least, distance);
            });
        }

        Code Limit() => near.Radius is null ? double.PositiveInfinity : Keep(Value(near.Radius), "limit");
        if (entity?.Kind == EntityKind.Feature && query.Filter is null)
        {
            Assign(best, Layout.DataOf(layer!).Call("Nearest", PositionOf(centre), Limit(), Excluded(query, centre)));
        }
        else if (query is { Source: EntitySource { Entity: { Kind: EntityKind.Node } nodes }, Filter: null }
            && near is { Space: null, Radius: null } && centre.Kind != SpotKind.Feature)
        {
            Assign(best, Layout[nodes.Layer!].Dot("Graph").Call("NearestNode", PositionOf(centre)));
        }
        else if (entity is not null && (layer!.Kind == LayerKind.Grid || near.Body is not null))
        {
            SearchRings(query, entity, centre, Limit(), best.Is("<", 0), Consider);
        }
        else
        {
            var unbounded = new BoundLiteral(query.Span, MarsType.Real, double.PositiveInfinity);
            var isReach = entity is not null && layer!.Kind == LayerKind.Network;
            var around = near with { Centre = Fixed(near.Centre, centre), Radius = near.Radius ?? (isReach ? unbounded : null) };
            ForEachCandidate(query with { Near = around }, Effect.None, Consider);
        }

        return Settled(best);
    }

    /// <summary>A place that stands for a spot which has been worked out already, so that it is not worked out again.</summary>
    private Place Fixed(Place place, Spot spot)
    {
        var local = new LocalSymbol("centre", place.Value.Span, place.Value.Type);
        Bind(local, spot.Row?.Number ?? spot.Value, isPresent: true);
        return WithoutConversions(place.Value) is BoundSelf ? place : place with { Value = new BoundLocal(local.Span, local) };
    }

    private void SearchRings(BoundQuery query, EntitySymbol entity, Spot centre, Code limit, Code goesOn, Action body)
    {
        var (near, matches, excluded) = (query.Near!, NewMatches(), Excluded(query, centre));
        var layer = near.Body?.Layer ?? entity.Layer!;
        var (isGrid, isNetwork) = (layer.Kind == LayerKind.Grid, layer.Kind == LayerKind.Network);
        var point = Keep(
            isGrid ? GridPointOf(centre, layer, query) : isNetwork ? NetworkPlaceOf(centre, layer, query) : PositionOf(centre),
            "centre");
        var next = near.Body is null ? Layout[layer].Call("NextRing", matches, point, limit, Site(query))
            : isNetwork ? IndexFor(entity, near).Call("NextRing", Context, matches, point, limit, excluded)
            : IndexFor(entity, near).Call("NextRing", matches, point, limit, excluded, Site(query));
        Do(matches.Call("BeginRings"));
        var found = new Found(
            matches, _epoch, !isGrid && !isNetwork && centre.Kind == SpotKind.Point && centre.Layer == layer ? near : null,
            IsAroundActor(query, centre));
        While(Code.All(goesOn, NextRingOf(entity, query, matches, centre, next))!, () =>
        {
            SortBorrowed(entity, near, matches);
            ForEachFound(query.Variable, found, Effect.None, body);
        });
    }

    private Found? BufferOf(BoundExpression collection) => collection is BoundLocal local ? _bindings[local.Local].Found : null;

    /// <summary>
    /// A query that is bound by <c>let</c> and only read by other queries needs no list: its rows stay in a buffer.
    /// </summary>
    private bool TryLetInBuffer(BoundLet let, IEnumerable<BoundStatement> rest)
    {
        if (!Optimises || let.Local.IsMutable
            || let.Value is not BoundReduction { Reducer: Reducer.List, Query: { Value: null, Variable.Type: EntityType } query })
        {
            return false;
        }

        var nodes = rest.SelectMany(BoundTree.Descendants).ToList();
        bool IsIt(BoundNode? node) => node is BoundLocal use && use.Local == let.Local;
        var asSource = nodes.Count(node =>
            (node is BoundQuery { Source: CollectionSource source } && IsIt(source.Collection))
            || (node is BoundIntrinsic { Operation: Semantics.Intrinsic.Length } length && IsIt(length.Arguments[0])));
        if (asSource != nodes.Count(IsIt) || nodes.OfType<BoundMove>().Any(move => move.Else?.Descendants().Any(IsIt) == true))
        {
            return false;
        }

        var found = (query.Filter is null ? Search(query) : null) ?? Gathered(query);
        _bindings[let.Local] = new Binding(found.Matches) { Found = found };
        NoteHeld(query.Variable, isOneOfMany: true);
        return true;
    }

    private Found Gathered(BoundQuery query)
    {
        var (matches, areOthers) = (NewMatches(), false);
        Do(matches.Call("Clear"));
        ForEach(query, Effect.None, () =>
        {
            areOthers = _bindings[query.Variable].IsOther;
            Do(matches.Call("Add", _bindings[query.Variable].Value));
        });
        return new Found(matches, _epoch, AreOthers: areOthers);
    }
}
