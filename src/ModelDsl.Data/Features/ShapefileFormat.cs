using System.Buffers.Binary;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;

namespace ModelDsl.Data.Features;

/// <summary>Reads the shapes in order, so the .shx index is not needed.</summary>
internal static class ShapefileFormat
{
    private const int HeaderSize = 100;
    private const int FileCode = 9994;
    private const int MultiPatch = 31;

    public static VectorFile Read(DataFile file, DataSource source)
    {
        var companions = new List<DataFile>();
        var shapes = ReadShapes(file);
        var dbf = file.Sibling(".dbf");
        var table = dbf is null ? null : new DbfTable(dbf, source.Encoding, companions);
        if (table is not null && table.Count != shapes.Length)
        {
            throw file.Fault(
                $"It has {shapes.Length} shapes, but {dbf!.FileName} has {table.Count} rows. They do not belong together.");
        }

        var columns = table?.Columns() ?? [];
        var crs = VectorFile.DeclaredCrs(file, source, companions);
        var all = new VectorFile(
            file, shapes, columns, [.. shapes.Select((_, i) => i + 1L)], (row, cause) => Fault(file, row, cause))
        {
            Crs = crs,
            Companions = companions,
            Warnings = table is null ? ["There is no .dbf file beside it, so its features have no attributes."]
                : table.IsEncodingDoubtful ? [VectorFile.GuessedEncoding]
                : [],
        };
        return all.Keep([.. Enumerable.Range(0, shapes.Length).Where(row => table?.IsDeleted(row) != true)]);
    }

    public static DataException Fault(DataFile file, int row, string cause) => file.Fault($"Feature {row + 1}: {cause}");

    private static Geometry[] ReadShapes(DataFile file)
    {
        var bytes = file.ReadAllBytes();
        var shapes = new Geometry[CheckRecords(file, bytes)];
        if (BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(32)) == 0)
        {
            return Array.ConvertAll(shapes, Geometry (_) => Shapes.Factory.CreatePoint());
        }

        // The library's repairing modes drop rings without a word.
        var options = new ShapefileReaderOptions
        {
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
            Factory = Shapes.Factory,
        };
        var row = 0;
        try
        {
            using var reader = Shp.OpenRead(new MemoryStream(bytes), options);
            for (; row < shapes.Length; row++)
            {
                shapes[row] = reader.Read() ? Tidy(reader.Geometry) : throw new InvalidDataException("It cannot be read.");
            }
        }
        catch (Exception fault)
        {
            // The library has no one exception for damaged records.
            throw Fault(file, row, $"The shape is damaged. {fault.Message}");
        }

        return shapes;
    }

    /// <summary>Counts the records. The library would skip one of another type, and so pair shapes with the wrong rows.</summary>
    private static int CheckRecords(DataFile file, byte[] bytes)
    {
        if (bytes.Length < HeaderSize || BinaryPrimitives.ReadInt32BigEndian(bytes) != FileCode)
        {
            throw file.Fault("The file is not a shapefile, or is cut short within its header.");
        }

        var type = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(32));
        if (type == MultiPatch)
        {
            throw file.Fault("It holds 3D surfaces (MultiPatch). Save them as polygons.");
        }

        var length = 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(24));
        var count = 0;
        for (long at = HeaderSize; at < length; count++)
        {
            var size = at + 12 <= bytes.Length ? 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan((int)at + 4)) : 4;
            if (at + 8 + size > bytes.Length)
            {
                throw Fault(file, count, $"The file is cut short: it has {bytes.Length} of its {length} bytes.");
            }

            if (size < 4 || !IsSound(bytes.AsSpan((int)at + 8, (int)size), type))
            {
                throw Fault(file, count, "The shape is damaged, or of another type than the file.");
            }

            at += 8 + size;
        }

        return count;
    }

    private static bool IsSound(ReadOnlySpan<byte> record, int fileType)
    {
        var type = BinaryPrimitives.ReadInt32LittleEndian(record);
        return type == 0 || (type == fileType && (type % 10) switch
        {
            1 => record.Length >= 20,
            8 => record.Length >= 40 && 40 + 16 * Count(record[36..]) <= record.Length,
            _ => record.Length >= 44 && 44 + 4 * Count(record[36..]) + 16 * Count(record[40..]) <= record.Length,
        });

        static long Count(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    private static Geometry Tidy(Geometry shape)
    {
        if (shape is MultiPolygon { IsEmpty: false })
        {
            var rings = shape.Parts().Cast<Polygon>().SelectMany(Shapes.Rings).Cast<LinearRing>().ToList();

            // The library puts a ring of zeros in the place of one that is not closed.
            if (rings.Any(ring => ring.Vertices().All(vertex => vertex == default)))
            {
                throw new InvalidDataException("One of its rings is not closed. Repair the geometry in a GIS.");
            }

            shape = rings.Count > 1 && !shape.IsValid ? Nest(rings) : shape;
        }

        return shape is MultiPolygon or MultiLineString && shape.NumGeometries == 1 ? shape.GetGeometryN(0) : shape;
    }

    /// <summary>Rings may come in any order. One whose smallest surrounding ring is a shell is a hole in it.</summary>
    private static MultiPolygon Nest(List<LinearRing> rings)
    {
        var placed = new List<(LinearRing Ring, List<LinearRing>? Holes)>();
        foreach (var ring in rings.OrderByDescending(ring => Area.OfRing(ring.CoordinateSequence)))
        {
            var holes = placed.FindLast(outer => outer.Ring.EnvelopeInternal.Covers(ring.EnvelopeInternal)
                && ring.Coordinates.All(vertex => PointLocation.IsInRing(vertex, outer.Ring.CoordinateSequence))).Holes;
            holes?.Add(ring);
            placed.Add((ring, holes is null ? [] : null));
        }

        var shells = placed.Where(shell => shell.Holes is not null)
            .OrderBy(shell => rings.FindIndex(ring => ReferenceEquals(ring, shell.Ring)));
        return Shapes.Factory.CreateMultiPolygon(
            [.. shells.Select(shell => Shapes.Factory.CreatePolygon(shell.Ring, [.. shell.Holes!]))]);
    }
}
