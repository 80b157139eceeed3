using ModelDsl.CompilerServices;
using NetTopologySuite.Geometries;
using Coordinate = NetTopologySuite.Geometries.Coordinate;

namespace ModelDsl.Data.Geography;

/// <summary>Brings shapes from a file's coordinates to the metres of a run.</summary>
internal sealed class ShapeProjector(CoordinateSystem system, IMapProjection projection)
{
    /// <summary>Towards the far side of the Earth the plane tears, and a shape there could seem to cover the area.</summary>
    private const double Horizon = 10_000e3;
    private const double StraightBelow = 500;
    private const double Tolerance = 0.1;
    private const int MostHalvings = 10;

    public static bool IsWithinHorizon(Vec metres) => metres.Length < Horizon;

    public Vec ToMetres(Vec point) => projection.ToMetres(system.ToDegrees(point));

    /// <summary>Null if the shape reaches beyond the horizon.</summary>
    public Geometry? ToMetres(Geometry shape)
    {
        var parts = shape.Parts().Select(Part).ToList();
        return parts.All(part => part.Vertices().All(IsWithinHorizon)) ? Shapes.Factory.BuildGeometry(parts) : null;
    }

    private Geometry Part(Geometry part)
    {
        if (part is not Polygon polygon)
        {
            return part is Point ? Shapes.Factory.CreatePoint(Path(part)[0]) : Shapes.Factory.CreateLineString(Path(part));
        }

        var rings = polygon.Rings().Where(ring => !ring.IsEmpty).Select(ring => Shapes.Factory.CreateLinearRing(Path(ring)))
            .ToArray();
        return Shapes.Factory.CreatePolygon(rings[0], rings[1..]);
    }

    private Coordinate[] Path(Geometry path)
    {
        var points = path.Vertices();
        List<Vec> metres = [ToMetres(points[0])];
        for (var i = 1; i < points.Length; i++)
        {
            var (start, end) = (points[i - 1], points[i]);
            if (system.IsGeographic && Math.Abs(end.X - start.X) is > 180 and < 360)
            {
                // The edge crosses the antimeridian.
                start += new Vec(360 * Math.Sign(end.X - start.X), 0);
            }

            AddEdge(metres, new(start, end), ToMetres(end), MostHalvings);
        }

        return [.. metres.Select(Shapes.ToCoordinate)];
    }

    /// <summary>An edge that is straight in the file, such as a parallel, is a curve in the plane.</summary>
    private void AddEdge(List<Vec> metres, Segment edge, Vec end, int halvings)
    {
        var chord = new Segment(metres[^1], end);
        var middle = (edge.A + edge.B) / 2;
        if (halvings > 0 && chord.Length > StraightBelow && ToMetres(middle) is var bend
            && chord.DistanceSquared(bend) > Tolerance * Tolerance)
        {
            AddEdge(metres, edge with { B = middle }, bend, halvings - 1);
            AddEdge(metres, edge with { A = middle }, end, halvings - 1);
        }
        else
        {
            metres.Add(end);
        }
    }
}
