using ModelDsl.Compiler.Semantics;
using Op = ModelDsl.Compiler.Semantics.Intrinsic;

namespace ModelDsl.Compiler.Lowering;

// Reading rasters, series and features, and creating agents from rows.
internal sealed partial class RoutineLowerer
{
    public static Code Session => Code.Name("Data").As("DataSession");

    public static Code Requests(DataBinding data, EntitySymbol entity) => Code.List(data.Columns.Select(column =>
    {
        var (field, type) = (column.Field, column.Field.Type.Required);
        var unit = column.Unit ?? CodeTypes.UnitOf(type);
        var hasFallback = column.Fallback is not null || entity.DefaultOf(field) is not null || field.Type is OptionalType;
        var values = (type as EnumType)?.Symbol.Values.Select(value => Code.Text(value.Name));

        // A column that the model names must be there, unless the mapping says what to use without it.
        var mayBeMissing = column.Column is null || (column.Fallback is not null && column.Fallback != field.Default);
        return NewCode.With(
            "ColumnRequest",
            [Code.Text(field.Name), Code.Name("ColumnType." + ColumnType(type))],
            ("Column", column.Column is null ? null : Code.Text(column.Column)),
            ("EnumValues", values is null ? null : Code.List(values)),
            ("Numerator", unit.IsScaled ? unit.Numerator : null),
            ("Denominator", unit.IsScaled ? unit.Denominator : null),
            ("Unit", unit.Name == "" ? null : Code.Text(unit.Name)),
            ("AllowEmpty", hasFallback ? true : null),
            ("AllowMissing", hasFallback && mayBeMissing ? true : null));
    }));

    public static Code[] CoordinateColumns(DataBinding data) => [Code.Text(data.XColumn), Code.Text(data.YColumn)];

    public Code Source(DataBinding data)
    {
        (string, Code?) Option(KeyValuePair<string, object> option) => (
            option.Key == "decimal" ? "DecimalMark" : char.ToUpperInvariant(option.Key[0]) + option.Key.Substring(1),
            option.Value is long whole ? (int)whole : new ConstantCode(option.Value));
        var options = data.Options.OrderBy(option => option.Key, StringComparer.Ordinal).Select(Option);
        owner.DataPaths.Add((string)((BoundLiteral)data.Path).Value!);
        return NewCode.With("DataSource", [Value(data.Path)], [.. options]);
    }

    /// <summary>Runs <paramref name="use"/> with the binding that the running scenario gives, or else the model's own.</summary>
    public void ForScenario(Func<ScenarioSymbol, DataBinding?> rebound, DataBinding? own, Action<DataBinding?> use) => Switch(
        Code.Name("Scenario"), Model.Scenarios.Where(scenario => rebound(scenario) is not null), Model.Scenarios.IndexOf,
        scenario => use(rebound(scenario)), () => use(own));

    public void ForScenario(BoundLoad load, Action<DataBinding> use) => ForScenario(
        scenario => scenario.LoadData.Find(rebound => ReferenceEquals(rebound.Load, load)).Data, load.Data, data => use(data!));

    public Code OpenRows(BoundLoad load, DataBinding data)
    {
        owner.UsesData = true;
        Code[] common = [Code.Text(load.Entity.Name), Source(data), Requests(data, load.Entity)];
        var layer = PlacedBodies(load.Entity).FirstOrDefault()?.Layer;
        return layer?.Kind switch
        {
            null => Session.Call("OpenRows", common),
            LayerKind.Geo => Session.Call("OpenGeoRows", [.. common, Layout.DataOf(layer), .. CoordinateColumns(data)]),
            LayerKind.Network when layer.Data is not null =>
                Session.Call("OpenMapRows", [.. common, Layout[layer], .. CoordinateColumns(data)]),
            _ => Session.Call("OpenPlaneRows", [.. common, .. CoordinateColumns(data)]),
        };
    }

    /// <summary>Gives the fields of <c>self</c> their values from one row of a file, or their defaults.</summary>
    public void InitialiseFromRow(EntitySymbol entity, DataBinding data, Code columns, Code row)
    {
        var bindings = data.Columns.Select((column, number) => (column, number)).ToDictionary(pair => pair.column.Field);
        foreach (var field in entity.AllFields)
        {
            if (!bindings.TryGetValue(field, out var binding))
            {
                InitialiseFields(entity, [field]);
                continue;
            }

            var column = columns[binding.number];
            var fallback = binding.column.Fallback ?? entity.DefaultOf(field);
            If(
                fallback is null && field.Type is not OptionalType ? null : !column.Dot("Empty")[row],
                () => Initialise(field, column.Dot(ColumnType(field.Type.Required) + "s")[row]),
                () => Initialise(field, fallback is null ? CodeTypes.Empty(field.Type) : Stored(fallback)));
        }
    }

    /// <summary>The body of the method that brings a reserved row to life from a row of a file.</summary>
    public void BirthFromRow(BoundLoad load, DataBinding data)
    {
        var (entity, rows, row) = (load.Entity, Parameter("RowSet", "rows"), Parameter("int", "row"));
        (IsRecursive, Origin) = (Effects.IsRecursive(entity), load.Span);
        foreach (var body in PlacedBodies(entity))
        {
            Code scale = body.Layer.Length.Unit.ToSi(1);
            Place(body, body.Layer.Kind switch
            {
                LayerKind.Geo => rows.Dot("Positions")[row],
                LayerKind.Grid => rows.Call("CellOn", Layout[body.Layer], row),
                LayerKind.Plane => rows.Call("PointOn", Layout[body.Layer], row, scale),
                _ => Layout[body.Layer].Call("Nearest", rows.Dot("Positions")[row] * scale, Site(load)),
            });
        }

        ComeToLife(entity, () => InitialiseFromRow(entity, data, rows.Dot("Columns"), row));
    }

    private static string ColumnType(MarsType type) => type switch
    {
        RealType => "Real",
        EnumType => "Enum",
        _ => type == MarsType.Int ? "Whole" : type == MarsType.Bool ? "Flag" : type == MarsType.Date ? "Date" : "Text",
    };

    private void Load(BoundLoad load)
    {
        Facts.Note(load.Entity, Fact.Created);
        owner.NoteLoad(load, routine);
        var table = Layout.TableOf(load.Entity);
        ForScenario(load, data =>
        {
            var rows = Declare("rows", OpenRows(load, data));
            For("row", 0, rows.Dot("Count"), row =>
            {
                LetGoIfCrowded();
                Do(Call(owner.BirthFromRow(load, data), table.Table.Call("Reserve", table.KindOf(load.Entity)), rows, row));
            });
        });
    }

    private Code DataIntrinsic(BoundIntrinsic call)
    {
        if (call.Operation == Op.SeriesValue)
        {
            return SeriesValue(call, (FieldSymbol)call.Subject!);
        }

        if (call.Operation is Op.RasterAt or >= Op.ZonalCount and <= Op.ZonalMax)
        {
            owner.NoteLookup((LayerSymbol)call.Subject!);
        }

        var rows = RowsOrValues(call);
        Code Features(int argument) => Layout.DataOf(((EntityType)call.Arguments[argument].Type).Symbol.Layer!);
        Code OrAbsent(Code value) => PresentUnlessNaN(value, call, $"{call.Subject!.Name} has no data here");
        Code Raster() => Layout.DataOf((LayerSymbol)call.Subject!);
        Code Zone() =>
            Features(0).Call("Summarize", rows[0], Raster()).Dot(call.Operation.ToString().Substring("Zonal".Length));
        return call.Operation switch
        {
            Op.RasterAt => OrAbsent(Raster().Call("At", rows[0])),
            Op.PixelValue => OrAbsent(Raster().Call("Value", rows[0])),
            Op.ZonalCount or Op.ZonalSum => Zone(),
            <= Op.ZonalMax => OrAbsent(Zone()),
            Op.FeatureContains when call.Arguments[1].Type is VectorType => Features(0).Call("Contains", rows),
            Op.FeatureContains or Op.FeatureIntersects =>
                Features(0).Call(call.Operation == Op.FeatureContains ? "Contains" : "Intersects", rows[0], Features(1), rows[1]),
            Op.FeatureRandomPoint => Features(0).Call("RandomPoint", rows[0], Rng.ByRef(), Site(call)),
            _ => Features(0).Call(call.Operation == Op.FeatureLength ? "Length" : "Area", rows[0]),
        };
    }

    private Code[] RowsOrValues(BoundIntrinsic call) =>
    [
        .. call.Arguments.Select(argument => argument.Type is EntityType ? Dereference(argument).Number : Keep(Value(argument))),
    ];

    private Code SeriesValue(BoundIntrinsic call, FieldSymbol field)
    {
        var layer = field.Owner.Layer!;
        var column = layer.Data!.Columns.Select(binding => binding.Field).ToList().IndexOf(field);
        var arguments = Values(call.Arguments);
        var value = Layout.DataOf(layer).Call(arguments.Length == 0 ? "Current" : "At", [column, .. arguments]);
        var bindings = Model.Scenarios.Select(scenario => ModelLowerer.Rebound(scenario, layer) ?? layer.Data);
        if (bindings.Any(data => data.Columns[column].Fallback is not null))
        {
            var kept = Variable("reading", "double", value);
            If(Code.Invoke("double.IsNaN", kept), () => ForScenario(
                scenario => ModelLowerer.Rebound(scenario, layer),
                layer.Data,
                data => Assign(kept, data!.Columns[column].Fallback is { } fallback ? Value(fallback) : double.NaN)));
            value = Settled(kept);
        }

        return PresentUnlessNaN(value, call, $"{layer.Name} has no value for {field.Name} at this time");
    }
}
