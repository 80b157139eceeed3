using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace ModelDsl.Data.Tests.Rasters;

public sealed class RasterQueryTests : IDisposable
{
    private const int Columns = 40;
    private const int Rows = 30;

    private readonly TempFolder folder = new();
    private readonly Random random = new(1);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(30, -25, 0.1, 31, -24)]
    [InlineData(31, -24, 0.0002, 31.5, -24)]
    [InlineData(178, 60, 0.1, -179, 61)]
    [InlineData(250, 40, 0.1, -108, 41)]
    [InlineData(-60, -45, 3, 10, 10)]
    public void A_point_finds_the_cell_of_its_degrees_even_beside_an_edge(
        double west, double south, double size, double lon, double lat)
    {
        var (layer, plane) = (Numbered(west, south, size), new LocalProjection(new(lon, lat)));
        layer.Place(plane);
        for (var i = 0; i < 20_000; i++)
        {
            var (column, row) = (random.Next(-1, Columns + 1), random.Next(-1, Rows + 1));
            var point = plane.ToMetres(new(west + (column + Fraction()) * size, south + (row + Fraction()) * size));
            var cell = column is >= 0 and < Columns && row is >= 0 and < Rows ? row * Columns + column : -1;
            if (point.Length < 3000e3)
            {
                Assert.Equal((cell, cell < 0 ? double.NaN : cell), (layer.CellAt(point), layer.At(point)));
            }
        }

        double Fraction() => random.Next(3) switch { 0 => 1e-4, 1 => 1 - 1e-4, _ => 0.01 + 0.98 * random.NextDouble() };
    }

    [Fact]
    public void Queries_by_position_allocate_nothing()
    {
        var layer = OnMap();
        var cells = new int[Columns * Rows];
        double Query() => layer.At(new(10, 10)) + layer.CellAt(new(9e6, 0)) + layer.CellsWithin(default, 5e3, ref cells);
        var first = Query();
        var before = GC.GetAllocatedBytesForCurrentThread();
        var second = Query();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, second);
    }

    [Fact]
    public void The_cells_within_a_radius_are_those_that_brute_force_finds()
    {
        var layer = OnMap();
        int[] found = [];
        double[] radii = [0, 400, 3e3, 15e3, 1e6, double.PositiveInfinity];
        for (var i = 0; i < 120; i++)
        {
            var (point, radius) = (i % 5 == 0 ? layer.CentreOf(i) : RandomPoint(), radii[i % radii.Length]);
            var count = layer.CellsWithin(point, radius, ref found);
            Assert.Equal(AllCells.Where(cell => (layer.CentreOf(cell) - point).Length <= radius), found[..count]);
        }
    }

    [Fact]
    public void A_polygon_has_the_cells_whose_centre_it_contains()
    {
        var layer = OnMap();
        for (var i = 0; i < 25; i++)
        {
            var zone = Disc(12e3).Union(Disc(6e3)).Difference(Disc(8e3));
            AssertSummarizes(AllCells.Where(cell => zone.Contains(ToPoint(layer.CentreOf(cell)))), layer.Over(zone));
        }

        Geometry Disc(double radius) => ToPoint(RandomPoint()).Buffer(radius, 2);
    }

    [Fact]
    public void A_polygon_may_lie_across_the_seam_of_a_global_grid()
    {
        var grid = "ncols 360 nrows 2 xllcorner 0 yllcorner 50 cellsize 1 " + string.Join(' ', Enumerable.Range(0, 720));
        var (layer, plane) = (RasterLayer.Open(new(folder.Write("g.asc", grid))), new LocalProjection(new(0, 51)));
        layer.Place(plane);
        var zone = Shapes.Polygon(new Box(-2, 51, 1, 52).Outline(1).Select(plane.ToMetres));
        AssertSummarizes([0, 358, 359], layer.Over(zone));
    }

    [Fact]
    public void A_line_has_the_cells_that_it_crosses()
    {
        var layer = Numbered(-20e3, -15e3, 1000);
        for (var i = 0; i < 25; i++)
        {
            var line = new LineString([.. Enumerable.Range(0, 4).Select(_ => ToPoint(RandomPoint()).Coordinate)]);
            AssertSummarizes(AllCells.Where(cell => line.Intersects(Square(layer.CentreOf(cell)))), layer.Over(line));
        }

        static Geometry Square(Vec c) => GeometryFactory.Default.ToGeometry(new(c.X - 500, c.X + 500, c.Y - 500, c.Y + 500));
    }

    [Theory]
    [InlineData("MULTIPOINT((0.5 0.5), (0.6 0.6), (2.5 1.5), (-3 0))", 2, 42)]
    [InlineData("LINESTRING(0.5 0.5, 3.5 0.5, 3.5 1.5)", 5, 49)]
    [InlineData("GEOMETRYCOLLECTION(POLYGON((0 0, 2 0, 2 1, 0 1, 0 0)), POINT(1.5 0.5), POINT EMPTY)", 2, 1)]
    [InlineData("POLYGON((0 0, 0.4 0, 0 0.4, 0 0))", 0, 0)]
    public void Each_cell_counts_once(string wkt, long count, double sum)
    {
        var summary = Numbered(0, 0, 1).Over(new WKTReader().Read(wkt));
        Assert.Equal((count, sum, sum / count), (summary.Count, summary.Sum, summary.Mean));
    }

    private static IEnumerable<int> AllCells => Enumerable.Range(0, Columns * Rows);

    private static Point ToPoint(Vec point) => new(point.X, point.Y);

    private static void AssertSummarizes(IEnumerable<int> cells, ZonalStatistics actual)
    {
        var values = cells.Select(cell => (double)cell).ToList();
        var extremes = values.DefaultIfEmpty(double.NaN).ToList();
        Assert.Equal(new ZonalStatistics(values.Count, values.Sum(), extremes.Min(), extremes.Max()), actual);
    }

    private Vec RandomPoint() => new Vec(random.NextDouble() - 0.5, random.NextDouble() - 0.5) * 50e3;

    private RasterLayer OnMap()
    {
        var layer = Numbered(30.8, -24.15, 0.01);
        layer.Place(new LocalProjection(new(31, -24)));
        return layer;
    }

    /// <summary>Each cell holds its own number.</summary>
    private RasterLayer Numbered(double west, double south, double size)
    {
        var values = string.Join(' ', AllCells.Chunk(Columns).Reverse().SelectMany(row => row));
        var header = FormattableString.Invariant(
            $"ncols {Columns} nrows {Rows} xllcorner {west} yllcorner {south} cellsize {size} ");
        return RasterLayer.Open(new(folder.Write("g.asc", header + values)));
    }
}
