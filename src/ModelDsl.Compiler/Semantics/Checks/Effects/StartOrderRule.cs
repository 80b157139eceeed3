using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// A default reads only what has a value by then. Fields start in order of declaration. A run starts with the globals, then
/// the levels' fields, then each layer: its own fields, then its cells or features.
/// </summary>
internal sealed class StartOrderRule
{
    private readonly ModelCode _code;
    private readonly Findings _findings;
    private readonly Dictionary<EntitySymbol, int> _ranks;

    private StartOrderRule(ModelCode code, Findings findings)
    {
        (_code, _findings) = (code, findings);
        var model = code.Model;
        EntitySymbol?[] order =
        [
            model.Entity,
            .. model.Levels.Select(level => level.Entity),
            .. model.Layers.SelectMany(layer => new[] { layer.Entity, layer.Cells, layer.Features }),
        ];
        _ranks = Graphs.Numbering.Of(order.OfType<EntitySymbol>().Distinct());
    }

    public static void Check(ModelCode code, Findings findings) =>
        code.Model.Entities.ForEach(new StartOrderRule(code, findings).Check);

    private void Check(EntitySymbol type)
    {
        var order = Graphs.Numbering.Of(type.AllFields);
        var defaults = type.AllFields
            .Where(field => type.DefaultOf(field) is not null)
            .Select(field => EntryPoints.OfDefault(type, field, type.DefaultOf(field)!));

        // A function that is given no reference cannot reach the newborn.
        var startsWithRun = _ranks.TryGetValue(type, out var rank);
        bool Matters(BoundCall call) =>
            startsWithRun || call.Children().Any(part => ((BoundExpression)part).Entity() is not null);
        foreach (var visit in _code.Walk(defaults, Matters))
        {
            var starting = (FieldSymbol)visit.Entry.Symbol!;
            foreach (var read in visit.Code.Nodes.OfType<BoundField>().Where(read => visit.IsActor(read.Target)))
            {
                if (order.TryGetValue(read.Field, out var index) && index >= order[starting])
                {
                    Report(visit, read, $"'{read.Field.Name}', which has no value yet", read.Field == starting
                        ? "A field cannot start from itself."
                        : $"Fields start in order of declaration. Declare '{read.Field.Name}' before '{starting.Name}'.");
                }
            }

            if (startsWithRun)
            {
                CheckOthers(visit, type, rank);
            }
        }
    }

    private void CheckOthers(Visit visit, EntitySymbol type, int rank)
    {
        // The innermost node is the most exact.
        foreach (var node in visit.Code.Nodes.Reverse())
        {
            var source = node switch
            {
                BoundField read when !visit.IsActor(read.Target) => read.Field.Owner,
                BoundQuery { Source: EntitySource entities } when entities.Entity != type => entities.Entity,
                _ => node.Layers().Select(layer => layer.Entity).FirstOrDefault(layer => layer != type),
            };
            if (source is not null && _ranks.TryGetValue(source, out var other) && other >= rank)
            {
                var what = source.Kind == EntityKind.Cell
                    ? $"the cells of '{source.Layer}' before they have started"
                    : $"'{source.Layer?.Name ?? source.Name}' before it has started";
                Report(visit, node, what, type.Kind == EntityKind.Model
                    ? "Globals start first. Set this one in 'init'."
                    : "Set the field in an 'on create' rule or in 'init'.");
                return;
            }
        }
    }

    private void Report(Visit visit, BoundNode node, string what, string hint) =>
        _findings.Add(
            node, visit.WithPath(EffectDiagnostics.ReadTooEarly.At(node.Span, $"{visit.Entry.Subject} reads {what}.", hint)));
}
