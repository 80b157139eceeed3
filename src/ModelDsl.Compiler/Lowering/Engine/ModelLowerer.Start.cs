using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// What happens before the first instant: parameters, the scenario's times, and the first population.
internal sealed partial class ModelLowerer
{
    private static Code Settings => Code.Name("Settings");

    private List<ParameterSymbol> SettableParameters => Model.Parameters.FindAll(parameter => parameter.IsSettable);

    private void ForEachScenario(
        RoutineLowerer lowerer, Func<ScenarioSymbol, bool> applies, Action<ScenarioSymbol> lower, Action? otherwise = null) =>
        lowerer.Switch(Code.Name("Scenario"), Model.Scenarios.Where(applies), Model.Scenarios.IndexOf, lower, otherwise);

    private void LowerParameters() => Override("ResolveParameters", [new("Context", "c")], lowerer =>
    {
        var settable = SettableParameters;
        foreach (var parameter in Model.Parameters)
        {
            var (field, number, unit) = (Layout[parameter], settable.IndexOf(parameter), CodeTypes.UnitOf(parameter.Type));
            lowerer.Origin = parameter.Span;
            lowerer.If(
                number < 0 ? null : !Settings.Call("IsGiven", number),
                () => ForEachScenario(
                    lowerer, scenario => scenario.Settings.ContainsKey(parameter),
                    scenario => lowerer.Assign(field, lowerer.Stored(scenario.Settings[parameter])),
                    () => lowerer.Assign(field, lowerer.Stored(parameter.Default))),
                () => lowerer.Assign(
                    field, CodeTypes.ToSi(Settings.Call($"Given<{CodeTypes.Stored(parameter.Type)}>", number), unit)));
            if (number < 0)
            {
                continue;
            }

            lowerer.Do(Settings.Call(
                "Report", number,
                parameter.Type is EnumType choice ? lowerer.NameOf(field, choice.Symbol) : CodeTypes.FromSi(field, unit)));
            if (parameter is { Min: { } min, Max: { } max })
            {
                Code[] values = [field, lowerer.Keep(lowerer.Value(min)), lowerer.Keep(lowerer.Value(max))];
                lowerer.Do(Settings.Call(
                    "CheckRange", [number, .. values.Select(value => CodeTypes.FromSi(value, unit)), Sites.Of(parameter.Span)]));
            }
        }
    });

    private static bool HasTimes(ScenarioSymbol scenario) => scenario.Start is not null || scenario.Until is not null;

    private void LowerScenarioTimes(RoutineLowerer lowerer) => ForEachScenario(lowerer, HasTimes, scenario =>
    {
        if (scenario.Start is { } start)
        {
            lowerer.Do(Code.Invoke("SetStart", CodeTypes.Date(start)));
        }

        if (scenario.Until is { } until)
        {
            lowerer.Do(Code.Invoke("SetUntil", lowerer.Value(until), lowerer.Site(until)));
        }
    });

    private static IEnumerable<EntitySymbol> PartsOf(LayerSymbol layer) =>
        new[] { layer.Cells, layer.Features, layer.Nodes, layer.Edges }.OfType<EntitySymbol>();

    /// <summary>The model and its levels.</summary>
    private List<EntitySymbol> Owners => [Model.Entity, .. Model.Levels.Skip(1).Select(level => level.Entity)];

    /// <summary>What has its rows from the start, in the order in which it starts.</summary>
    private List<EntitySymbol> Founders => [.. Owners, .. Model.Layers.SelectMany(layer => PartsOf(layer).Prepend(layer.Entity))];

    private void LowerFirstRows() => Override("AddFirstRows", [new("Context", "c")], lowerer =>
        Founders.ForEach(entity => lowerer.Do(Layout.TableOf(entity).Table.Call("AddRows", RowsAtStart(entity)))));

    private void LowerPopulation() => Override("Populate", [new("Context", "c")], Populate, variant: Variant.Outermost);

    private void Populate(RoutineLowerer lowerer)
    {
        var (owners, all) = (Owners, Founders);

        // All fields have their values before any rule can read one.
        void Start(EntitySymbol entity, string stage, bool applies, Action<RoutineLowerer> body)
        {
            if (applies)
            {
                var routine = Define(
                    (entity, stage), entity.Name, stage, Variant.Outermost, entity,
                    row => row.WithOwnStream(entity, () => body(row), stage));
                var rows = lowerer.Declare("rows", RowsAtStart(entity));
                lowerer.For("row", 0, rows, row =>
                {
                    lowerer.LetGoIfCrowded();
                    lowerer.Do(lowerer.Call(routine, row));
                });
            }
        }

        all.ForEach(
            entity => Start(
                entity, "fields", entity.Fields.Count > 0 && entity.Layer?.Kind != LayerKind.Series,
                row => InitialiseAtStart(row, entity)));
        foreach (var entity in all.Except(owners).Concat(owners.Skip(1)).Append(Model.Entity))
        {
            Start(entity, "create", entity.Rules.Exists(
                rule => rule.Trigger == Trigger.Create), row => row.RunCreateRules(entity));
        }

        lowerer.Assign(Context.Dot("Rng"), Code.Invoke("Rng.For", KeyOf("init"), 0L));
        ForEachScenario(lowerer, scenario => scenario.Init is not null, scenario => lowerer.Do(lowerer.Call(InitOf(scenario))));
    }

    private Routine InitOf(ScenarioSymbol scenario) =>
        Define(Model.Scenarios.First(first => ReferenceEquals(first.Init, scenario.Init)), scenario.Name, "init",
            Variant.Outermost, null, init => init.Block(scenario.Init!));

    private Code RowsAtStart(EntitySymbol entity) => entity.Kind switch
    {
        EntityKind.Cell when entity.Layer!.Kind == LayerKind.Grid => Layout[entity.Layer].Dot("Count"),
        EntityKind.Cell =>
            Layout.DataOf(entity.Layer!.CellRaster!) is var raster ? raster.Dot("Columns") * raster.Dot("Rows") : 0,
        EntityKind.Feature => Layout.DataOf(entity.Layer!).Dot("Count"),
        EntityKind.Node => Layout[entity.Layer!].Dot("NodesAtStart"),
        EntityKind.Edge => Layout[entity.Layer!].Dot("EdgesAtStart"),
        _ => 1,
    };

    private void InitialiseAtStart(RoutineLowerer lowerer, EntitySymbol entity)
    {
        if (entity is not { Kind: EntityKind.Feature or EntityKind.Edge, Layer: { } layer })
        {
            lowerer.InitialiseFields(entity, entity.Fields);
            return;
        }

        lowerer.ForScenario(scenario => Rebound(scenario, layer), layer.Data, data =>
        {
            if (data is null)
            {
                lowerer.InitialiseFields(entity, entity.Fields);
                return;
            }

            var file = Layout.DataOf(layer);
            lowerer.InitialiseFromRow(
                entity, data, file.Dot("Columns"),
                entity.Kind == EntityKind.Edge ? lowerer.Declare("feature", file.Call("FeatureOf", Self)) : Self);
        });
    }
}
