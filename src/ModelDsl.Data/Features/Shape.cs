using System.Runtime.CompilerServices;
using ModelDsl.Data.Geography;
using NetTopologySuite.Geometries;

namespace ModelDsl.Data.Features;

/// <summary>One feature's geometry in metres, prepared for queries that do not allocate.</summary>
internal sealed class Shape
{
    private const int IndexedAbove = 16;
    private readonly BoxTree? tree;
    private readonly PolygonGrid? surface;

    /// <param name="geometry">Valid and not empty.</param>
    public Shape(Geometry geometry)
    {
        Geometry = geometry;
        Segments = [.. geometry.Segments()];
        Bounds = Box.Of(geometry.EnvelopeInternal);
        Length = geometry.Length;
        tree = Segments.Length > IndexedAbove ? new(Enumerable.Range(0, Segments.Length), i => Segments[i].Bounds) : null;
        var polygons = geometry is IPolygonal ? geometry : Shapes.Surface([geometry]);
        Area = polygons.Area;
        if (Area > 0)
        {
            var edges = geometry is IPolygonal ? Segments : [.. polygons.Segments()];
            surface = new(edges, Math.Min((int)Math.Sqrt(edges.Length), 512));
        }

        Position =
            Area > 0 ? polygons.InteriorPoint.Vertices()[0] : Length > 0 ? Along(0.5) : geometry.InteriorPoint.Vertices()[0];
    }

    public Geometry Geometry { get; }

    public Segment[] Segments { get; }

    public Box Bounds { get; }

    public double Length { get; }

    public double Area { get; }

    public Vec Position { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Encloses(Vec p) => surface is not null && surface.Contains(p);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vec ClosestPoint(Vec p)
    {
        if (Encloses(p))
        {
            return p;
        }

        var search = new ClosestSearch(Segments, p);
        Search(p, ref search);
        return Segments[search.Best].ClosestTo(p);
    }

    /// <summary>The point a share of the way along the lines, or one of the points if there are no lines.</summary>
    public Vec Along(double share)
    {
        if (Length == 0)
        {
            return Segments[Math.Min((int)(share * Segments.Length), Segments.Length - 1)].A;
        }

        var left = share * Length;
        foreach (var segment in Segments)
        {
            if (left < segment.Length)
            {
                return segment.A + (segment.B - segment.A) * (left / segment.Length);
            }

            left -= segment.Length;
        }

        return Segments[^1].B;
    }

    /// <summary>The gap between two shapes, or infinity if it exceeds the limit.</summary>
    public double Distance(Shape other, double limit)
    {
        var (few, many) = Segments.Length <= other.Segments.Length ? (this, other) : (other, this);
        if (many.EnclosesVertexOf(few) || few.EnclosesVertexOf(many))
        {
            return 0;
        }

        var search = new GapSearch(many.Segments, limit);
        foreach (var segment in few.Segments)
        {
            search.From = segment;
            many.Search((segment.A + segment.B) / 2, ref search);
        }

        return search.Gap <= limit ? search.Gap : double.PositiveInfinity;
    }

    private bool EnclosesVertexOf(Shape other)
    {
        for (var i = 0; surface is not null && i < other.Segments.Length; i++)
        {
            if (surface.Contains(other.Segments[i].A))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Search<T>(Vec p, ref T search)
        where T : struct, IBoxSearch
    {
        tree?.Search(p, ref search);
        for (var i = 0; tree is null && i < Segments.Length; i++)
        {
            search.Visit(i);
        }
    }

    private struct ClosestSearch(Segment[] segments, Vec p) : IBoxSearch
    {
        public int Best { get; private set; }

        public double Limit { get; private set; } = double.PositiveInfinity;

        public void Visit(int item)
        {
            var squared = segments[item].DistanceSquared(p);
            if (squared < Limit || (squared == Limit && item < Best))
            {
                (Best, Limit) = (item, squared);
            }
        }
    }

    private struct GapSearch(Segment[] segments, double limit) : IBoxSearch
    {
        public Segment From { get; set; }

        public double Gap { get; private set; } = double.PositiveInfinity;

        public readonly double Limit
        {
            get
            {
                var reach = Math.Min(Gap, limit) + From.Length / 2;
                return Gap == 0 ? -1 : reach * reach;
            }
        }

        public void Visit(int item) => Gap = Math.Min(Gap, Math.Sqrt(From.DistanceSquared(segments[item])));
    }
}
