using ModelDsl.Data.Session;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Opens the files of one run, brings them to one plane and compares them with the scenario. Call it from one thread,
/// in this order: the scenario's area, the geo layers, the other layers, the loads. Each <c>name</c> is that of the layer
/// or type, for the report.
/// </summary>
/// <param name="resolvePath">Turns a path as the model writes it into one on the disk.</param>
public sealed class DataSession(
    Func<string, string> resolvePath, Action<string> warn, DateTime? start, double? durationSeconds, double? stepSeconds)
{
    private const string ScenarioArea = "the scenario's area";
    private readonly Ground ground = new();
    private readonly PeriodCheck periods = new(start, durationSeconds, stepSeconds);

    /// <summary>Null until something is put on the map.</summary>
    public IMapProjection? Projection => ground.Projection;

    internal Ground Ground => ground;

    internal DataReport Report { get; } = new(warn);

    public void RestrictArea(DataSource source) => ground.Restrict(Outline.Read(Report, ScenarioArea, Resolved(source)));

    /// <summary>In degrees. A box whose east is less than its west crosses the antimeridian.</summary>
    public void RestrictArea(double west, double south, double east, double north)
    {
        var text = FormattableString.Invariant($"area {west}, {south}, {east}, {north}");
        if (!(Math.Abs(west) <= 180 && Math.Abs(east) <= 180 && south >= -90 && south < north && north <= 90)
            || west == east || (east < west && west - east < 180))
        {
            throw new DataException(text, "An area is given as west, south, east, north, in degrees of longitude and latitude.");
        }

        var report = Report.For(ScenarioArea, text);
        report.Describe($"a box in degrees");
        ground.Restrict(Outline.Of(report, new(west, south, east, north)));
    }

    /// <summary>The ground of a geo layer. The first one fixes the projection.</summary>
    public IArea OpenArea(string name, DataSource source) => ground.Add(Outline.Read(Report, name, Resolved(source)));

    /// <summary>For a geo layer without a file: the scenario's area, or else that of the first geo layer.</summary>
    public IArea OpenArea(string name) => ground.Default() ?? throw new DataException(
        name,
        "The layer has no area. Give it one with `geo from \"boundary.geojson\"`, "
            + "or put `area west, south, east, north` in the scenario.");

    /// <param name="x">With <paramref name="y"/>, the columns that hold the coordinates, if the model names them.</param>
    public FeatureSet OpenFeatures(
        string name, DataSource source, IReadOnlyList<ColumnRequest> columns, string? x = null, string? y = null)
    {
        var input = RowInput.Open(Report, name, Resolved(source).For(columns), placed: true, x, y);
        return FeaturesOf(input, CheckedDegrees(input), columns);
    }

    /// <summary>Builds a network from the lines of a file.</summary>
    public NetworkFile OpenNetwork(string name, DataSource source, IReadOnlyList<ColumnRequest> columns, NetworkSpace space)
    {
        var input = RowInput.Open(Report, name, Resolved(source).For(columns), placed: true);
        var degrees = CheckedDegrees(input);
        var features = FeaturesOf(input, degrees, columns);
        var file = new NetworkFile(features, source.Directed, [.. degrees.Select(Projection!.ToMetres)]);
        if (file.Graph.EdgeCount == 0)
        {
            throw new DataException(input.Report.Path, "A network is made of lines, and this file has none.");
        }

        if (file.FeaturesWithLines < features.Count)
        {
            var count = InputReport.Counted(features.Count - file.FeaturesWithLines, "feature");
            input.Report.Warn($"Not lines, and left out of the network: {count}.");
        }

        if (file.SizesOfParts() is [_, _, ..] parts)
        {
            var largest = FormattableString.Invariant($"the largest has {parts.Max():N0} of the {parts.Sum():N0} nodes");
            input.Report.Note($"Its lines form {parts.Count:N0} parts with no path between them; {largest}.");
        }

        space.Open(file.Graph, Projection);
        return file;
    }

    /// <summary>A value in the file, times the numerator and divided by the denominator, is in SI.</summary>
    /// <param name="onMap">False for the cells of a plain grid, where the file's coordinates do not matter.</param>
    public RasterLayer OpenRaster(string name, DataSource source, double numerator = 1, double denominator = 1, bool onMap = true)
    {
        source = Resolved(source);
        var raster = RasterLayer.Open(source, numerator, denominator);
        var report = Report.For(name, source.Path);
        report.Describe($"{raster.Columns:N0} by {raster.Rows:N0} cells");
        if (onMap)
        {
            raster.Place(ground.ProjectionFor(raster.OutlineInDegrees()));
            report.Describe($"{report.Summary} of {raster.CellSize.X:#,0.#} by {raster.CellSize.Y:#,0.#} m in {raster.System}");
            if (raster.System?.Caveat is { } caveat)
            {
                report.Warn($"{caveat}");
            }
        }

        if (raster.Period is { } period)
        {
            periods.Compare(period, report);
            raster.Verify(start ?? period.First, periods.End ?? start ?? period.First);
            raster.Advance(start > period.First ? start.Value : period.First);
        }

        if (onMap && ground.Area is { } area)
        {
            CoverageCheck.Compare(raster, area, report);
        }

        if (start is not null)
        {
            raster.Advance(start.Value);
        }

        report.Read(raster.Files);
        return raster;
    }

    /// <summary>For a layer that the model asks about places, although none of its places is on the map.</summary>
    public void RefuseOffMap(string name, DataSource source) => throw new DataException(
        Resolved(source).Path,
        $"{name} lies on the map, but the model has no geo layer, so its positions cannot line up with it. Put the agents "
            + "on `geo from \"boundary.geojson\"`; a grid can also take its cells from a raster, with `cell from`.");

    /// <param name="onMap">False if the model has no map, so that there is no telling which station is nearest.</param>
    public SeriesLayer OpenSeries(
        string name, DataSource source, IReadOnlyList<ColumnRequest> columns, bool onMap = true, SeriesAxes? axes = null)
    {
        var series = SeriesLayer.Open(Resolved(source), columns, onMap, axes);
        var (table, stations) = (series.Table, series.Stations);
        var report = Report.For(name, table.File.Name);
        TableInput.NoteReading(table, report);
        report.Describe(
            $"{InputReport.Counted(table.RowCount, "row")} for {InputReport.Counted(Math.Max(1, stations.Count), "station")}");
        ColumnCheck.Compare(columns.Zip(series.Columns), table.UnusedColumns, table.PlaceOf, report, areAllRead: true);
        series.Doubts.ForEach(doubt => report.Warn($"{doubt}"));
        if (!onMap && stations.Count > 1)
        {
            throw table.File.Fault(
                $"It has rows for {stations.Count} places, but the model has no geo layer to tell which is nearest. "
                + "Add one, or keep the rows of one station.");
        }

        if (onMap && stations.Count > 0)
        {
            ground.RefuseSwapped(stations, cause => table.Fault(0, cause));
            series.Place(ground.ProjectionFor(stations));
            if (ground.Area is { } area)
            {
                CoverageCheck.CompareStations(stations, area, report);
            }
        }

        if (series.StationsThatStop(periods.End, durationSeconds) is [var stop, ..] stops)
        {
            var count = $"{InputReport.Counted(stops.Count, "station")}, the first at {table.PlaceOf(stop)}";
            report.Warn($"Ending before the others, with a last value that holds from then on: {count}.");
        }

        if (series.Period is { } period)
        {
            periods.Compare(period, report);
            series.Advance(start ?? period.First);
        }
        else
        {
            periods.Compare(series.FirstTime, series.LastTime, report);
            series.Advance(0);
        }

        return series;
    }

    /// <summary>Rows without positions, for objects and the agents of a basic layer.</summary>
    public RowSet OpenRows(string name, DataSource source, IReadOnlyList<ColumnRequest> columns) =>
        RowInput.Open(Report, name, Resolved(source).For(columns), placed: false).Rows(columns, []);

    /// <summary>Rows with their positions as the file has them, for a plane or a grid.</summary>
    public RowSet OpenPlaneRows(
        string name, DataSource source, IReadOnlyList<ColumnRequest> columns, string? x = null, string? y = null)
    {
        var input = RowInput.Open(Report, name, Resolved(source).For(columns), placed: true, x, y);
        return input.Rows(columns, input.RawPositions());
    }

    /// <summary>Rows with positions in metres, for a network from a file, which has no area to compare them with.</summary>
    public RowSet OpenMapRows(
        string name, DataSource source, IReadOnlyList<ColumnRequest> columns, NetworkSpace space, string? x, string? y)
    {
        var input = RowInput.Open(Report, name, Resolved(source).For(columns), placed: true, x, y);
        var rows = input.Rows(columns, input.PositionsInMetres(ground.ProjectionFor(CheckedDegrees(input))));
        CoverageCheck.Compare(rows, space.Graph, input.Report);
        return rows;
    }

    /// <summary>
    /// Rows with positions in metres. Those outside the layer's area are kept, unless the scenario excludes them.
    /// </summary>
    public RowSet OpenGeoRows(
        string name, DataSource source, IReadOnlyList<ColumnRequest> columns, IArea area, string? x = null, string? y = null)
    {
        var input = RowInput.Open(Report, name, Resolved(source).For(columns), placed: true, x, y);
        CheckedDegrees(input);
        return CoverageCheck.Fit(
            input.Rows(columns, input.PositionsInMetres(area.Projection)), ground.Restriction, area, input.Report);
    }

    private FeatureSet FeaturesOf(RowInput input, IReadOnlyList<Vec> degrees, IReadOnlyList<ColumnRequest> columns)
    {
        var shapes = input.ShapesInMetres(ground.ProjectionFor(degrees));
        var all = input.Rows(columns, []);
        var near = all.Keep([.. Enumerable.Range(0, shapes.Length).Where(row => shapes[row] is not null)]);
        if (near.Count < all.Count)
        {
            var first = Array.IndexOf(shapes, null);
            if (near.Count == 0)
            {
                throw all.Fault(
                    first, "It reaches more than 10,000 km from the area, as all others do. Check the `crs` of the file.");
            }

            var count = InputReport.Counted(all.Count - near.Count, "feature");
            input.Report.Warn($"More than 10,000 km from the area, and left out: {count}, the first at {all.PlaceOf(first)}.");
        }

        var features = new FeatureSet(shapes.OfType<NetTopologySuite.Geometries.Geometry>(), near.Columns);
        if (ground.Area is { } area)
        {
            CoverageCheck.Compare(features, degrees, area, input.Report);
        }

        return features;
    }

    private IReadOnlyList<Vec> CheckedDegrees(RowInput input)
    {
        var degrees = input.Degrees();
        ground.RefuseSwapped(degrees, cause => input.Fault(0, cause));
        return degrees;
    }

    private DataSource Resolved(DataSource source) => source with { Path = resolvePath(source.Path) };
}
