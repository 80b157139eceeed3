using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Opening the spaces and the data files.
internal sealed partial class ModelLowerer
{
    private readonly List<(BoundLoad Load, Routine In)> _loads = [];
    private readonly HashSet<LayerSymbol> _lookedUp = [];

    private static Code Session => RoutineLowerer.Session;

    private IEnumerable<LayerSymbol> DatedLayers =>
        Model.Layers.Where(layer => layer.Kind is LayerKind.Raster or LayerKind.Series);

    private bool CountsSeconds => Model.Time.Unit.Dimension == Dimension.Time;

    private bool HasMap => Model.Layers.Exists(RecordColumns.IsMap);

    public static DataBinding? Rebound(ScenarioSymbol scenario, LayerSymbol layer) =>
        scenario.LayerData.TryGetValue(layer, out var data) ? data : null;

    /// <summary>Notes that a raster is read by place, and not only as the cells of a layer.</summary>
    public void NoteLookup(LayerSymbol raster) => _lookedUp.Add(raster);

    public void NoteLoad(BoundLoad load, Routine routine) => _loads.Add((load, routine));

    public Routine BirthFromRow(BoundLoad load, DataBinding data) => Define(
        (load, data), load.Entity.Name, "load", Variant.Immediate, load.Entity, lowerer => lowerer.BirthFromRow(load, data));

    // The geo layers fix the projection for the rest, and a grid may take its size from a raster.
    private static int OpeningOrder(LayerSymbol layer) => layer.Kind switch
    {
        LayerKind.Geo => 0,
        LayerKind.Features or LayerKind.Network => 1,
        LayerKind.Raster or LayerKind.Series => 2,
        _ => 3,
    };

    private void LowerLayers()
    {
        Override("CheckLoads", [new("Context", "c")], CheckLoads);
        Override("OpenLayers", [new("Context", "c")], lowerer =>
        {
            if (UsesData || HasMap || DatedLayers.Any())
            {
                OpenSession(lowerer);
            }

            foreach (var layer in Model.Layers.OrderBy(OpeningOrder).Where(layer => layer.Kind != LayerKind.Basic))
            {
                lowerer.Origin = layer.Span;
                lowerer.ForScenario(scenario => Rebound(scenario, layer), layer.Data, data => Open(lowerer, layer, data));
            }
        });
        Override("AdvanceData", [new("Context", "c")], lowerer =>
        {
            foreach (var layer in DatedLayers)
            {
                lowerer.Do(Layout.DataOf(layer).Call("Follow", Code.Name("Clock")));
            }
        });
    }

    private void OpenSession(RoutineLowerer lowerer)
    {
        var (start, step) = (Code.Name("Clock").Dot("Start"), CountsSeconds ? Code.Name("ShortestStep") : Code.Null);
        lowerer.Assign(
            Code.Name("Data"),
            Code.New("DataSession", Code.Name("ResolvePath"), Code.Name("Warn"), start, Code.Name("Duration"), step));
        Code[] Area(ScenarioSymbol scenario) =>
            scenario.AreaFile is { } file ? [lowerer.Source(file)] : [.. scenario.AreaBox!.Select(degrees => (Code)degrees)];
        ForEachScenario(
            lowerer,
            scenario => scenario.AreaFile is not null || scenario.AreaBox is not null,
            scenario => lowerer.Do(Session.Call("RestrictArea", Area(scenario))));
    }

    // A bare vector does not say which layer it came from, so the metres of a plane could pass for those of the map.
    private bool CannotLineUp(LayerSymbol layer)
    {
        var hasGround = Model.Layers.Exists(other => other.HasSpace && RecordColumns.IsMap(other));
        var hasPlane = Model.Layers.Exists(other => other.Kind == LayerKind.Plane && other.Length == BuiltInUnits.Metres);
        return !hasGround
            && (layer.Kind == LayerKind.Features ? hasPlane : _lookedUp.Contains(layer) && (hasPlane || !HasMap));
    }

    /// <summary>A raster that only gives a grid its cells needs no coordinate system.</summary>
    private bool IsPlaced(LayerSymbol raster) => HasMap && (_lookedUp.Contains(raster)
        || !Model.Layers.Exists(layer => layer.CellRaster == raster)
        || Model.Layers.Exists(layer => layer.CellRaster == raster && layer.Kind == LayerKind.Geo));

    private void Open(RoutineLowerer lowerer, LayerSymbol layer, DataBinding? data)
    {
        var (name, site) = (Code.Text(layer.Name), Sites.Of(layer.Span));
        Code Or(BoundExpression? value, Code otherwise) => value is null ? otherwise : lowerer.Keep(lowerer.Value(value));
        void Read(string method, params Code[] arguments) =>
            lowerer.Assign(Layout.DataOf(layer), Session.Call(method, [name, .. arguments]));
        if (CannotLineUp(layer))
        {
            lowerer.Do(Session.Call("RefuseOffMap", name, lowerer.Source(data!)));
        }

        switch (layer.Kind)
        {
            case LayerKind.Grid:
                var raster = layer.CellRaster is null ? null : Layout.DataOf(layer.CellRaster);
                lowerer.Do(Layout[layer].Call(
                    "Open", raster?.Dot("Columns") ?? Or(layer.Width, 1), raster?.Dot("Rows") ?? Or(layer.Height, 1),
                    Or(layer.Wraps, false), Or(layer.Capacity, long.MaxValue), site));
                break;
            case LayerKind.Plane:
                lowerer.Do(Layout[layer].Call("Open", Or(layer.Width, 1), Or(layer.Height, 1), Or(layer.Wraps, false), site));
                break;
            case LayerKind.Geo:
                Read("OpenArea", data is null ? [] : [lowerer.Source(data)]);
                lowerer.Do(Layout[layer].Call("Open", Layout.DataOf(layer)));
                break;
            case LayerKind.Features:
                var requests = RoutineLowerer.Requests(data!, layer.Features!);
                Read("OpenFeatures", [lowerer.Source(data!), requests, .. RoutineLowerer.CoordinateColumns(data!)]);
                break;
            case LayerKind.Raster:
                var unit = layer.Value.Unit;
                Read("OpenRaster", lowerer.Source(data!), unit.Numerator, unit.Denominator, IsPlaced(layer));
                break;
            case LayerKind.Series:
                var axes = Code.New(
                    "SeriesAxes", [Model.Time.Unit.ToSi(1), CountsSeconds, .. RoutineLowerer.CoordinateColumns(data!)]);
                Read("OpenSeries", lowerer.Source(data!), RoutineLowerer.Requests(data!, layer.Entity), HasMap, axes);
                break;
            case LayerKind.Network when data is not null:
                Read("OpenNetwork", lowerer.Source(data), RoutineLowerer.Requests(data, layer.Edges!), Layout[layer]);
                break;
            case LayerKind.Network when layer.IsDirected:
                lowerer.Do(Layout[layer].Call("OpenDirected"));
                break;
        }
    }

    // A load in another scenario's init is none of this run's business.
    private void CheckLoads(RoutineLowerer lowerer)
    {
        var reached = Model.Scenarios.Where(scenario => scenario.Init is not null)
            .ToDictionary(scenario => scenario, scenario => InitOf(scenario).Closure());
        foreach (var (load, routine) in _loads.Where(load => IsFixed(load.Load.Data.Path)).ToList())
        {
            var users = reached.Where(scenario => scenario.Value.Contains(routine))
                .Select(scenario => Code.Name("Scenario").Is("==", Model.Scenarios.IndexOf(scenario.Key)));
            lowerer.If(
                Code.Any([.. users]), () => lowerer.ForScenario(load, data => lowerer.Do(lowerer.OpenRows(load, data))));
        }
    }

    private static bool IsFixed(BoundExpression path) =>
        !path.Descendants().Any(node => node is BoundLocal or BoundSelf or BoundField);
}
