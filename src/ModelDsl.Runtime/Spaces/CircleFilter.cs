using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ModelDsl.CompilerServices;

internal readonly record struct Circle(Vec Centre, double SquaredLimit, int Except);

/// <summary>A type argument that lets the JIT drop the wrapping from the scans that do not need it.</summary>
internal interface IEdges
{
    static abstract bool Wraps { get; }
}

internal readonly struct Bounded : IEdges
{
    public static bool Wraps => false;
}

internal readonly struct Wrapping : IEdges
{
    public static bool Wraps => true;
}

/// <summary>
/// Appends the entries that lie in a circle to a query's matches, without a branch for each. Every vector width gives
/// the same matches in the same order. The arrays on both sides are padded, so whole vectors can be read and written.
/// </summary>
internal static class CircleFilter
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Append<TEdges>(Matches found, in Circle circle, double[] x, double[] y, int[] rows, int from, int to, PlaneSpace space)
        where TEdges : struct, IEdges
    {
        if (Avx512F.IsSupported)
        {
            AppendEights<TEdges>(found, circle, x, y, rows, from, to, space);
        }
        else if (Avx2.IsSupported)
        {
            AppendFours<TEdges>(found, circle, x, y, rows, from, to, space);
        }
        else
        {
            AppendSingly<TEdges>(found, circle, x, y, rows, from, to, space);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T Start<T>(T[] array) => ref MemoryMarshal.GetArrayDataReference(array);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AppendEights<TEdges>(Matches found, in Circle circle, double[] x, double[] y, int[] rows, int from, int to, PlaneSpace space)
        where TEdges : struct, IEdges
    {
        var count = (nuint)found.Count;
        for (var i = from; i < to; i += 8)
        {
            var dx = Vector512.LoadUnsafe(ref Start(x), (nuint)i) - Vector512.Create(circle.Centre.X);
            var dy = Vector512.LoadUnsafe(ref Start(y), (nuint)i) - Vector512.Create(circle.Centre.Y);
            if (TEdges.Wraps)
            {
                (dx, dy) = (Shortest(dx, space.Width), Shortest(dy, space.Height));
            }

            var row = Vector256.LoadUnsafe(ref Start(rows), (nuint)i);
            var mask = (uint)Vector512.LessThanOrEqual(dx * dx + dy * dy, Vector512.Create(circle.SquaredLimit)).ExtractMostSignificantBits()
                & ~Vector256.Equals(row, Vector256.Create(circle.Except)).ExtractMostSignificantBits()
                & Lanes.First(to - i);
            var chosen = Lanes.Chosen(mask);
            var wide = Avx512F.ConvertToVector512Int64(chosen);
            Avx512F.PermuteVar8x64(dx, wide).StoreUnsafe(ref Start(found.OffsetX), count);
            Avx512F.PermuteVar8x64(dy, wide).StoreUnsafe(ref Start(found.OffsetY), count);
            Avx2.PermuteVar8x32(row, Avx2.ConvertToVector256Int32(chosen)).StoreUnsafe(ref Start(found.Rows), count);
            count += (nuint)BitOperations.PopCount(mask);
        }

        found.Count = (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AppendFours<TEdges>(Matches found, in Circle circle, double[] x, double[] y, int[] rows, int from, int to, PlaneSpace space)
        where TEdges : struct, IEdges
    {
        var count = (nuint)found.Count;
        for (var i = from; i < to; i += 4)
        {
            var dx = Vector256.LoadUnsafe(ref Start(x), (nuint)i) - Vector256.Create(circle.Centre.X);
            var dy = Vector256.LoadUnsafe(ref Start(y), (nuint)i) - Vector256.Create(circle.Centre.Y);
            if (TEdges.Wraps)
            {
                (dx, dy) = (Shortest(dx, space.Width), Shortest(dy, space.Height));
            }

            var row = Vector128.LoadUnsafe(ref Start(rows), (nuint)i);
            var mask = Vector256.LessThanOrEqual(dx * dx + dy * dy, Vector256.Create(circle.SquaredLimit)).ExtractMostSignificantBits()
                & ~Vector128.Equals(row, Vector128.Create(circle.Except)).ExtractMostSignificantBits()
                & Lanes.First(to - i);
            var pairs = Lanes.ChosenPairs(mask);
            Avx2.PermuteVar8x32(dx.AsInt32(), pairs).AsDouble().StoreUnsafe(ref Start(found.OffsetX), count);
            Avx2.PermuteVar8x32(dy.AsInt32(), pairs).AsDouble().StoreUnsafe(ref Start(found.OffsetY), count);
            Avx.PermuteVar(row.AsSingle(), Sse41.ConvertToVector128Int32(Lanes.Chosen(mask))).AsInt32().StoreUnsafe(ref Start(found.Rows), count);
            count += (nuint)BitOperations.PopCount(mask);
        }

        found.Count = (int)count;
    }

    private static void AppendSingly<TEdges>(Matches found, in Circle circle, double[] x, double[] y, int[] rows, int from, int to, PlaneSpace space)
        where TEdges : struct, IEdges
    {
        var (count, foundX, foundY, foundRows) = (found.Count, found.OffsetX, found.OffsetY, found.Rows);
        for (var i = from; i < to; i++)
        {
            var offset = TEdges.Wraps ? space.Offset(circle.Centre, new Vec(x[i], y[i])) : new Vec(x[i], y[i]) - circle.Centre;
            (foundX[count], foundY[count], foundRows[count]) = (offset.X, offset.Y, rows[i]);
            count += (offset.X * offset.X + offset.Y * offset.Y <= circle.SquaredLimit) & (rows[i] != circle.Except) ? 1 : 0;
        }

        found.Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Shortest(Vector512<double> difference, double size) => Vector512.ConditionalSelect(
        Vector512.GreaterThan(Vector512.Abs(difference), Vector512.Create(size / 2)),
        difference - Vector512.CopySign(Vector512.Create(size), difference),
        difference);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Shortest(Vector256<double> difference, double size) => Vector256.ConditionalSelect(
        Vector256.GreaterThan(Vector256.Abs(difference), Vector256.Create(size / 2)),
        difference - Vector256.CopySign(Vector256.Create(size), difference),
        difference);
}
