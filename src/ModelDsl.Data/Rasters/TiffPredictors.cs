using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace ModelDsl.Data.Rasters;

/// <summary>Turns a row of differences back into samples (TIFF 6.0 section 14, and Adobe's Technical Note 3).</summary>
internal static class TiffPredictors
{
    /// <param name="swapped">Whether the library has already reversed the bytes of each sample.</param>
    public static void Undo(Predictor predictor, Span<byte> row, int size, int stride, bool swapped, Span<byte> scratch)
    {
        switch (predictor, size)
        {
            case (Predictor.FLOATINGPOINT, > 0):
                UndoFloats(row, size, stride, swapped, scratch);
                break;
            case (Predictor.HORIZONTAL, 1):
                Accumulate<byte>(row, stride);
                break;
            case (Predictor.HORIZONTAL, 2):
                Accumulate<ushort>(row, stride);
                break;
            case (Predictor.HORIZONTAL, 4):
                Accumulate<uint>(row, stride);
                break;
            case (Predictor.HORIZONTAL, 8):
                Accumulate<ulong>(row, stride);
                break;
        }
    }

    private static void Accumulate<T>(Span<byte> row, int stride)
        where T : unmanaged, IBinaryInteger<T>
    {
        var samples = MemoryMarshal.Cast<byte, T>(row);
        for (var i = stride; i < samples.Length; i++)
        {
            samples[i] += samples[i - stride];
        }
    }

    // The row holds the most significant byte of every sample, then the next byte of every sample, and so on.
    private static void UndoFloats(Span<byte> row, int size, int stride, bool swapped, Span<byte> scratch)
    {
        row.CopyTo(scratch);
        for (var start = 0; swapped && start < scratch.Length; start += size)
        {
            scratch.Slice(start, size).Reverse();
        }

        Accumulate<byte>(scratch, stride);
        var count = row.Length / size;
        for (var place = 0; place < size; place++)
        {
            var offset = BitConverter.IsLittleEndian ? size - 1 - place : place;
            for (var i = 0; i < count; i++)
            {
                row[i * size + offset] = scratch[place * count + i];
            }
        }
    }
}
