using ModelDsl.CompilerServices;
using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Output.Report;

/// <summary>The values that charts put in a checkpoint, besides those that the engine knows.</summary>
internal static class ChartState
{
    private enum Tag
    {
        None,
        Whole,
        Real,
        Flag,
        Date,
        Text,
    }

    public static Formats NewFormats()
    {
        var formats = new Formats();
        formats.AddOptional<Vec>();
        formats.AddOptional<DateTime>();
        return formats;
    }

    public static void WriteMoment(this StateWriter writer, Moment moment)
    {
        writer.Write(moment.Time);
        writer.Write(moment.Date is { } date ? DateTime.SpecifyKind(date, DateTimeKind.Utc) : moment.Date);
    }

    public static Moment ReadMoment(this StateReader reader) => new(reader.Read<double>(), reader.Read<DateTime?>());

    public static void WriteList<T>(this StateWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static List<T> ReadList<T>(this StateReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.Read<int>()).Select(_ => read())];

    public static void WriteCell(this StateWriter writer, object? value)
    {
        switch (value)
        {
            case null:
                writer.Write((int)Tag.None);
                break;
            case long whole:
                writer.WriteTagged(Tag.Whole, whole);
                break;
            case double real:
                writer.WriteTagged(Tag.Real, real);
                break;
            case bool flag:
                writer.WriteTagged(Tag.Flag, flag);
                break;
            case DateTime date:
                writer.WriteTagged(Tag.Date, DateTime.SpecifyKind(date, DateTimeKind.Utc));
                break;
            default:
                writer.WriteTagged(Tag.Text, CsvFile.TextOf(value));
                break;
        }
    }

    public static object? ReadCell(this StateReader reader) => (Tag)reader.Read<int>() switch
    {
        Tag.None => null,
        Tag.Whole => reader.Read<long>(),
        Tag.Real => reader.Read<double>(),
        Tag.Flag => reader.Read<bool>(),
        Tag.Date => reader.Read<DateTime>(),
        _ => reader.Read<string>(),
    };

    private static void WriteTagged<T>(this StateWriter writer, Tag tag, T value)
    {
        writer.Write((int)tag);
        writer.Write(value);
    }
}
