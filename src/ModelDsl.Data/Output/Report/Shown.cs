using System.Globalization;
using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Output.Report;

/// <summary>Values as a reader wants them: rounded and short. The exact ones are in the files.</summary>
internal static class Shown
{
    private const int MaxTextLength = 300;

    public static string Value(object? value) => value switch
    {
        null => "–",
        long whole => whole.ToString("N0", CultureInfo.InvariantCulture),
        double real => Number(real),
        bool flag => flag ? "true" : "false",
        Vec vector => $"({Number(vector.X)}, {Number(vector.Y)})",
        DateTime date => date.ToString(
            date.TimeOfDay == default ? "yyyy-MM-dd" : date.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss",
            CultureInfo.InvariantCulture),
        _ => CsvFile.TextOf(value) is var text && text.Length > MaxTextLength ? text[..MaxTextLength] + "…" : text,
    };

    public static string Number(double value, int digits = 6)
    {
        var size = Math.Abs(value);
        var format = size is >= 1e-4 and < 1e12
            ? "#,0." + new string('#', Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size))))
            : "0." + new string('#', digits - 1) + "e0";
        return size == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Quantity(object? value, string? unit) =>
        value is null ? Value(value) : $"{Value(value)} {unit}".TrimEnd();

    public static string Time(Moment moment, string? unit) =>
        moment.Date is { } date ? Value(date) : $"time {Quantity(moment.Time, unit)}";

    public static string Titled(string name, string? unit) => unit is null ? name : $"{name} ({unit})";

    /// <summary>Null for what cannot be drawn. The limit keeps differences finite.</summary>
    public static double? Drawable(object? value) => value switch
    {
        long whole => whole,
        double real when Math.Abs(real) < 1e300 => real,
        bool flag => flag ? 1 : 0,
        _ => null,
    };
}
