using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>What the clauses of a model's aggregations reach, and whether their members and aggregates can be split.</summary>
internal sealed class DetailAnalysis
{
    private readonly ModelSymbol _model;
    private readonly Reach _births;

    /// <param name="walk">Finds the reach of code that has no agent to measure from.</param>
    public DetailAnalysis(ModelSymbol model, Func<IEnumerable<BoundNode?>, Reach> walk)
    {
        _model = model;
        var (all, roles) = (model.Aggregations, model.Aggregations.SelectMany(aggregation => aggregation.Roles).ToList());
        var remembered = all.SelectMany(aggregation => aggregation.Remembers).SelectMany(clause => clause.Values).ToList();
        Types = [.. roles.Select(role => role.Type.Root), .. all.Select(aggregation => aggregation.Result.Root)];
        Grouping = walk([
            .. all.Select(aggregation => aggregation.Affinity),
            .. roles.SelectMany(role => new[] { role.Filter, role.Near?.Radius, role.Near?.Centre.Value }),
        ]);
        Grouping.Sought.UnionWith(roles.Select(role => role.Type.Root));
        Splitting = walk(all.Select(aggregation => aggregation.SplitWhen));
        Merging = walk([.. all.Select(aggregation => aggregation.Merge), .. remembered.Select(value => value.Value)]);
        Restoring = walk(all.SelectMany(aggregation => aggregation.Restores).Select(clause => clause.Block));
        Restoring.Followed.UnionWith(remembered.SelectMany(value => Reach.AgentsIn(value.Local.Type)));
        _births = walk(all.SelectMany(aggregation => Effects.BirthsFrom(aggregation.Result)));
    }

    /// <summary>The roots of all members and aggregates. Either all are split or none is.</summary>
    public HashSet<EntitySymbol> Types { get; }

    public Reach Grouping { get; }

    public Reach Splitting { get; }

    public Reach Merging { get; }

    public Reach Restoring { get; }

    /// <summary>Whether one aggregate's split can change the outcome of another's test.</summary>
    public bool SplitsInterfere => Types.Overlaps([.. Splitting.Met, .. Splitting.Counted, .. Restoring.Counted]);

    /// <param name="countsOccupants">Whether a layer is a grid that does.</param>
    public bool CanSplit(Func<LayerSymbol, bool> countsOccupants) =>
        _model.Aggregations.TrueForAll(CanSplit)

        // A new aggregate that moves or frees others, its own members included, would change the candidates while groups form.
        && !Types.Overlaps(_births.Met) && !_births.CallsCSharp && !_births.EndsLives

        // A split gives an aggregate its open claim at once, which only its owner has.
        && !Types.SelectMany(root => root.Family).SelectMany(type => type.Bodies)
            .Any(body => SpreadAnalysis.IsShapeless(body.Layer) || countsOccupants(body.Layer));

    // Bodies read a shared spirit in mid-step, and a split hands an aggregate its collected calls. A role that shares no space
    // with its anchor goes through all candidates.
    private bool CanSplit(AggregationSymbol aggregation)
    {
        var anchor = aggregation.Roles.Find(role => role.Min > 0);
        IEnumerable<LayerSymbol> LayersOf(RoleSymbol role) => RoutineLowerer.PlacedBodies(role.Type).Select(body => body.Layer);
        return anchor is not null && !_model.MergesSpiritsOnly(aggregation)
            && !aggregation.Result.Root.Family.SelectMany(type => type.Rules).Any(rule => rule.Trigger == Trigger.React)
            && aggregation.Roles.TrueForAll(role =>
                (role == anchor && role.Max == 1) || role.Near is not null || LayersOf(role).Intersect(LayersOf(anchor)).Any());
    }
}
