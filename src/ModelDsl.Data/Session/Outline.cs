using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Rasters;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace ModelDsl.Data.Session;

/// <summary>An area as it was read, before the plane of the run is known.</summary>
/// <param name="InMetres">Gives its shapes in metres; null for one beyond the horizon.</param>
internal sealed record Outline(InputReport Report, IReadOnlyList<Vec> Degrees, Func<IMapProjection, Geometry?[]> InMetres)
{
    /// <summary>The polygons of a vector file, or the cells of a raster that have data.</summary>
    public static Outline Read(DataReport reports, string name, DataSource source)
    {
        var file = DataFile.Find(source.Path);
        var candidates = !file.IsContainer ? [file] : source.Entry is null ? file.Entries() : DataFile.Named(
            file.Entries(), source.Entry);
        if (candidates.Any(entry => Grid.Extensions.Contains(entry.Extension))
            && !candidates.Any(entry => entry.Extension is ".shp" or ".geojson"))
        {
            return Of(reports.For(name, file.Name), RasterLayer.Open(source));
        }

        var input = RowInput.Open(reports, name, source, placed: true);
        return new(input.Report, input.Degrees(), input.ShapesInMetres);
    }

    /// <summary>A box whose east is less than its west crosses the antimeridian.</summary>
    public static Outline Of(InputReport report, Box degrees)
    {
        var ring = (degrees.MaxX < degrees.MinX ? degrees with { MaxX = degrees.MaxX + 360 } : degrees).Outline(4).ToList();
        return new(report, ring, plane => [new ShapeProjector(CoordinateSystem.Wgs84, plane).ToMetres(Shapes.Polygon(ring))]);
    }

    public Geometry Surface(IMapProjection projection)
    {
        var shapes = InMetres(projection);
        if (shapes.Contains(null))
        {
            throw new DataException(
                Report.Path,
                "The area reaches more than 10,000 km from the middle of the map. Use a smaller one, or check its `crs`.");
        }

        var surface = Shapes.Surface(shapes!);
        if (surface.Area == 0 && shapes.Length > 0)
        {
            Report.Warn($"It holds no polygon, so the area is the rectangle around its features.");
            surface = Shapes.Factory.CreateGeometryCollection(shapes).Envelope;
        }

        return surface.Area > 0 ? surface : throw new DataException(Report.Path, "It encloses no area. An area needs a polygon.");
    }

    private static Outline Of(InputReport report, RasterLayer raster)
    {
        var degrees = raster.OutlineInDegrees().ToList();
        var lattice = raster.Grid.Geometry;
        var toFile = new AffineTransformation(
            lattice.ColumnStep.X, lattice.RowStep.X, lattice.Corner.X, lattice.ColumnStep.Y, lattice.RowStep.Y, lattice.Corner.Y);
        var cells = toFile.Transform(Shapes.Surface(RunsWithData(raster.Grid)));
        report.Read(raster.Files);
        report.Describe($"the cells with data of a raster in {raster.System}");

        // Cells that touch at a corner may overlap by a hair once projected.
        return new(report, degrees, plane => cells.IsEmpty
            ? []
            : [new ShapeProjector(raster.System!, plane).ToMetres(cells) is { } shape ? GeometryFixer.Fix(shape) : null]);
    }

    private static IEnumerable<Geometry> RunsWithData(Grid grid)
    {
        var columns = grid.Geometry.Columns;
        for (var row = 0; row < grid.Geometry.Rows; row++)
        {
            for (int column = 0, start = 0; column <= columns; column++)
            {
                if (column == columns || double.IsNaN(grid[row * columns + column]))
                {
                    if (column > start)
                    {
                        yield return Shapes.Factory.ToGeometry(new Envelope(start, column, row, row + 1));
                    }

                    start = column + 1;
                }
            }
        }
    }
}
