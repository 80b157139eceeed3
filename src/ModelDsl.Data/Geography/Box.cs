using System.Runtime.CompilerServices;

namespace ModelDsl.Data.Geography;

/// <summary>A rectangle along the axes, edges included.</summary>
internal readonly record struct Box(double MinX, double MinY, double MaxX, double MaxY)
{
    public static Box Empty =>
        new(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity);

    public bool IsEmpty => !(MinX <= MaxX);

    public Vec Min => new(MinX, MinY);

    public Vec Max => new(MaxX, MaxY);

    public double Width => MaxX - MinX;

    public double Height => MaxY - MinY;

    public Vec Centre => (Min + Max) / 2;

    public static Box Of(NetTopologySuite.Geometries.Envelope e) => e.IsNull ? Empty : new(e.MinX, e.MinY, e.MaxX, e.MaxY);

    public static Box Of(IEnumerable<Vec> points) => points.Aggregate(Empty, (box, point) => box.With(point));

    public Box With(Vec p) => With(new Box(p.X, p.Y, p.X, p.Y));

    public Box With(Box b) => new(Math.Min(MinX, b.MinX), Math.Min(MinY, b.MinY), Math.Max(MaxX, b.MaxX), Math.Max(MaxY, b.MaxY));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(Vec p) => p.X >= MinX && p.X <= MaxX && p.Y >= MinY && p.Y <= MaxY;

    public bool Intersects(Box b) => b.MinX <= MaxX && b.MaxX >= MinX && b.MinY <= MaxY && b.MaxY >= MinY;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DistanceSquared(Vec p)
    {
        var dx = double.MaxNative(double.MaxNative(MinX - p.X, p.X - MaxX), 0);
        var dy = double.MaxNative(double.MaxNative(MinY - p.Y, p.Y - MaxY), 0);
        return dx * dx + dy * dy;
    }

    /// <summary>Points round the edge, close enough that it keeps its curve in another projection.</summary>
    public IEnumerable<Vec> Outline(int pointsPerSide = 64)
    {
        Vec[] corners = [Min, new(MaxX, MinY), Max, new(MinX, MaxY), Min];
        return Enumerable.Range(0, 4 * pointsPerSide).Select(i =>
        {
            var (side, step) = Math.DivRem(i, pointsPerSide);
            return corners[side] + (corners[side + 1] - corners[side]) * step / pointsPerSide;
        });
    }
}
