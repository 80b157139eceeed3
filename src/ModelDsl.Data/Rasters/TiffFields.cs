using BitMiracle.LibTiff.Classic;

namespace ModelDsl.Data.Rasters;

/// <summary>The values of tags. For a tag that it does not know, the library gives a count and then the value.</summary>
internal static class TiffFields
{
    public static int Whole(this Tiff tiff, TiffTag tag, int otherwise) =>
        tiff.GetField(tag) is [var value, ..] ? value.ToInt() : otherwise;

    public static double[] Doubles(this Tiff tiff, int tag) => tiff.GetField((TiffTag)tag)?[^1].ToDoubleArray() ?? [];

    public static ushort[] Shorts(this Tiff tiff, int tag) => tiff.GetField((TiffTag)tag)?[^1].ToUShortArray() ?? [];

    public static long[] Longs(this Tiff tiff, TiffTag tag) => tiff.GetField(tag)?[^1].TolongArray() ?? [];

    public static string? Text(this Tiff tiff, int tag) => tiff.GetField((TiffTag)tag)?[^1].ToString()?.TrimEnd('\0');
}
