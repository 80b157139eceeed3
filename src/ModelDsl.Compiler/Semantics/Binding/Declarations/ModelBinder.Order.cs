using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

// The order in which parameters, globals and layers get their values, and rules run.
internal sealed partial class ModelBinder
{
    private void PutInOrder()
    {
        var rules = Model.Rules.OrderBy(rule => rule.Span.File.Path, StringComparer.Ordinal)
            .ThenBy(rule => rule.Span.Start)
            .ToList();
        Model.Rules.Clear();
        Model.Rules.AddRange(rules);
        Dependencies.Sort(Model.Parameters, ParametersUsedBy, ReportCircle);
        Dependencies.Sort(Model.Entity.Fields, GlobalsUsedBy, ReportCircle);
        Dependencies.Sort(Model.Layers, LayersUsedBy, circle =>
            Report(SpaceDiagnostics.LayerCycle(circle[0].Span, [.. circle.Select(layer => layer.Name)])));
    }

    private void ReportCircle(IReadOnlyList<Symbol> circle) => Report(NameDiagnostics.Cycle(
        circle[0].Span,
        [.. circle.Select(symbol => symbol.Name)],
        "Give one of these a value, and a range, that does not use the others."));

    private IEnumerable<ParameterSymbol> ParametersUsedBy(ParameterSymbol parameter)
    {
        var settings = Model.Scenarios.Select(scenario => scenario.Settings.TryGetValue(parameter, out var value) ? value : null);
        return Dependencies.Reach([parameter.Default, parameter.Min, parameter.Max, .. settings])
            .OfType<BoundParameter>()
            .Select(use => use.Parameter);
    }

    private IEnumerable<FieldSymbol> GlobalsUsedBy(FieldSymbol global) =>
        Dependencies.Reach([global.Default]).OfType<BoundField>().Select(use => use.Field).Where(field =>
            field.Owner == Model.Entity);

    private IEnumerable<LayerSymbol> LayersUsedBy(LayerSymbol layer)
    {
        var setup = new[] { layer.Entity, layer.Cells, layer.Features, layer.Nodes, layer.Edges }
            .OfType<EntitySymbol>()
            .SelectMany(Dependencies.BirthOf);
        return Dependencies.Reach(setup).SelectMany(LayersIn).Prepend(layer.CellRaster).OfType<LayerSymbol>().Where(other =>
            other != layer);
    }

    private static IEnumerable<LayerSymbol?> LayersIn(BoundNode node) => node switch
    {
        BoundSingleton singleton => [singleton.Entity.Layer],
        BoundIntrinsic { Subject: LayerSymbol layer } => [layer],
        BoundIntrinsic { Subject: FieldSymbol column } => [column.Owner.Layer],
        BoundCellAt cell => [cell.Layer],
        BoundQuery { Source: EntitySource source } => LayersOf(source.Entity),
        BoundCreate create => LayersOf(create.Entity),
        BoundLoad load => LayersOf(load.Entity),
        _ => [],
    };

    private static IEnumerable<LayerSymbol?> LayersOf(EntitySymbol entity) =>
        [entity.Layer, .. entity.AllBodies.Select(body => body.Layer)];
}
