using System.Runtime.CompilerServices;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Features;

/// <summary>
/// Finds shapes by their distance from a point: their outlines through one tree, their insides through another.
/// </summary>
internal sealed class ShapeIndex
{
    private const int MostSegmentsForShortlists = 4096;
    private const int LongestShortlist = 24;
    private readonly Shape[] shapes;
    private readonly Segment[] segments;
    private readonly int[] owners;
    private readonly BoxTree outlines;
    private readonly BoxTree? surfaces;
    private readonly CellGrid grid;

    // For each cell of the grid, the few segments that can be nearest to a point in it; null where they are many.
    private readonly int[]?[]? shortlists;

    public ShapeIndex(Shape[] shapes)
    {
        this.shapes = shapes;
        segments = [.. shapes.SelectMany(shape => shape.Segments)];
        owners = [.. shapes.SelectMany((shape, index) => Enumerable.Repeat(index, shape.Segments.Length))];
        outlines = new(Enumerable.Range(0, segments.Length), i => segments[i].Bounds);
        var polygons = Enumerable.Range(0, shapes.Length).Where(i => shapes[i].Area > 0).ToList();
        surfaces = polygons.Count > 0 ? new(polygons, i => shapes[i].Bounds) : null;
        if (segments.Length is > 1 and <= MostSegmentsForShortlists)
        {
            var box = outlines.Bounds;
            var margin = Math.Max(box.Width, box.Height) / 10 + 1;
            grid = new(
                new(box.MinX - margin, box.MinY - margin, box.MaxX + margin, box.MaxY + margin),
                Math.Min((int)(5 * Math.Sqrt(segments.Length)), 96));
            shortlists = [.. Enumerable.Range(0, grid.Side * grid.Side).Select(Shortlist)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Nearest(Vec p, double maxDistance, int except)
    {
        var search = new NearestSearch(this, p, except) { Limit = SquaredWithSlack(maxDistance) };
        if (surfaces is not null)
        {
            var inside = new InsideSearch(shapes, p, except);
            surfaces.Search(p, ref inside);
            if (inside.First != int.MaxValue)
            {
                (search.Best, search.Limit) = (inside.First, 0);
            }
        }

        if (except < 0 && shortlists is not null && grid.Bounds.Contains(p)
            && shortlists[grid.Row(p.Y) * grid.Side + grid.Column(p.X)] is { } shortlist)
        {
            foreach (var item in shortlist)
            {
                search.Visit(item);
            }
        }
        else
        {
            outlines.Search(p, ref search);
        }

        return search.Best != int.MaxValue && Math.Sqrt(search.Limit) <= maxDistance ? search.Best : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Within(Vec p, double radius, ref int[] rows)
    {
        var search = new WithinSearch(this, p, radius, rows);
        outlines.Search(p, ref search);
        search.Insides = true;
        surfaces?.Search(p, ref search);
        rows = search.Rows;
        rows.AsSpan(0, search.Count).Sort();
        var distinct = 0;
        for (var i = 0; i < search.Count; i++)
        {
            if (i == 0 || rows[i] != rows[distinct - 1])
            {
                rows[distinct++] = rows[i];
            }
        }

        return radius >= 0 ? distinct : 0;
    }

    private static double SquaredWithSlack(double distance) => distance * distance * (1 + 1e-12);

    /// <summary>
    /// What is nearest to a point of the cell is at most one diagonal farther from the centre than the centre's nearest.
    /// </summary>
    private int[]? Shortlist(int cell)
    {
        var centre = grid.Centre(cell % grid.Side, cell / grid.Side);
        var nearest = new NearestSearch(this, centre, -1) { Limit = double.PositiveInfinity };
        outlines.Search(centre, ref nearest);
        var search = new ShortlistSearch(
            segments, centre, SquaredWithSlack(Math.Sqrt(nearest.Limit) + grid.CellSize.Length * 1.001), []);
        outlines.Search(centre, ref search);
        return search.Found.Count <= LongestShortlist ? [.. search.Found] : null;
    }

    private readonly record struct ShortlistSearch(Segment[] Segments, Vec Point, double Reach, List<int> Found) : IBoxSearch
    {
        public double Limit => Found.Count > LongestShortlist ? -1 : Reach;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int item)
        {
            if (Segments[item].DistanceSquared(Point) <= Reach)
            {
                Found.Add(item);
            }
        }
    }

    private struct NearestSearch(ShapeIndex index, Vec p, int except) : IBoxSearch
    {
        public int Best { get; set; } = int.MaxValue;

        public double Limit { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int item)
        {
            var squared = index.segments[item].DistanceSquared(p);
            if (squared <= Limit && index.owners[item] is var owner && owner != except && (squared < Limit || owner < Best))
            {
                (Best, Limit) = (owner, squared);
            }
        }
    }

    private struct InsideSearch(Shape[] shapes, Vec p, int except) : IBoxSearch
    {
        public int First { get; private set; } = int.MaxValue;

        public readonly double Limit => 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int item)
        {
            if (item < First && item != except && shapes[item].Encloses(p))
            {
                First = item;
            }
        }
    }

    private struct WithinSearch(ShapeIndex index, Vec p, double radius, int[] rows) : IBoxSearch
    {
        public readonly int[] Rows => rows;

        public int Count { get; private set; }

        /// <summary>Whether the items are shapes that may enclose the point, rather than segments.</summary>
        public bool Insides { get; set; }

        public readonly double Limit => Insides ? 0 : SquaredWithSlack(radius);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Visit(int item)
        {
            var owner = Insides ? item : index.owners[item];
            if ((Count == 0 || rows[Count - 1] != owner)
                && (Insides ? index.shapes[item].Encloses(p) : Math.Sqrt(index.segments[item].DistanceSquared(p)) <= radius))
            {
                if (Count == rows.Length)
                {
                    Array.Resize(ref rows, Math.Max(16, 2 * Count));
                }

                rows[Count++] = owner;
            }
        }
    }
}
