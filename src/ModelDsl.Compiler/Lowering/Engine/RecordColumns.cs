using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>The columns of a record's table.</summary>
internal static class RecordColumns
{
    /// <summary>Whether the model lists the id first itself.</summary>
    public static bool HasId(EntityRecord record) => record.Columns is [{ Name: "id" }, ..];

    /// <summary>The layer on the map whose position the column is, if it is one. Such a column goes out in degrees.</summary>
    public static LayerSymbol? MapOf(RecordColumn column) => LayerOf(column) is { } layer && IsMap(layer) ? layer : null;

    public static bool IsMap(LayerSymbol layer) =>
        layer is { Kind: LayerKind.Geo or LayerKind.Features } or { Kind: LayerKind.Network, Data: not null };

    public static IEnumerable<Code> Describe(RecordContent content) => content switch
    {
        ValueRecord record => Describe(record.Column),
        EntityRecord record =>
            [.. HasId(record) ? [] : new[] { Info("id", MarsType.Int) }, .. record.Columns.SelectMany(Describe)],
        HistogramRecord record => [Info("from", record.Type), Info("to", record.Type), Info("count", MarsType.Int)],
        _ => [Info("value", ((HeatmapRecord)content).Type)],
    };

    public static Code KindOf(MarsType type) => Code.Name("ValueKind." + type.Required switch
    {
        RealType or VectorType => "Real",
        EntityType => "Whole",
        var plain when plain == MarsType.Int => "Whole",
        var plain => plain == MarsType.Bool ? "Flag" : plain == MarsType.Date ? "Date" : "Text",
    });

    private static LayerSymbol? LayerOf(RecordColumn column) => column.Value is BoundPosition { Place: var place }
        ? place.Body?.Layer ?? (place.Value.Type as EntityType)?.Symbol.Layer
        : null;

    private static IEnumerable<Code> Describe(RecordColumn column)
    {
        if (column.Type.Required is not VectorType)
        {
            return [Info(column.Name, column.Type)];
        }

        var isOwn = column is { Name: "position", Value: BoundPosition };
        string[] axes = MapOf(column) is null ? ["X", "Y"] : ["Longitude", "Latitude"];
        return axes.Select(axis => Info(
            (isOwn ? "" : column.Name + "_") + axis.ToLowerInvariant(),
            MapOf(column) is null ? column.Type : MarsType.Real,
            isOwn ? axis : "None"));
    }

    private static Code Info(string name, MarsType type, string coordinate = "None") => Code.New(
        "ColumnInfo", Code.Text(name), KindOf(type), ModelLowerer.UnitName(CodeTypes.UnitOf(type)),
        Code.Name("Coordinate." + coordinate));
}
