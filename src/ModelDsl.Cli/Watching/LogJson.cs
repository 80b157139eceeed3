using System.Buffers;
using System.Text;
using System.Text.Json;
using ModelDsl.Cli.Reports;
using ModelDsl.Watching;

namespace ModelDsl.Cli.Watching;

/// <summary>A log as JSON Lines: a heading, then one object for each instant.</summary>
internal static class LogJson
{
    public const string Signature = "{\"format\":\"ModelDsl log\",";

    private const int Version = 1;

    public static string Heading(Simulation run, IEnumerable<(string Field, string Unit)> units) => Line(json =>
    {
        json.WriteString("format", "ModelDsl log");
        json.WriteNumber("formatVersion", Version);
        json.WriteString("model", run.Info.Name);
        json.WriteString("scenario", run.Scenario);
        json.WriteNumber("seed", run.Seed);
        json.WriteString("timeUnit", run.Info.TimeUnit);
        json.WriteStartObject("units");
        units.ToList().ForEach(known => json.WriteString(known.Field, known.Unit));
        json.WriteEndObject();
    });

    public static string Of(LogEntry entry) => Line(json =>
    {
        var leftOut = new List<(string Section, long Count)>();
        void Section<T>(string name, LogSection<T> section, Action<Utf8JsonWriter, T> write)
        {
            leftOut.AddRange(section.LeftOut > 0 ? [(name, section.LeftOut)] : []);
            json.WriteObjects(name, section.Items, item => write(json, item));
        }

        json.WriteNumber("time", entry.Time);
        if (entry.Date is { } date)
        {
            Write(json, "date", date);
        }

        if (entry.IsCutShort)
        {
            json.WriteBoolean("cutShort", true);
        }

        Section("ran", entry.Events, WriteEvent);
        Section("state", entry.State, WriteThing);
        Section("born", entry.Births, WriteThing);
        Section("changed", entry.Changes, WriteChange);
        Section("died", entry.Deaths, WriteDeath);
        Section("merged", entry.Merged, WriteName);
        Section("released", entry.Released, WriteName);
        Section("pending", entry.Pending, WriteEvent);
        json.WriteStartObject("leftOut");
        leftOut.ForEach(some => json.WriteNumber(some.Section, some.Count));
        json.WriteEndObject();
    });

    private static string Line(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            WriteObject(json, () => write(json));
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteObject(Utf8JsonWriter json, Action members)
    {
        json.WriteStartObject();
        members();
        json.WriteEndObject();
    }

    private static void WriteName(Utf8JsonWriter json, Reference who)
    {
        json.WriteString("type", who.Type == "" ? null : who.Type);
        if (who.Id is { } id)
        {
            json.WriteNumber("id", id);
        }

        if (who.Cell is { } cell)
        {
            Write(json, "cell", cell);
        }
    }

    private static void WriteThing(Utf8JsonWriter json, LoggedThing thing)
    {
        WriteName(json, thing.Who);
        json.WriteStartObject("fields");
        thing.Fields.ToList().ForEach(field => Write(json, field.Name, field.Value));
        json.WriteEndObject();
    }

    private static void WriteEvent(Utf8JsonWriter json, LoggedEvent logged)
    {
        json.WriteNumber("time", logged.Time);
        WriteThing(json, logged.Event);
    }

    private static void WriteChange(Utf8JsonWriter json, LoggedChange change)
    {
        WriteName(json, change.Who);
        json.WriteString("field", change.Field);
        Write(json, "old", change.Old);
        Write(json, "new", change.New);
    }

    private static void WriteDeath(Utf8JsonWriter json, LoggedDeath death)
    {
        WriteName(json, death.Who);
        json.WriteString("cause", death.Cause);
    }

    private static void Write(Utf8JsonWriter json, string name, object? value)
    {
        json.WritePropertyName(name);
        WriteValue(json, value);
    }

    private static void WriteValue(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case Reference who:
                WriteObject(json, () => WriteName(json, who));
                break;
            case EdgePlace place:
                WriteObject(json, () =>
                {
                    WriteName(json, place.Edge);
                    Write(json, "offset", place.Offset);
                });
                break;
            case MapItem item:
                WriteValue(json, new[] { item.Key, item.Value });
                break;
            case object?[] items:
                json.WriteStartArray();
                Array.ForEach(items, item => WriteValue(json, item));
                json.WriteEndArray();
                break;
            default:
                Json.WriteValue(json, value is Quantity number ? number.Value : value is EnumValue choice ? choice.Name : value);
                break;
        }
    }
}
