using ModelDsl.CompilerServices;
using ModelDsl.Data.Features;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using static System.FormattableString;

namespace ModelDsl.Data.Session;

internal sealed class VectorInput : RowInput
{
    private const string NameTheSystem = "name their EPSG code, as in `with crs: 32736`";
    private readonly VectorFile file;
    private readonly DataSource source;
    private readonly string[] names;
    private readonly bool hasOwnAxes;
    private readonly HashSet<int> used = [];

    public VectorInput(VectorFile file, DataSource source, InputReport report, bool placed, string? x, string? y)
        : base(report)
    {
        (this.file, this.source, names) = (file, source, [.. file.Columns.Select(column => column.Name)]);
        report.Read(file.Companions.Prepend(file.File));
        report.Describe($"{InputReport.Counted(file.Shapes.Length, "feature")}{(file.Crs is null ? "" : $" in {file.Crs}")}");
        foreach (var warning in file.Warnings)
        {
            report.Warn($"{warning}");
        }

        hasOwnAxes = (x ?? y) is not null;
        if (placed && hasOwnAxes)
        {
            var points = Axis("x", x)
                .Zip(Axis("y", y), (east, north) => Shapes.Factory.CreatePoint(Shapes.ToCoordinate(new(east, north))));
            this.file = file with { Shapes = [.. points] };
        }
        else if (placed && Array.FindIndex(file.Shapes, shape => shape.IsEmpty) is >= 0 and var first)
        {
            this.file = file.Keep([.. Enumerable.Range(0, file.Shapes.Length).Where(row => !file.Shapes[row].IsEmpty)]);
            var missing = InputReport.Counted(file.Shapes.Length - this.file.Shapes.Length, "feature");
            report.Warn($"Left out for lack of a shape: {missing}, the first being number {file.Numbers[first]}.");
        }

        double[] Axis(string field, string? column) => Column(new(field, ColumnType.Real) { Column = column }).Reals;
    }

    public override IReadOnlyList<string> UnusedColumns => [.. names.Where((_, i) => !used.Contains(i))];

    public override long[] Numbers => file.Numbers;

    protected override string Unit => "feature";

    private CoordinateSystem System => file.Crs ?? CoordinateSystem.Wgs84;

    public override DataColumn Column(ColumnRequest request)
    {
        // GeoJSON without features has no columns to miss.
        var index = ColumnNames.Find(
            names, Shortened(request) with { AllowMissing = request.AllowMissing || Numbers.Length == 0 }, file.File.Name);
        if (index < 0)
        {
            return ColumnConverter.Missing(request, file.Shapes.Length);
        }

        used.Add(index);
        return HeaderUnits.Conflict(names[index], request) is { } conflict
            ? throw file.File.Fault(conflict)
            : ColumnConverter.Convert(file.Columns[index], request, source);
    }

    public override DataException Fault(int row, string cause) => file.Locate(row, cause);

    public override Vec[] RawPositions()
    {
        if (!hasOwnAxes && file.Crs is { IsGeographic: true })
        {
            throw file.File.Fault($"Its positions are degrees ({file.Crs}), which mean nothing off the map. Use a geo layer.");
        }

        if (!hasOwnAxes && file is { Crs: null, ImpliesDegrees: true } && file.Vertices.All(CoordinateSystem.CanBeDegrees))
        {
            Report.Warn($"GeoJSON usually holds degrees, but the layer is not on the map and takes the numbers as they are.");
        }

        return
        [
            .. file.Shapes.Select((shape, row) => shape.Vertices().All(p => double.IsFinite(p.X + p.Y))
                ? new Shape(Repaired(shape)).Position
                : throw Fault(row, "One of its coordinates is not a number.")),
        ];
    }

    public override IReadOnlyList<Vec> Degrees()
    {
        var degrees = file.Shapes.SelectMany((shape, row) => shape.Vertices().Select(point => Degrees(point, row))).ToList();
        if (file.Crs is null && !file.ImpliesDegrees)
        {
            Report.Warn(
                $"It has no .prj file, so its coordinates are taken for WGS 84 degrees. Confirm this with `with crs: 4326`.");
        }

        foreach (var doubt in System.DoubtsAbout(file.Vertices))
        {
            Report.Warn($"{doubt}");
        }

        return degrees;
    }

    public override Geometry?[] ShapesInMetres(IMapProjection projection)
    {
        var shapes = Array.ConvertAll(file.Shapes, new ShapeProjector(System, projection).ToMetres);
        var invalid = Enumerable.Range(0, shapes.Length)
            .Where(row => shapes[row] is { Dimension: Dimension.Surface, IsValid: false }).ToList();
        invalid.ForEach(row => shapes[row] = Repaired(shapes[row]!));

        // Projecting can make rings that touch cross by a hair, which is no fault of the file.
        invalid.RemoveAll(row => file.Shapes[row].IsValid);
        if (invalid.Count > 0)
        {
            var count = InputReport.Counted(invalid.Count, "feature");
            Report.Warn($"Repaired, as their outlines cross or overlap: {count}, the first being number {Numbers[invalid[0]]}.");
        }

        return shapes;
    }

    private static Geometry Repaired(Geometry shape) =>
        shape.IsValid ? shape : new GeometryFixer(shape) { KeepCollapsed = true }.GetResult();

    /// <summary>A .dbf file keeps ten letters of a name.</summary>
    private ColumnRequest Shortened(ColumnRequest request) =>
        (request.Column ?? request.Field) is { Length: > 10 } name && file.File.Extension == ".shp"
        && ColumnNames.IndexOf(names, name, file.File.Name) < 0 && ColumnNames.IndexOf(names, name[..10], file.File.Name) >= 0
            ? request with { Column = name[..10] }
            : request;

    private Vec Degrees(Vec point, int row)
    {
        var degrees = System.ToDegrees(point);
        if (System.IsGeographic
            && (!CoordinateSystem.CanBeDegrees(degrees) || Math.Abs(point.X) > 400 || Math.Abs(point.Y) > 100))
        {
            throw Fault(row, CoordinateSystem.CanBeDegrees(new(point.Y, point.X))
                ? Invariant(
                    $"{point.Y} cannot be a latitude. Longitude and latitude seem to be swapped: the longitude must come first.")
                : $"The position {point} cannot be in degrees. If the coordinates are projected, {NameTheSystem}.");
        }

        // Far outside its domain a projection gives a place that does not lead back to the same numbers.
        return System.IsGeographic
            || (CoordinateSystem.CanBeDegrees(degrees) && Math.Abs(System.FromDegrees(degrees).Y - point.Y) < 100)
            ? degrees
            : throw Fault(
                row,
                $"The position {point} lies outside {System}. If the coordinates are in another system, {NameTheSystem}."
                + (System.IsNarrow ? $" If not, they are too far from its meridian: {CoordinateSystem.ConvertWithGdal}." : ""));
    }
}
