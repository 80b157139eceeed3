using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Output.Records;

/// <summary>The files of one record and their columns.</summary>
/// <param name="Stem">The name of its files, without an extension.</param>
internal sealed record RecordPlan(RecordInfo Record, string Stem, OutputFormat Format, string? TimeUnit, bool HasCalendar)
{
    public string TablePath => Stem + (Format == OutputFormat.Parquet ? ".parquet" : ".csv");

    public string PartsPath => Stem + ".parts/*.parquet";

    public string GeoJsonPath => Stem + ".geojson";

    public string MapsPath => Stem + "/*.tif";

    public (int X, int Y)? Degrees => Position(Coordinate.Longitude, Coordinate.Latitude);

    public (int X, int Y)? Plane => Position(Coordinate.X, Coordinate.Y);

    public IReadOnlyList<ColumnInfo> TimeColumns =>
    [
        new("time", ValueKind.Real, TimeUnit),
        .. HasCalendar ? [new ColumnInfo("date", ValueKind.Date)] : Array.Empty<ColumnInfo>(),
    ];

    /// <summary>The table's columns after the time. A heat map's table is the index of its files.</summary>
    public IReadOnlyList<ColumnInfo> OwnColumns
    {
        get
        {
            var names = new Names(TimeColumns.Select(column => column.Name));
            return Record.Kind == RecordKind.Heatmap
                ? [new("file", ValueKind.Text), new("total", ValueKind.Real, Record.Columns[0].Unit)]
                : [.. Record.Columns.Select(column => column with { Name = names.Take(column.Name) })];
        }
    }

    public IReadOnlyList<ColumnInfo> Columns => [.. TimeColumns, .. OwnColumns];

    public static IReadOnlyList<RecordPlan> For(Simulation simulation, OutputFormat format)
    {
        var (model, names) = (simulation.Info, new Names("manifest", "statistics"));
        return
        [
            .. model.Records.Select(record => new RecordPlan(
                record, names.TakeFileName(record.Name), format, model.TimeUnit, simulation.Engine.Clock.Start is not null)),
        ];
    }

    public IEnumerable<OutputFile> Files(bool withParts)
    {
        var content = Record.Kind switch
        {
            RecordKind.Value => "values",
            RecordKind.Agents => "agents",
            RecordKind.Histogram => "histogram",
            _ => "heatmap index",
        };
        yield return Describe(TablePath, content, Columns);
        if (Format == OutputFormat.Parquet && withParts)
        {
            yield return Describe(PartsPath, content, Columns);
        }

        if (Degrees is var (x, y))
        {
            yield return Describe(
                GeoJsonPath, "points", TimeColumns.Concat(OwnColumns.Where((_, index) => index != x && index != y)));
        }

        if (Record.Kind == RecordKind.Heatmap)
        {
            yield return Describe(MapsPath, "heatmap", Record.Columns);
        }
    }

    private OutputFile Describe(string path, string content, IEnumerable<ColumnInfo> columns) =>
        new(path, content, Record.Name, [.. columns.Select(OutputColumn.Of)]);

    private (int X, int Y)? Position(Coordinate first, Coordinate second)
    {
        var marks = Record.Columns.Select(column => column.Coordinate).ToList();
        return Record.Kind == RecordKind.Agents && (marks.IndexOf(first), marks.IndexOf(second)) is ( >= 0, >= 0) and var found
            ? found
            : null;
    }
}
