using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using ModelDsl.Data.Files;
using static System.FormattableString;

namespace ModelDsl.Data.Rasters;

/// <summary>Decodes the strips or tiles of one band straight into a flat array.</summary>
internal sealed class TiffBlocks
{
    // LZW and deflate shrink data by less than this.
    private const double BestCompression = 4096;

    private readonly DataFile file;
    private readonly Tiff tiff;
    private readonly bool tiled;
    private readonly int blockWidth;
    private readonly int blockHeight;
    private readonly short plane;
    private readonly int sample;
    private readonly int stride;
    private readonly long[] offsets;
    private readonly long[] byteCounts;
    private readonly Predictor predictor;

    public TiffBlocks(DataFile file, Tiff tiff, int band, long fileLength)
    {
        (this.file, this.tiff, tiled) = (file, tiff, tiff.IsTiled());
        (Columns, Rows) = (tiff.Whole(TiffTag.IMAGEWIDTH, 0), tiff.Whole(TiffTag.IMAGELENGTH, 0));
        Bits = tiff.Whole(TiffTag.BITSPERSAMPLE, 1);
        Grid.CheckSize(file, (uint)Columns, (uint)Rows, (Bits + 7) / 8);
        var planar = tiff.Whole(TiffTag.PLANARCONFIG, 1) == (int)PlanarConfig.SEPARATE;
        (plane, sample, stride) = planar ? ((short)band, 0, 1) : ((short)0, band, tiff.Whole(TiffTag.SAMPLESPERPIXEL, 1));
        blockWidth = tiled ? tiff.Whole(TiffTag.TILEWIDTH, 0) : Columns;
        blockHeight = tiled
            ? tiff.Whole(TiffTag.TILELENGTH, 0)
            : (int)Math.Min((uint)tiff.Whole(TiffTag.ROWSPERSTRIP, Rows), (uint)Rows);

        // The library makes up lengths for the blocks that an uncompressed sparse file leaves out; their offsets stay zero.
        offsets = tiff.Longs(TiffTag.STRIPOFFSETS);
        byteCounts = [.. offsets.Zip(tiff.Longs(TiffTag.STRIPBYTECOUNTS), (offset, count) => offset == 0 ? 0 : count)];
        var compression = (Compression)tiff.Whole(TiffTag.COMPRESSION, 1);
        CheckCompression(compression);
        CheckBlocks(compression, fileLength);

        // The library cannot undo predictors on 64-bit integers or on floats of the other byte order.
        if (compression is Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE)
        {
            predictor = (Predictor)tiff.Whole(TiffTag.PREDICTOR, 1);
            if (predictor is Predictor.HORIZONTAL or Predictor.FLOATINGPOINT)
            {
                tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
            }
        }
    }

    public int Columns { get; }

    public int Rows { get; }

    public int Bits { get; }

    private long RowBytes => ((long)blockWidth * stride * Bits + 7) / 8;

    /// <param name="absent">The value of blocks that a sparse file leaves out.</param>
    public T[] Read<T>(T absent)
        where T : unmanaged, INumberBase<T>
    {
        var cells = new T[Columns * Rows];
        var buffer = new byte[RowBytes * (tiled ? blockHeight : 1)];
        var scratch = new byte[RowBytes];
        for (var top = 0; top < Rows; top += blockHeight)
        {
            for (var left = 0; left < Columns; left += blockWidth)
            {
                var block = tiled ? tiff.ComputeTile(left, top, 0, plane) : tiff.ComputeStrip(top, plane);
                var stored = byteCounts[block] > 0;
                Require(!stored || !tiled || tiff.ReadEncodedTile(block, buffer, 0, buffer.Length) == buffer.Length, top);
                for (var row = top; row < Math.Min(Rows, (long)top + blockHeight); row++)
                {
                    var target = cells.AsSpan(row * Columns + left, Math.Min(blockWidth, Columns - left));
                    if (!stored)
                    {
                        target.Fill(absent);
                        continue;
                    }

                    Require(tiled || tiff.ReadScanline(buffer, row, plane), row);
                    var bytes = buffer.AsSpan(tiled ? (row - top) * scratch.Length : 0, scratch.Length);
                    TiffPredictors.Undo(predictor, bytes, Bits / 8, stride, tiff.IsByteSwapped(), scratch);
                    Pick(bytes, target);
                }
            }
        }

        return cells;
    }

    private void Pick<T>(ReadOnlySpan<byte> row, Span<T> target)
        where T : unmanaged, INumberBase<T>
    {
        var samples = MemoryMarshal.Cast<byte, T>(row);
        var packed = Bits != 8 * Unsafe.SizeOf<T>();
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = packed
                ? T.CreateTruncating(Unpack(row, (long)(i * stride + sample) * Bits))
                : samples[i * stride + sample];
        }
    }

    private uint Unpack(ReadOnlySpan<byte> row, long firstBit)
    {
        var value = 0u;
        for (var bit = firstBit; bit < firstBit + Bits; bit++)
        {
            value = (value << 1) | (uint)((row[(int)(bit / 8)] >> (int)(7 - bit % 8)) & 1);
        }

        return value;
    }

    private void CheckCompression(Compression compression)
    {
        if (!tiff.IsCodecConfigured(compression))
        {
            var name = (int)compression switch
            {
                50000 => "ZSTD",
                34887 => "LERC",
                34925 => "LZMA",
                50001 => "WebP",
                var code => Invariant($"{code}"),
            };
            throw file.Fault(
                $"Its compression, {name}, is not supported. Save it with LZW or deflate: gdal_translate -co COMPRESS=DEFLATE.");
        }

        if (tiff.Whole(TiffTag.PHOTOMETRIC, 1) == (int)Photometric.YCBCR || Bits == 24)
        {
            throw file.Fault(
                "Its samples are YCbCr colours or 24 bits wide, which is not supported. Save it as Float32.");
        }
    }

    private void CheckBlocks(Compression compression, long fileLength)
    {
        if (offsets.Zip(byteCounts).Any(block => block.First < 0 || block.Second < 0 || block.Second > fileLength - block.First))
        {
            throw file.Fault("The file is cut short: some of its cells lie beyond its end.");
        }

        // The library pads the list of blocks to fit the header, but a true list takes at least four bytes for each.
        var ratio = compression == Compression.NONE ? 1 : Bits == 1 ? double.PositiveInfinity : BestCompression;
        if (blockWidth < 1 || blockHeight < 1 || (double)RowBytes * (tiled ? blockHeight : 1) > 1 << 30
            || byteCounts.Length * 4L > fileLength
            || (byteCounts.Any(count => count > 0) && (double)RowBytes * blockHeight > byteCounts.Max() * ratio))
        {
            throw file.Fault(Invariant(
                $"The header promises {Columns} by {Rows} cells, more than the file holds. It is damaged or cut short."));
        }
    }

    private void Require(bool decoded, int row)
    {
        if (!decoded)
        {
            throw file.Fault(Invariant($"The file is damaged or cut short: the cells near row {row + 1} cannot be decoded."));
        }
    }
}
