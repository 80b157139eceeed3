using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;
using NetTopologySuite.Operation.RelateNG;

namespace ModelDsl.Data.Tests.Features;

/// <summary>Holds the queries to NetTopologySuite's brute force. Whole coordinates make ties and touches common.</summary>
public class FeatureSetTests
{
    [Theory]
    [InlineData(1, 1, 3)]
    [InlineData(2, 200, 1)]
    [InlineData(3, 40, 2)]
    [InlineData(4, 30, 5)]
    [InlineData(5, 600, 2)]
    public void Queries_from_a_point_agree_with_brute_force(int seed, int count, int kinds)
    {
        var random = new Random(seed);
        var shapes = RandomShapes(random, count, kinds);
        var set = new FeatureSet(shapes, []);
        int[] rows = [];
        for (var i = 0; i < 300; i++)
        {
            var p = new Vec(random.Next(-20, 140), random.Next(-20, 140)) + (i % 2 * new Vec(
                random.NextDouble(), random.NextDouble()));
            var distances = shapes.Select((_, f) => set.Distance(f, p)).ToArray();
            var (radius, except) =
                (i % 3 == 0 ? distances[random.Next(count)] : random.Next(20), i % 4 == 0 ? random.Next(count) : -1);
            var within = Enumerable.Range(0, count).Where(f => distances[f] <= radius).ToList();
            var candidates = within.Where(f => f != except).ToList();

            Assert.All(shapes.Take(50), (shape, f) => Assert.Equal(shape.Distance(new Point(p.X, p.Y)), distances[f], 1e-9));
            var found = set.Within(p, radius, ref rows);
            Assert.Equal(within, rows[..found]);
            Assert.Equal(within.Count > 0, set.AnyWithin(p, radius));
            Assert.Equal(Array.IndexOf(distances, 0), set.Nearest(p, 0));
            Assert.Equal(distances.Min(), distances[set.Nearest(p)]);
            Assert.Equal(
                candidates.Count == 0 ? null : candidates.Min(f => distances[f]),
                set.Nearest(p, radius, except) is >= 0 and var nearest ? distances[nearest] : (double?)null);
        }
    }

    [Fact]
    public void Relations_between_features_agree_with_brute_force()
    {
        var shapes = RandomShapes(new Random(7), 70, 5);
        var set = new FeatureSet(shapes, []);
        foreach (var (a, b) in shapes.Index().SelectMany(a => shapes.Index().Select(b => (a, b))))
        {
            Assert.Equal(a.Item.Distance(b.Item), set.Distance(a.Index, set, b.Index), 1e-9);
            Assert.Equal(RelateNG.Relate(a.Item, b.Item, RelatePredicate.Intersects()), set.Intersects(a.Index, set, b.Index));
            Assert.Equal(RelateNG.Relate(a.Item, b.Item, RelatePredicate.Covers()), set.Contains(a.Index, set, b.Index));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(512)]
    public void A_polygon_grid_is_exact_on_and_off_the_outline(int side)
    {
        var random = new Random(side);
        var surface = Shapes.Surface(RandomShapes(random, 30, 3));
        var grid = new PolygonGrid([.. surface.Segments()], side);
        var points = Enumerable.Range(0, 5000).Select(_ => new Vec(random.Next(260), random.Next(260)) / 2)
            .Concat(surface.Vertices());
        var locator = new NetTopologySuite.Algorithm.Locate.SimplePointInAreaLocator(surface);

        Assert.All(points, p => Assert.Equal(locator.Locate(new(p.X, p.Y)) != Location.Exterior, grid.Contains(p)));
    }

    [Fact]
    public void Of_equally_near_features_the_first_wins()
    {
        var set = Set("POINT (9 9)", "POINT (0 1)", "LINESTRING (1 -1, 1 1)", "POINT (-1 0)");

        Assert.Equal((1, 2, -1), (set.Nearest(default), set.Nearest(default, 1, except: 1), set.Nearest(default, 0.999)));
    }

    [Fact]
    public void An_empty_layer_or_a_point_that_is_no_number_finds_nothing()
    {
        int[] rows = [];

        Assert.Equal((-1, 0), (Set().Nearest(default), Set().Within(default, double.PositiveInfinity, ref rows)));
        Assert.Equal(-1, Set("POINT (0 0)", "POINT (1 1)").Nearest(new(double.NaN, 0)));
    }

    [Fact]
    public void A_feature_has_a_position_on_it_a_length_and_an_area()
    {
        var set = Set("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 8 1, 8 8, 1 8, 1 1))", "LINESTRING (0 0, 2 0, 2 6)");

        Assert.True(set.Contains(0, set.Position(0)));
        Assert.Equal((32, 8, new Vec(2, 2)), (set.Area(0), set.Length(1), set.Position(1)));
        Assert.Equal((false, true), (set.TryRandomPoint(0, 0.5, 0.5, out _), set.TryRandomPoint(0, 0.05, 0.5, out _)));
        Assert.Equal((true, new Vec(2, 4)), (set.TryRandomPoint(1, 0.75, 0, out var point), point));
        Assert.Equal([new(0, 0), new(2, 0), new(2, 6)], Assert.Single(set.Lines(1)));
    }

    [Fact]
    public void Queries_do_not_allocate()
    {
        var set = new FeatureSet(RandomShapes(new Random(1), 100, 5), []);
        var rows = new int[4096];
        Query();
        var before = GC.GetAllocatedBytesForCurrentThread();
        Query();

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        void Query()
        {
            for (var i = 0; i < 100; i++)
            {
                var p = new Vec(i, 100 - i);
                _ = (set.Nearest(p), set.Within(p, 20, ref rows), set.Distance(i, p), set.Contains(i, p), set.Distance(
                    i, set, 99 - i));
            }
        }
    }

    private static FeatureSet Set(params string[] shapes) => new(shapes.Select(new WKTReader().Read), []);

    private static Geometry[] RandomShapes(Random random, int count, int kinds)
    {
        return [.. Enumerable.Range(0, count).Select(i => Shape((count + i + 1) % kinds))];

        Geometry Shape(int kind)
        {
            var corner = new Vec(random.Next(100), random.Next(100));
            var points = Enumerable.Range(0, random.Next(4, 24)).Select(_ => corner + new Vec(random.Next(25), random.Next(25)))
                .ToList();
            return kind switch
            {
                0 => new Point(corner.X, corner.Y),
                1 => new LineString([.. points.Select(Shapes.ToCoordinate)]),
                2 => GeometryFixer.Fix(Shapes.Polygon(points.Take(8))).Union(new Point(corner.X, corner.Y).Buffer(4, 2)),
                3 => new MultiPoint([.. points.Select(p => new Point(p.X, p.Y))]),
                _ => new GeometryCollection(
                    [Shape(0), Shape(1), Shapes.Polygon([corner, corner + new Vec(30, 0), corner + new Vec(0, 30)])]),
            };
        }
    }
}
