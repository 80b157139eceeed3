using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace ModelDsl.Data.Geography;

/// <summary>Takes NetTopologySuite's geometries apart, and builds them.</summary>
internal static class Shapes
{
    public static GeometryFactory Factory => GeometryFactory.Floating;

    /// <summary>The points, lines and polygons of a geometry, leaving out the empty ones.</summary>
    public static IEnumerable<Geometry> Parts(this Geometry shape) =>
        shape is GeometryCollection collection ? collection.Geometries.SelectMany(Parts) : shape.IsEmpty ? [] : [shape];

    public static IEnumerable<LineString> Rings(this Polygon polygon) => polygon.InteriorRings.Prepend(polygon.ExteriorRing);

    public static Vec[] Vertices(this Geometry shape) => Array.ConvertAll(shape.Coordinates, c => new Vec(c.X, c.Y));

    public static IEnumerable<Segment> Segments(this Geometry shape) =>
        shape.Parts().SelectMany<Geometry, Geometry>(part => part is Polygon polygon ? polygon.Rings() : [part])
            .SelectMany(path =>
        {
            var points = path.Vertices();
            return points.Length == 1 ? [new(points[0], points[0])] : points.Zip(points.Skip(1), (a, b) => new Segment(a, b));
        });

    /// <summary>The ground that the polygons among the shapes cover.</summary>
    public static Geometry Surface(IEnumerable<Geometry> shapes)
    {
        var polygons = shapes.SelectMany(Parts).Where(part => part is Polygon).ToList();
        return polygons.Count switch
        {
            0 => Factory.CreatePolygon(),
            1 => polygons[0],
            _ => OverlayNGRobust.Union(polygons),
        };
    }

    public static Coordinate ToCoordinate(Vec p) => new(p.X, p.Y);

    public static Polygon Polygon(IEnumerable<Vec> openRing) =>
        Factory.CreatePolygon([.. openRing.Concat(openRing.Take(1)).Select(ToCoordinate)]);
}
