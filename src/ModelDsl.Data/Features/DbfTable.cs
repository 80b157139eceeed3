using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using ModelDsl.Data.Files;
using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Features;

/// <summary>
/// The attributes of a shapefile. NetTopologySuite's reader finds code pages only if the whole process has registered
/// them, and takes the usual language byte for UTF-8, which garbles Western text.
/// </summary>
internal sealed class DbfTable
{
    private const int DescriptorSize = 32;
    private readonly DataFile file;
    private readonly byte[] bytes;
    private readonly int headerSize;
    private readonly int recordSize;
    private readonly List<Field> fields = [];
    private readonly Encoding encoding;

    public DbfTable(DataFile file, string? declaredEncoding, List<DataFile> filesRead)
    {
        (this.file, bytes) = (file, file.ReadAllBytes());
        filesRead.Add(file);
        if (bytes.Length >= DescriptorSize)
        {
            Count = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(4));
            headerSize = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8));
            recordSize = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(10));
        }

        var offset = 1;
        for (var at = DescriptorSize; at + DescriptorSize <= Math.Min(headerSize, bytes.Length)
            && bytes[at] != '\r'; at += DescriptorSize)
        {
            fields.Add(new(at, (char)bytes[at + 11], offset, bytes[at + 16]));
            offset += bytes[at + 16];
        }

        if (Count < 0 || headerSize < DescriptorSize || headerSize > bytes.Length || offset > recordSize)
        {
            throw file.Fault("The file is not a dBASE table, or is cut short within its header.");
        }

        if ((bytes.Length - headerSize) / recordSize is var whole && whole < Count)
        {
            throw ShapefileFormat.Fault(file, whole, $"The file is cut short: it has {whole} of its {Count} rows.");
        }

        var declared = DbfEncodings.Declared(file, declaredEncoding, bytes[29], filesRead);
        encoding = declared ?? DbfEncodings.Guess(AllText());
        IsEncodingDoubtful = declared is null && encoding is not UTF8Encoding && bytes[29] is not (0x03 or 0x57)
            && AllText().Any(text => !Ascii.IsValid(text));
    }

    public int Count { get; }

    /// <summary>Whether nothing at all speaks for the code page that its text is read in.</summary>
    public bool IsEncodingDoubtful { get; }

    public bool IsDeleted(int row) => bytes[headerSize + row * recordSize] == '*';

    public List<RawColumn> Columns() => fields.ConvertAll(field => new RawColumn(
        Decode(NameOf(field), row: null).Trim(),
        [.. Enumerable.Range(0, Count).Select(row => IsDeleted(row) ? null : Value(field, row))],
        (row, cause) => ShapefileFormat.Fault(file, row, cause)));

    private static ArraySegment<byte> UpToZero(ArraySegment<byte> text) =>
        text.AsSpan().IndexOf((byte)0) is >= 0 and var end ? text[..end] : text;

    private ArraySegment<byte> NameOf(Field field) => UpToZero(new(bytes, field.Descriptor, 11));

    private ArraySegment<byte> Cell(Field field, int row) =>
        new(bytes, headerSize + row * recordSize + field.Offset, field.Length);

    private IEnumerable<ArraySegment<byte>> AllText() => fields.Select(NameOf).Concat(
        from field in fields where field.Type == 'C' from row in Enumerable.Range(0, Count) select UpToZero(Cell(field, row)));

    private string Decode(ArraySegment<byte> text, int? row)
    {
        const string Cause =
            "Its text is not in the encoding that is declared. Name the right one, as in `with encoding: \"windows-1252\"`.";
        return DbfEncodings.Decode(text, encoding)
            ?? throw (row is null ? file.Fault(Cause) : ShapefileFormat.Fault(file, row.Value, Cause));
    }

    /// <summary>What does not fit its type stays text, so that it is an error only if the model uses the column.</summary>
    private object? Value(Field field, int row)
    {
        var cell = Cell(field, row);
        if (field.Type is not ('C' or 'N' or 'F' or 'D' or 'L'))
        {
            return field is { Type: 'I', Length: 4 } ? (long)BinaryPrimitives.ReadInt32LittleEndian(cell) : null;
        }

        var text = Decode(UpToZero(cell), row).Trim();
        var culture = CultureInfo.InvariantCulture;
        return field.Type switch
        {
            _ when text.Length == 0 => null,
            'N' or 'F' when text.All(c => c == '*') => null,
            'N' or 'F' when long.TryParse(text, NumberStyles.Integer, culture, out var whole) => whole,
            'N' or 'F' when double.TryParse(text.Replace(',', '.'), NumberStyles.Float, culture, out var real) => real,
            'D' when text.All(c => c == '0') => null,
            'D' when DateTime.TryParseExact(text, "yyyyMMdd", culture, DateTimeStyles.None, out var date) => date,
            'L' => text == "?" ? null : ColumnConverter.Flag(text) ?? (object)text,
            _ => text,
        };
    }

    private sealed record Field(int Descriptor, char Type, int Offset, int Length);
}
