using System.Globalization;

namespace ModelDsl.Cli.Reports;

/// <summary>Writes values for people to read.</summary>
internal static class Display
{
    public static string Counted(long count, string noun) => $"{Show(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string WithUnit(double value, string? unit) => $"{Show(value)} {unit}".TrimEnd();

    public static string Percent(double fraction) => double.IsFinite(fraction) ? $"{Show(100 * fraction, 3)}%" : Show(fraction);

    public static string Seconds(double seconds) => seconds < 1 ? $"{Show(1000 * seconds, 3)} ms" : $"{Show(seconds, 3)} s";

    public static string Bytes(double bytes) => bytes < 1e6 ? $"{Show(bytes / 1e3, 3)} kB" : $"{Show(bytes / 1e6, 3)} MB";

    public static string Date(DateTime date) => date.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    public static string ShowValue(object? value) => value switch
    {
        null => "none",
        long whole => whole.ToString(CultureInfo.InvariantCulture),
        double real => Show(real),
        bool flag => flag ? "true" : "false",
        DateTime date => Date(date),
        Vec vector => $"({Show(vector.X)}, {Show(vector.Y)})",
        _ => value.ToString() ?? "",
    };

    /// <summary>Rounds to some significant digits, but keeps every digit before the point.</summary>
    public static string Show(double value, int digits = 6) =>
        double.IsNaN(value) ? "undefined"
        : double.IsInfinity(value) ? (value > 0 ? "infinite" : "-infinite")
        : (value + 0.0).ToString(
            Math.Abs(value) >= Math.Pow(10, digits - 1) && Math.Abs(value) < 1e15 ? "F0" : $"g{digits}",
            CultureInfo.InvariantCulture);
}
