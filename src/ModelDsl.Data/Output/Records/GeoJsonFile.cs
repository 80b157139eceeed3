using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using ModelDsl.Data.Output.Checkpoints;

namespace ModelDsl.Data.Output.Records;

/// <summary>One feature collection (RFC 7946) with a point for each agent at each time.</summary>
internal sealed class GeoJsonFile : IRecordSink
{
    private readonly GrowingFile file;
    private readonly Utf8JsonWriter json;
    private readonly JsonEncodedText[] names;
    private readonly (int X, int Y) position;
    private long features;

    /// <param name="names">Those of the record's own columns.</param>
    /// <param name="features">How many the file has.</param>
    public GeoJsonFile(GrowingFile file, IEnumerable<string> names, (int X, int Y) position, long features)
    {
        var encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        (this.file, this.features) = (file, features);
        json = new Utf8JsonWriter(file.Buffer, new JsonWriterOptions { Encoder = encoder, SkipValidation = true });
        (this.names, this.position) = ([.. names.Select(name => JsonEncodedText.Encode(name, encoder))], position);
    }

    public static byte[] Trailer => [.. "\n]}\n"u8];

    public FileMark Mark => file.Mark;

    public static GeoJsonFile Create(string path, IEnumerable<string> names, (int X, int Y) position)
    {
        var file = GrowingFile.Create(path, Trailer);
        file.Buffer.Write("""{"type":"FeatureCollection","features":["""u8);
        file.EndSample();
        return new(file, names, position, features: 0);
    }

    public void WriteRow(Moment moment, ReadOnlySpan<object?> values)
    {
        file.Buffer.Write(features > 0 ? ",\n"u8 : "\n"u8);
        json.Reset();
        json.WriteStartObject();
        json.WriteString("type"u8, "Feature"u8);

        // Without an id of its own, GDAL would take the agent's, which repeats at each time.
        json.WriteNumber("id"u8, ++features);
        WriteGeometry(values[position.X], values[position.Y]);
        json.WriteStartObject("properties"u8);
        json.WriteNumber("time"u8, moment.Time);
        if (moment.Date is { } date)
        {
            json.WriteString("date"u8, DateTime.SpecifyKind(date, DateTimeKind.Unspecified));
        }

        for (var column = 0; column < values.Length; column++)
        {
            if (column != position.X && column != position.Y)
            {
                json.WritePropertyName(names[column]);
                JsonValues.Write(json, values[column]);
            }
        }

        json.WriteEndObject();
        json.WriteEndObject();
        json.Flush();
        file.EndRow();
    }

    public void EndSample(Moment moment) => file.EndSample();

    public void Flush() => file.Flush();

    public void Sync() => file.Sync();

    public void Dispose()
    {
        json.Dispose();
        file.Dispose();
    }

    private void WriteGeometry(object? x, object? y)
    {
        if (x is not double longitude || y is not double latitude || !double.IsFinite(longitude + latitude))
        {
            json.WriteNull("geometry"u8);
            return;
        }

        json.WriteStartObject("geometry"u8);
        json.WriteString("type"u8, "Point"u8);
        json.WriteStartArray("coordinates"u8);
        json.WriteNumberValue(Math.IEEERemainder(longitude, 360));
        json.WriteNumberValue(latitude);
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
