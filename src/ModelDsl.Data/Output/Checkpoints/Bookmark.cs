using System.Text.Json;
using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Output.Checkpoints;

/// <summary>The second section of a checkpoint: how far the periodic records had come. Members are only ever added.</summary>
internal sealed record Bookmark(bool IsParquet, IReadOnlyList<RecordMark> Records)
{
    public static Bookmark? Parse(string path, ReadOnlyMemory<byte> json)
    {
        try
        {
            return json.IsEmpty ? null : JsonSerializer.Deserialize(json.Span, ManifestJson.Default.Bookmark);
        }
        catch (JsonException fault)
        {
            throw new DataException(path, "The checkpoint is damaged: its list of results cannot be read.", inner: fault);
        }
    }

    public RecordMark? MarkOf(RecordPlan plan) => Records.FirstOrDefault(mark => mark.Name == plan.Record.Name);

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ManifestJson.Default.Bookmark);
}

/// <param name="Path">That of its table.</param>
/// <param name="Chart">What the report has kept of it.</param>
/// <param name="Csv">Null for Parquet.</param>
internal sealed record RecordMark(
    string Name, string Path, IReadOnlyList<string> Columns, long Rows, byte[] Chart,
        FileMark? Csv = null, FileMark? GeoJson = null);

/// <summary>The beginning of a file, with the CRC-32C that tells whether it is still the same.</summary>
internal sealed record FileMark(long Bytes, uint Checksum);
