using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using ModelDsl.Data.Files;
using static System.FormattableString;

namespace ModelDsl.Data.Rasters;

/// <summary>Reads one band of the first image of a TIFF file.</summary>
internal static partial class GeoTiffReader
{
    private const int GdalMetadata = 42112;
    private const int GdalNoData = 42113;

    public static bool Fits(byte[] head) =>
        head is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public static Grid Read(DataFile file, int band)
    {
        // The library has one handler for the process, and its own writes to the console.
        Tiff.SetErrorHandler(new Silence());
        var grid = file.Read(stream => Read(file, band, stream.CanSeek ? stream : new MemoryStream(file.ReadAllBytes())));
        return file.Beside(file.FileName + ".msk") is { } mask
            ? Masked(grid, Read(mask, band: 1)) with { Companions = [.. grid.Companions, mask] }
            : grid;
    }

    private static Grid Read(DataFile file, int band, Stream stream)
    {
        if (!TiffDirectory.FitsInFile(stream, out var mask))
        {
            throw file.Fault("The TIFF file is damaged or cut short: some of its tags lie beyond its end.");
        }

        try
        {
            var length = stream.Length;
            using var tiff = Tiff.ClientOpen(file.Name, "r", stream, new TiffStream())
                ?? throw file.Fault(TextDecoding.Head(file) is [_, _, 0, 43, ..]
                    ? "A big-endian BigTIFF is not supported. Save it with gdal_translate -co ENDIANNESS=LITTLE."
                    : "The TIFF file is damaged or cut short: its directory cannot be read.");
            var grid = ReadBand(file, tiff, band, length);
            if (grid.NoData is null && grid.Bands is 2 or 4 && band < grid.Bands && EndsWithAlpha(tiff))
            {
                grid = Masked(grid, ReadBand(file, tiff, grid.Bands, length));
            }

            return mask == 0 ? grid
                : tiff.SetSubDirectory(mask) ? Masked(grid, ReadMask(file, tiff, grid, length))
                : throw file.Fault("The TIFF file is damaged: its mask cannot be read.");
        }
        catch (Exception fault) when (fault is ArgumentException or IndexOutOfRangeException or ArithmeticException
            or InvalidCastException or NullReferenceException or OutOfMemoryException or FormatException)
        {
            // The library trusts the numbers in the file, and fails in all these ways when they are wrong.
            throw new DataException(file.Name, "The TIFF file is damaged.", inner: fault);
        }
    }

    private static bool EndsWithAlpha(Tiff tiff) => tiff.GetField(TiffTag.EXTRASAMPLES) is [_, var kinds]
        && kinds.ToIntArray() is [.., (int)ExtraSample.ASSOCALPHA or (int)ExtraSample.UNASSALPHA];

    private static Grid ReadMask(DataFile file, Tiff tiff, Grid grid, long length)
    {
        var blocks = new TiffBlocks(file, tiff, band: 0, length);
        var geometry = grid.Geometry with { Columns = blocks.Columns, Rows = blocks.Rows };
        return new(file, geometry, new CellValues<byte>(blocks.Read<byte>(absent: 0)));
    }

    private static Grid Masked(Grid grid, Grid mask) =>
        (mask.Geometry.Columns, mask.Geometry.Rows) == (grid.Geometry.Columns, grid.Geometry.Rows)
            ? grid with { Values = new MaskedValues(grid.Values, mask.Values) }
            : throw mask.File.Fault("The mask has another size than the image.");

    private static Grid ReadBand(DataFile file, Tiff tiff, int band, long length)
    {
        var bands = tiff.Whole(TiffTag.SAMPLESPERPIXEL, 1);
        if (band < 1 || band > bands)
        {
            throw file.Fault(Invariant($"There is no band {band}: the file has {bands}, counted from 1."));
        }

        var blocks = new TiffBlocks(file, tiff, band - 1, length);
        var aux = AuxFile.Of(file);
        var noData = Number(aux?.Item(band, "NoDataValue") ?? tiff.Text(GdalNoData));
        var format = (SampleFormat)tiff.Whole(TiffTag.SAMPLEFORMAT, (int)SampleFormat.UINT);
        var values = (format, blocks.Bits) switch
        {
            (SampleFormat.UINT or SampleFormat.VOID, <= 8) => Values<byte>(),
            (SampleFormat.UINT or SampleFormat.VOID, <= 16) => Values<ushort>(),
            (SampleFormat.UINT, <= 32) => Values<uint>(),
            (SampleFormat.UINT, 64) => Values<ulong>(),
            (SampleFormat.INT, 8) => Values<sbyte>(),
            (SampleFormat.INT, 16) => Values<short>(),
            (SampleFormat.INT, 32) => Values<int>(),
            (SampleFormat.INT, 64) => Values<long>(),
            (SampleFormat.IEEEFP, 16) => Values<Half>(),
            (SampleFormat.IEEEFP, 32) => Values<float>(),
            (SampleFormat.IEEEFP, 64) => Values<double>(),
            _ => throw file.Fault(
                Invariant($"Its {blocks.Bits}-bit samples of format {format} are not supported. Save it as Float32.")),
        };
        var keys = new GeoKeys(tiff);
        var tagged = TiffPlacement.FromTags(file, tiff, blocks.Columns, blocks.Rows, keys.PixelIsPoint);
        var world = tagged is null ? TiffPlacement.WorldFile(file) : null;
        var geometry = world is null ? tagged : TiffPlacement.FromWorldFile(world, blocks.Columns, blocks.Rows);
        var metadata = tiff.Text(GdalMetadata) ?? "";
        return new Grid(file, geometry ?? new(blocks.Columns, blocks.Rows, new(0, blocks.Rows), new(1, 0), new(0, -1)), values)
        {
            Bands = bands,
            NoData = noData,
            Scale = Number(aux?.Item(band, "Scale")) ?? BandItem(metadata, band, "scale") ?? 1,
            Offset = Number(aux?.Item(band, "Offset")) ?? BandItem(metadata, band, "offset") ?? 0,
            IsGeoreferenced = geometry is not null,
            EmbeddedSystem = () => keys.System(file.Name) ?? aux?.System(),
            Companions = [.. new[] { world, aux?.File }.OfType<DataFile>()],
        };

        CellValues Values<T>()
            where T : unmanaged, INumberBase<T>
        {
            // The tag is text, so for a float it is rounded as the cells were; a little beyond the range means the extreme.
            var stated = noData ?? double.NaN;
            var nearExtreme = typeof(T) == typeof(float) && Math.Abs(Math.Abs(stated) / float.MaxValue - 1) < 1e-5;
            var marker = format != SampleFormat.IEEEFP ? stated
                : double.CreateTruncating(T.CreateTruncating(nearExtreme ? Math.CopySign(float.MaxValue, stated) : stated));
            var cells = blocks.Read(noData is null ? T.Zero : T.CreateSaturating(marker));
            if (format == SampleFormat.IEEEFP)
            {
                foreach (ref var cell in cells.AsSpan())
                {
                    var blank = T.IsInfinity(cell)
                        || (nearExtreme && Math.Abs(double.CreateTruncating(cell) / marker - 1) < 1e-5);
                    cell = blank ? T.CreateTruncating(double.NaN) : cell;
                }
            }

            return new CellValues<T>(cells, marker);
        }
    }

    private static double? BandItem(string metadata, int band, string role) => Item().Matches(metadata)
        .Where(item => item.Groups[1].Value.Contains($"role=\"{role}\""))
        .Where(item => item.Groups[1].Value.Contains(Invariant($"sample=\"{band - 1}\"")))
        .Select(item => Number(item.Groups[2].Value)).FirstOrDefault();

    private static double? Number(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    [GeneratedRegex("<Item([^<>]*)>([^<]*)</Item>")]
    private static partial Regex Item();

    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
