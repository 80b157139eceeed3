using System.Runtime.CompilerServices;
using NetTopologySuite.Algorithm;

namespace ModelDsl.Data.Geography;

/// <summary>A straight piece of a line or ring. A point is a segment whose ends are equal.</summary>
internal readonly record struct Segment(Vec A, Vec B)
{
    public Box Bounds => new(Math.Min(A.X, B.X), Math.Min(A.Y, B.Y), Math.Max(A.X, B.X), Math.Max(A.Y, B.Y));

    public double Length => (B - A).Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec ClosestTo(Vec p)
    {
        var along = B - A;
        var dot = (p.X - A.X) * along.X + (p.Y - A.Y) * along.Y;
        if (dot <= 0)
        {
            return A;
        }

        var lengthSquared = along.X * along.X + along.Y * along.Y;
        return dot >= lengthSquared ? B : A + along * (dot / lengthSquared);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DistanceSquared(Vec p)
    {
        var gap = ClosestTo(p) - p;
        return gap.X * gap.X + gap.Y * gap.Y;
    }

    public double DistanceSquared(Segment other) =>
        Bounds.Intersects(other.Bounds) && Side(other.A) * Side(other.B) <= 0 && other.Side(A) * other.Side(B) <= 0
            ? 0
            : Math.Min(
                Math.Min(DistanceSquared(other.A), DistanceSquared(other.B)),
                Math.Min(other.DistanceSquared(A), other.DistanceSquared(B)));

    /// <summary>1 on the left, -1 on the right, 0 on the line; not misled by rounding.</summary>
    public int Side(Vec p) => CGAlgorithmsDD.OrientationIndex(A.X, A.Y, B.X, B.Y, p.X, p.Y);
}
