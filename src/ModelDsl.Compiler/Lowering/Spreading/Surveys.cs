using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>A value that an observer needs of each agent or cell of a type, and that the workers work out.</summary>
/// <param name="Variable">Stands for each in turn; null if <c>self</c> does.</param>
/// <param name="Filter">What has to hold before the value is asked for.</param>
internal sealed record Survey(
    BoundExpression Value, EntitySymbol Type, LocalSymbol? Variable, BoundExpression? Filter, Reach Reach);

/// <summary>
/// Finds what statistics and records ask of each agent's surroundings or references. The manager would have to borrow all
/// those others, whereas the agent's worker has them at hand.
/// </summary>
internal sealed class Surveys
{
    private readonly Effects _effects;
    private readonly List<EntitySymbol> _split;
    private readonly HashSet<EntitySymbol> _merging;
    private readonly Dictionary<BoundNode, Survey> _byValue = new(BoundTree.Identity);
    private readonly Dictionary<BoundNode, BoundExpression> _ids = new(BoundTree.Identity);

    public Surveys(ModelSymbol model, Effects effects, List<EntitySymbol> split)
    {
        (_effects, _split) = (effects, split);
        _merging = [.. model.Aggregations.SelectMany(aggregation => aggregation.Roles).Select(role => role.Type.Root)];
        if (split.Count == 0)
        {
            return;
        }

        foreach (var record in model.Records.Select(record => record.Content).OfType<EntityRecord>())
        {
            Consider(record.Filter, record.Type, variable: null, filter: null);
            foreach (var column in record.Columns)
            {
                var value = column.Type.Required is EntityType ? _ids[column.Value] = IdOf(column.Value) : column.Value;
                Consider(value, record.Type, variable: null, record.Filter);
            }
        }

        ObservedIn(model).ToList().ForEach(Search);
    }

    /// <summary>All the code of the observers.</summary>
    public static IEnumerable<BoundNode> ObservedIn(ModelSymbol model) =>
        model.Records.SelectMany(record => PartsOf(record.Content)).Concat(model.Statistics.Select(statistic => statistic.Value))
            .Concat(model.Looks.SelectMany(look => look.Parts)).OfType<BoundNode>();

    public Survey? Of(BoundExpression value) => _byValue.TryGetValue(value, out var survey) ? survey : null;

    /// <summary>A column with a reference shows just the id of what is alive, which a worker can find out as well.</summary>
    public BoundExpression? IdIn(RecordColumn column) =>
        _ids.TryGetValue(column.Value, out var id) && _byValue.ContainsKey(id) ? id : null;

    private static BoundIntrinsic IdOf(BoundExpression reference) => new(
        reference.Span, MarsType.Int, Intrinsic.Id, [reference.Type is OptionalType ? new BoundUnwrap(reference) : reference]);

    private static BoundNode?[] PartsOf(RecordContent content) => content switch
    {
        ValueRecord record => [record.Column.Value],
        EntityRecord record => [record.Filter, .. record.Columns.Select(column => column.Value)],
        HistogramRecord record => [record.Query, record.Width, record.Origin],
        _ => [((HeatmapRecord)content).Query, ((HeatmapRecord)content).CellSize],
    };

    /// <summary>Whether it needs nothing from around it but the agent.</summary>
    private static bool StandsAlone(BoundExpression value, LocalSymbol? variable)
    {
        var nodes = value.Descendants().ToList();
        var own = new HashSet<LocalSymbol?>(nodes.OfType<BoundQuery>().Select(query => query.Variable)) { variable };
        return nodes.TrueForAll(node => node switch
        {
            BoundLocal local => own.Contains(local.Local),
            BoundSelf => variable is null,
            _ => node is not BoundOverTime,
        });
    }

    // An average over time is sampled by all processes together.
    private void Search(BoundNode node)
    {
        if (node is BoundOverTime || _byValue.ContainsKey(node))
        {
            return;
        }

        if (node is BoundQuery { Source: EntitySource source, Near: null } query)
        {
            Consider(query.Filter, source.Entity, query.Variable, filter: null);
            Consider(query.Value, source.Entity, query.Variable, query.Filter);
        }

        node.Children().ToList().ForEach(Search);
    }

    private void Consider(BoundExpression? value, EntitySymbol type, LocalSymbol? variable, BoundExpression? filter)
    {
        var isMerged = _merging.Contains(type.Root);
        if (value is null || value.Type is OptionalType or EntityType or CollectionType
            || (isMerged && !_split.Contains(type.Root))
            || type.Kind is not (EntityKind.Agent or EntityKind.Cell or EntityKind.Object)
            || !StandsAlone(value, variable) || (filter is not null && !StandsAlone(filter, variable)))
        {
            return;
        }

        // Observers see merged members too, which are in no halo.
        var layer = _merging.Overlaps(_split) ? null : SpreadAnalysis.HomeLayerOf(type.Root);
        var walker = new ReachWalker(_effects, layer, waits: false, changed: []);
        var reach = walker.Walk(value, actor: variable);
        if (!reach.Met.Any(_split.Contains))
        {
            return;
        }

        walker.Walk(filter, actor: variable);
        if (!reach.Scanned.Any(_split.Contains) && !reach.CallsCSharp)
        {
            _byValue[value] = new Survey(value, type, variable, filter, reach);
        }
    }
}
