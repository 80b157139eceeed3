using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security;
using System.Text;
using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Output.Records;

/// <summary>
/// Writes a heat map as deflated 64-bit strips, in the run's own projection so that no sum is resampled. LibTiff.NET
/// could write the geo tags only after a change to its process-wide tag table, which a host may be using.
/// </summary>
internal static class GeoTiffWriter
{
    private const int StripCells = 8192;
    private const ushort UserDefined = 32767;
    private const ushort GeoDoubles = 34736;
    private const ushort GeoText = 34737;

    public static void Write(Stream stream, Heatmap map, string? unit)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write("II*\0\0\0\0\0"u8);
        var rowsPerStrip = Math.Max(1, StripCells / map.Columns);
        var (offsets, lengths) = (new List<uint>(), new List<uint>());
        foreach (var strip in Enumerable.Range(0, map.Rows).Chunk(rowsPerStrip))
        {
            offsets.Add((uint)stream.Position);
            using (var packed = new ZLibStream(stream, CompressionLevel.Fastest, leaveOpen: true))
            {
                foreach (var fromTop in strip)
                {
                    packed.Write(MemoryMarshal.AsBytes(map.Values.AsSpan((map.Rows - 1 - fromTop) * map.Columns, map.Columns)));
                }
            }

            lengths.Add((uint)stream.Position - offsets[^1]);
        }

        WriteDirectory(writer,
        [
            Longs(256, (uint)map.Columns), Longs(257, (uint)map.Rows),
            Shorts(258, 64), // Bits per sample
            Shorts(259, 8), // Deflate
            Shorts(262, 1), // Black is zero
            Longs(273, [.. offsets]),
            Shorts(277, 1), // One band
            Longs(278, (uint)rowsPerStrip), Longs(279, [.. lengths]),
            Shorts(284, 1), // One plane
            Shorts(339, 3), // Floating point
            Doubles(33550, map.CellSize, map.CellSize, 0),
            Doubles(33922, 0, 0, 0, map.LowerLeft.X, map.LowerLeft.Y + map.Rows * map.CellSize, 0),
            .. map.Projection is { } projection ? CoordinateSystem(projection.Origin) : [],
            .. unit is null ? Array.Empty<Field>() : [Text(42112, UnitForGdal(unit))],
        ]);
    }

    private static string UnitForGdal(string unit) =>
        """<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">"""
        + $"{SecurityElement.Escape(unit)}</Item></GDALMetadata>";

    /// <summary>The numbers of the keys and their values are those of OGC GeoTIFF 1.1.</summary>
    private static Field[] CoordinateSystem(Vec origin)
    {
        const string Name = "Local transverse Mercator|";
        ushort[] keys =
        [
            1024, 0, 1, 1, // Projected
            1025, 0, 1, 1, // A pixel is an area
            1026, GeoText, (ushort)Name.Length, 0,
            2048, 0, 1, 4326, // WGS 84
            2054, 0, 1, 9102, // Degrees
            3072, 0, 1, UserDefined,
            3074, 0, 1, UserDefined,
            3075, 0, 1, 1, // Transverse Mercator
            3076, 0, 1, 9001, // Metres
            3080, GeoDoubles, 1, 0, // Longitude of the origin
            3081, GeoDoubles, 1, 1, // Latitude of the origin
            3082, GeoDoubles, 1, 2, // False easting
            3083, GeoDoubles, 1, 3, // False northing
            3092, GeoDoubles, 1, 4, // Scale
        ];
        return
        [
            Shorts(34735, [1, 1, 0, (ushort)(keys.Length / 4), .. keys]),
            Doubles(GeoDoubles, origin.X, origin.Y, 0, 0, 1), Text(GeoText, Name),
        ];
    }

    private static void WriteDirectory(BinaryWriter writer, Field[] fields)
    {
        var places = Array.ConvertAll(fields, field => field.Bytes.Length <= 4
            ? BitConverter.ToUInt32([.. field.Bytes, 0, 0, 0])
            : Append(field.Bytes));
        var directory = Append(BitConverter.GetBytes((ushort)fields.Length));
        foreach (var (field, place) in fields.Zip(places))
        {
            writer.Write(field.Tag);
            writer.Write(field.Type);
            writer.Write(field.Count);
            writer.Write(place);
        }

        writer.Write(0);
        writer.Seek(4, SeekOrigin.Begin);
        writer.Write(directory);

        uint Append(byte[] bytes)
        {
            writer.Write(new byte[writer.BaseStream.Position % 2]);
            writer.Write(bytes);
            return (uint)(writer.BaseStream.Position - bytes.Length);
        }
    }

    private static Field Text(ushort tag, string text) => Of<byte>(tag, 2, Encoding.UTF8.GetBytes(text + '\0'));

    private static Field Shorts(ushort tag, params ReadOnlySpan<ushort> values) => Of(tag, 3, values);

    private static Field Longs(ushort tag, params ReadOnlySpan<uint> values) => Of(tag, 4, values);

    private static Field Doubles(ushort tag, params ReadOnlySpan<double> values) => Of(tag, 12, values);

    private static Field Of<T>(ushort tag, ushort type, ReadOnlySpan<T> values)
        where T : struct => new(tag, type, values.Length, MemoryMarshal.AsBytes(values).ToArray());

    private sealed record Field(ushort Tag, ushort Type, int Count, byte[] Bytes);
}
