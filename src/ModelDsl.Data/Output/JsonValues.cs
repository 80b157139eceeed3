using System.Text.Json;
using System.Text.Json.Serialization;

namespace ModelDsl.Data.Output;

/// <summary>A model's values in JSON, which has no NaN or infinity: those become null.</summary>
internal sealed class JsonValues : JsonConverter<object>
{
    public static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case long whole:
                writer.WriteNumberValue(whole);
                break;
            case double real when double.IsFinite(real):
                writer.WriteNumberValue(real);
                break;
            case bool flag:
                writer.WriteBooleanValue(flag);
                break;
            case Vec vector:
                writer.WriteStartArray();
                Write(writer, vector.X);
                Write(writer, vector.Y);
                writer.WriteEndArray();
                break;
            case JsonElement stored:
                stored.WriteTo(writer);
                break;
            case null or double:
                writer.WriteNullValue();
                break;
            default:
                writer.WriteStringValue(Records.CsvFile.TextOf(value));
                break;
        }
    }

    public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options) => Write(writer, value);

    public override object Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonElement.ParseValue(ref reader);
}
