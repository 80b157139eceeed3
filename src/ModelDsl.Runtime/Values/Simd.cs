using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// What element-wise rules need to run on several rows at once. A mask has all bits set in the lanes where it holds. Each lane
/// gives exactly what the plain rule would, so the width of the vectors cannot show.
/// </summary>
public static class Simd
{
    /// <summary>The rows that must be left from the first lane on: flags are read eight at a time, whatever the width.</summary>
    public const int Reach = 8;

    public static bool IsAvailable => Vector.IsHardwareAccelerated && BitConverter.IsLittleEndian && Width <= Reach;

    public static int Width => Vector<long>.Count;

    private static ReadOnlySpan<long> ByteOfLane =>
        [0xFFL, 0xFFL << 8, 0xFFL << 16, 0xFFL << 24, 0xFFL << 32, 0xFFL << 40, 0xFFL << 48, 0xFFL << 56];

    [MethodImpl(Tuning.Inline)]
    public static Vector<T> Load<T>(T[] values, int row) => Vector.LoadUnsafe(ref values[row]);

    [MethodImpl(Tuning.Inline)]
    public static Vector<long> Load(bool[] flags, int row) => ~AreZero(flags, row);

    [MethodImpl(Tuning.Inline)]
    public static Vector<long> AreAlive(RowState[] states, int row) => AreZero(states, row);

    [MethodImpl(Tuning.Inline)]
    public static void Store<T>(T[] values, int row, Vector<T> lanes) => lanes.StoreUnsafe(ref values[row]);

    [MethodImpl(Tuning.Inline)]
    public static void Store(bool[] flags, int row, Vector<long> mask)
    {
        for (var lane = 0; lane < Width; lane++)
        {
            flags[row + lane] = mask[lane] != 0;
        }
    }

    [MethodImpl(Tuning.Inline)]
    public static Vector<long> Mask(bool holds) => new(holds ? -1L : 0L);

    [MethodImpl(Tuning.Inline)]
    public static Vector<long> Overflows(Vector<long> a, Vector<long> b, Vector<long> sum) =>
        Vector.LessThan((a ^ sum) & (b ^ sum), Vector<long>.Zero);

    [MethodImpl(Tuning.Inline)]
    private static Vector<long> AreZero<TByte>(TByte[] bytes, int row)
        where TByte : unmanaged
    {
        var eight = MemoryMarshal.Read<long>(MemoryMarshal.AsBytes(bytes.AsSpan(row, Reach)));
        return Vector.Equals(new Vector<long>(eight) & new Vector<long>(ByteOfLane), Vector<long>.Zero);
    }
}
