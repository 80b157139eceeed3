using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ModelDsl.Cli.Reports;

internal static class Json
{
    /// <summary>One object, with the members that the action writes.</summary>
    public static string Document(Action<Utf8JsonWriter> writeMembers) => Text(writeMembers, isIndented: true);

    /// <inheritdoc cref="Document"/>
    public static string Line(Action<Utf8JsonWriter> writeMembers) => Text(writeMembers, isIndented: false);

    private static string Text(Action<Utf8JsonWriter> writeMembers, bool isIndented)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        var options = new JsonWriterOptions { Indented = isIndented, NewLine = "\n", Encoder = encoder };
        using (var json = new Utf8JsonWriter(bytes, options))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    /// <summary>Writes a statistic's kind of value. JSON has no infinity and no NaN, so these become null.</summary>
    public static void Write(this Utf8JsonWriter json, string name, object? value)
    {
        json.WritePropertyName(name);
        WriteValue(json, value);
    }

    public static void WriteObject(this Utf8JsonWriter json, string name, Action writeMembers)
    {
        json.WriteStartObject(name);
        writeMembers();
        json.WriteEndObject();
    }

    /// <summary>An array with an object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WritePair(this Utf8JsonWriter json, string name, double first, double second) =>
        json.Write(name, new Vec(first, second));

    public static void WriteValue(Utf8JsonWriter json, object? value) => JsonForm.Write(json, value, Display.ShowValue);
}
