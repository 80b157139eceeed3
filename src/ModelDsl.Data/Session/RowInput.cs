using ModelDsl.CompilerServices;
using ModelDsl.Data.Features;
using ModelDsl.Data.Files;
using ModelDsl.Data.Tables;
using NetTopologySuite.Geometries;

namespace ModelDsl.Data.Session;

/// <summary>A table or a vector file, as rows with attributes and places.</summary>
internal abstract class RowInput(InputReport report)
{
    public InputReport Report => report;

    public abstract IReadOnlyList<string> UnusedColumns { get; }

    public abstract long[] Numbers { get; }

    /// <summary>What <see cref="Numbers"/> counts.</summary>
    protected virtual string Unit => "line";

    /// <param name="placed">Whether rows need a place, so that features without a shape are left out.</param>
    /// <param name="x">With <paramref name="y"/>, the columns that give the places.</param>
    public static RowInput Open(
        DataReport reports, string name, DataSource source, bool placed, string? x = null, string? y = null)
    {
        var file = DataFile.Find(source.Path);
        if (file.IsContainer)
        {
            // A read-me beside a shapefile is not a second choice.
            file = file.Entries().Any(entry => entry.Extension is ".shp" or ".geojson")
                ? file.Pick(source.Entry, "vector file", ".shp", ".geojson")
                : file.Pick(source.Entry, "table or vector file", [.. Table.Extensions, .. VectorFile.Extensions]);
        }

        var report = reports.For(name, file.Name);
        return VectorFile.Recognises(file)
            ? new VectorInput(VectorFile.Read(file, source), source, report, placed, x, y)
            : new TableInput(TableReader.Read(file, source), report, x, y);
    }

    public abstract DataColumn Column(ColumnRequest request);

    public abstract DataException Fault(int row, string cause);

    /// <summary>One point for each row, as the file has it.</summary>
    public abstract Vec[] RawPositions();

    /// <summary>All vertices in WGS 84, after checking that they are plausible.</summary>
    public abstract IReadOnlyList<Vec> Degrees();

    /// <summary>Valid and not empty; null for a row beyond the horizon of the plane.</summary>
    public abstract Geometry?[] ShapesInMetres(IMapProjection projection);

    public virtual Vec[] PositionsInMetres(IMapProjection projection) =>
        Array.ConvertAll(
            ShapesInMetres(projection), shape => shape is null ? new(double.NaN, double.NaN) : new Shape(shape).Position);

    public RowSet Rows(IReadOnlyList<ColumnRequest> requests, Vec[] positions)
    {
        var rows = new RowSet([.. requests.Select(Column)], positions, Numbers, Fault) { Unit = Unit };
        ColumnCheck.Compare(requests.Zip(rows.Columns), UnusedColumns, rows.PlaceOf, Report);
        if (rows.Count == 0)
        {
            Report.Warn($"It holds nothing for {Report.Name}.");
        }

        return rows;
    }
}
