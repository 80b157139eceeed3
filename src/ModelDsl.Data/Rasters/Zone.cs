using ModelDsl.CompilerServices;
using NetTopologySuite.Geometries;

namespace ModelDsl.Data.Rasters;

/// <summary>
/// The cells of a geometry: those whose centre is in a polygon, that a line crosses, or that hold a point. Each counts
/// once.
/// </summary>
internal sealed class Zone
{
    // An edge that is straight in metres bends in pixels; pieces of this length stay within a centimetre of it.
    private const double LongestPiece = 250;

    private readonly GridLocator locator;
    private readonly int columns;
    private readonly int rows;
    private readonly List<(int Start, int End)> runs = [];
    private readonly Func<Vec, Vec> arrange = pixel => pixel;

    public Zone(GridLocator locator, Geometry metres)
    {
        (this.locator, columns, rows) = (locator, locator.Geometry.Columns, locator.Geometry.Rows);
        if (locator.Turn is { } turn && metres.Coordinate is { } corner)
        {
            // A shape across the seam of a global grid is kept in one piece, and laid over each end of the grid.
            var near = locator.ToPixel(new(corner.X, corner.Y)).X;
            foreach (var shift in (double[])[-turn, 0, turn])
            {
                arrange = pixel => pixel with { X = near + Math.IEEERemainder(pixel.X - near, turn) + shift };
                Add(metres);
            }
        }
        else
        {
            Add(metres);
        }

        runs.Sort();
    }

    public ZonalStatistics Summarize(Func<int, double> value)
    {
        var (summary, next) = (ZonalStatistics.None, 0);
        foreach (var (start, end) in runs)
        {
            for (next = Math.Max(next, start); next < end; next++)
            {
                summary = summary.With(value(next));
            }
        }

        return summary;
    }

    /// <summary>The first column or row whose centre is at or beyond a pixel coordinate.</summary>
    private static int FirstCentre(double pixel, int count) => (int)Math.Clamp(Math.Ceiling(pixel - 0.5), 0, count);

    private void Add(Geometry geometry)
    {
        switch (geometry)
        {
            case GeometryCollection parts:
                Array.ForEach(parts.Geometries, Add);
                break;
            case Point { IsEmpty: false } point:
                AddCell(locator.IndexAt(new(point.X, point.Y)));
                break;
            case LineString line:
                foreach (var (from, to) in Edges(line))
                {
                    AddCrossed(from, to);
                }

                break;
            case Polygon polygon:
                AddInside(polygon);
                break;
        }
    }

    private void AddCell(int index)
    {
        if (index >= 0)
        {
            runs.Add((index, index + 1));
        }
    }

    private void AddInside(Polygon polygon)
    {
        var crossings = new List<(int Row, double X)>();
        foreach (var (a, b) in polygon.InteriorRings.Append(polygon.ExteriorRing).SelectMany(Edges))
        {
            for (var row = FirstCentre(Math.Min(a.Y, b.Y), rows); row < FirstCentre(Math.Max(a.Y, b.Y), rows); row++)
            {
                crossings.Add((row, a.X + (row + 0.5 - a.Y) / (b.Y - a.Y) * (b.X - a.X)));
            }
        }

        crossings.Sort();
        for (var i = 0; i + 1 < crossings.Count; i += 2)
        {
            var first = crossings[i].Row * columns;
            runs.Add((first + FirstCentre(crossings[i].X, columns), first + FirstCentre(crossings[i + 1].X, columns)));
        }
    }

    private void AddCrossed(Vec a, Vec b)
    {
        var (top, bottom) = a.Y <= b.Y ? (a, b) : (b, a);
        var lastRow = (int)Math.Min(Math.Max(Math.Floor(top.Y), Math.Ceiling(bottom.Y) - 1), rows - 1);
        for (var row = (int)Math.Max(Math.Floor(top.Y), 0); row <= lastRow; row++)
        {
            var enters = row <= top.Y ? top.X : XAt(row);
            var leaves = row + 1 >= bottom.Y ? bottom.X : XAt(row + 1);
            var first = Math.Floor(Math.Min(enters, leaves));
            var end = Math.Max(first + 1, Math.Ceiling(Math.Max(enters, leaves)));
            runs.Add((row * columns + (int)Math.Clamp(first, 0, columns), row * columns + (int)Math.Clamp(end, 0, columns)));
        }

        double XAt(double y) => top.X + (y - top.Y) * (bottom.X - top.X) / (bottom.Y - top.Y);
    }

    private IEnumerable<(Vec From, Vec To)> Edges(LineString line)
    {
        var points = line.CoordinateSequence;
        Vec? last = null;
        for (var i = 0; i < points.Count; i++)
        {
            var before = Math.Max(i - 1, 0);
            var (from, to) = (new Vec(points.GetX(before), points.GetY(before)), new Vec(points.GetX(i), points.GetY(i)));
            var pieces = locator.IsOnMap ? (int)Math.Clamp(Math.Ceiling((to - from).Length / LongestPiece), 1, 10_000) : 1;
            for (var piece = 1; piece <= pieces; piece++)
            {
                var pixel = arrange(locator.ToPixel(piece == pieces ? to : from + (to - from) * piece / pieces));
                if (last is { } start)
                {
                    yield return (start, pixel);
                }

                last = pixel;
            }
        }
    }
}
