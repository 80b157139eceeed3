using System.Globalization;
using System.Text.RegularExpressions;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>The usual spellings of dates and times. A time with a zone becomes UTC; one without stays as it is.</summary>
internal static partial class DateText
{
    private static readonly string[] MonthNames =
    [
        "january januar janvier enero janeiro", "february februar février febrero fevereiro",
        "march märz mrz mars marzo março", "april avril abril", "may mai mayo maio", "june juni juin junio junho",
        "july juli juillet julio julho", "august août agosto", "september septembre septiembre setembro",
        "october oktober octobre octubre outubro", "november novembre noviembre novembro",
        "december dezember décembre diciembre dezembro",
    ];

    public static bool IsDate(string text) => Parse(text, dayFirst: true) is not null || Parse(text, dayFirst: false) is not null;

    /// <summary>Reads the cells of a column, all with one order of day and month.</summary>
    public static Func<int, DateTime> ReaderFor(RawColumn column, string? format)
    {
        // Other programs write months and the hours of a whole day in lower case, which .NET would read without complaint.
        if (format?.IndexOf('m') is >= 0 and var minute && !format.AsSpan(0, minute).ContainsAny('H', 'h'))
        {
            throw column.Locate(
                0, $"In the form {Spelling.Quote(format)}, m means minutes. Write M for the month, as in \"dd/MM/yyyy\".");
        }

        format = format.AsSpan().ContainsAny('H', 't') ? format : format?.Replace('h', 'H');
        var dayFirst = format is null ? DayComesFirst(column) : format.IndexOf('d') < format.IndexOf('M');
        return row =>
        {
            var text = column.TextAt(row);
            return column.Values[row] as DateTime?
                ?? (format is null ? Parse(text, dayFirst) : ParseDeclared(text, format, dayFirst))
                ?? throw column.Fault(row, format is null
                    ? "is not a date. Write it like 2010-03-24 14:30, or declare its form: `with dates: \"dd/MM/yyyy\"`."
                    : $"is not a date of the form \"{format}\" (y year, M month, d day, H hour, m minute).");
        };
    }

    public static DateTime? Parse(string text, bool dayFirst)
    {
        var clock = Clock().Match(text);
        var day = ParseDay(clock.Success ? text[..clock.Index] : text, dayFirst);
        return clock.Success ? AddClock(day, clock) : day;
    }

    /// <summary>The day at a time such as <c>14:30</c>, or null if the text is no time.</summary>
    public static DateTime? AtTime(DateTime day, string time) =>
        Clock().Match(" " + time) is { Success: true, Index: 0 } clock ? AddClock(day, clock) : null;

    public static DateTime? Day(long year, long month, long day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth((int)year, (int)month)
            ? new DateTime((int)year, (int)month, (int)day)
            : null;

    /// <summary>From 1 to 12, or 0 if the text names no month.</summary>
    public static int Month(string name) => name.Length < 3
        ? 0
        : 1 + Array.FindIndex(
            MonthNames, names => names.Split(' ').Any(full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase)));

    private static DateTime? ParseDeclared(string text, string format, bool dayFirst)
    {
        // Without a year .NET would take the current one.
        if (!format.Contains('y'))
        {
            return null;
        }

        var clock = Clock().Match(text);
        if (Exact(text, format) is { } exact)
        {
            return exact;
        }

        if (clock.Success && AddClock(Exact(text[..clock.Index], format), clock) is { } timed)
        {
            return timed;
        }

        // The form still says which of day and month comes first where the padding differs.
        return format[0] is 'd' or 'M' && !format.Contains("MMM", StringComparison.Ordinal) && text.Length > 4
            ? Parse(text, dayFirst)
            : null;
    }

    private static DateTime? Exact(string text, string format)
    {
        const DateTimeStyles Styles =
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;
        return DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, Styles, out var date)
            ? DateTime.SpecifyKind(date, DateTimeKind.Unspecified)
            : null;
    }

    private static bool DayComesFirst(RawColumn column)
    {
        int dayFirst = -1, monthFirst = -1, doubtful = -1;
        for (var row = 0; row < column.Values.Count; row++)
        {
            if (column.Values[row] is string cell && DayAndMonth().IsMatch(cell))
            {
                if (ShortWithHyphens().IsMatch(cell))
                {
                    throw column.Fault(
                        row, "is ambiguous: the year may come first or last. Declare it, as in `with dates: \"dd-MM-yy\"`.");
                }

                var (a, b) = (Parse(cell.Trim(), dayFirst: true), Parse(cell.Trim(), dayFirst: false));
                dayFirst = dayFirst < 0 && a is not null && b is null ? row : dayFirst;
                monthFirst = monthFirst < 0 && a is null && b is not null ? row : monthFirst;
                doubtful = doubtful < 0 && a is not null && b is not null && a != b ? row : doubtful;
            }
        }

        if (dayFirst >= 0 && monthFirst >= 0)
        {
            var other = column.TextAt(Math.Min(dayFirst, monthFirst));
            throw column.Fault(Math.Max(dayFirst, monthFirst), $"has day and month in another order than \"{other}\".");
        }

        // Dates with dots are written day first wherever they are usual.
        if (dayFirst < 0 && monthFirst < 0 && doubtful >= 0
            && DayAndMonth().Match(column.TextAt(doubtful)).Groups[1].Value is var s and not ".")
        {
            throw column.Fault(
                doubtful,
                $"is ambiguous: the day or the month may come first. "
                + $"Declare it: `with dates: \"dd{s}MM{s}yyyy\"` or `with dates: \"MM{s}dd{s}yyyy\"`.");
        }

        return monthFirst < 0;
    }

    private static DateTime? ParseDay(string text, bool dayFirst)
    {
        if (Numeric().Match(text) is { Success: true } numeric)
        {
            var (a, b, c) = (numeric.Groups["a"], numeric.Groups["b"], numeric.Groups["c"]);
            return a.Length == 4 ? Day(Number(a), b.Success ? Number(b) : 1, c.Success ? Number(c) : 1)
                : !c.Success ? (b.Length == 4 ? Day(Number(b), Number(a), 1) : null)
                : dayFirst ? Day(Year(c), Number(b), Number(a))
                : Day(Year(c), Number(a), Number(b));
        }

        var named = Named().Match(text);
        var day = named.Groups["d"];
        return named.Success ? Day(Year(named.Groups["y"]), Month(named.Groups["m"].Value), day.Success ? Number(day) : 1) : null;
    }

    private static DateTime? AddClock(DateTime? day, Match clock)
    {
        var (hour, minute, second) = (Number(clock.Groups["h"]), Number(clock.Groups["m"]), Number(clock.Groups["s"]));
        var half = clock.Groups["half"];
        if (day is null || minute > 59 || second > 59 || hour > (half.Success ? 12 : minute + second == 0 ? 24 : 23))
        {
            return null;
        }

        hour = half.Success ? hour % 12 + (half.Value is "p" or "P" ? 12 : 0) : hour;
        var zone = (Number(clock.Groups["zh"]) * 60 + Number(clock.Groups["zm"])) * (clock.Groups["sign"].Value == "-" ? -1 : 1);
        var fraction = int.Parse(clock.Groups["f"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        var ticks = day.Value.Ticks + ((hour * 60L + minute - zone) * 60 + second) * TimeSpan.TicksPerSecond + fraction;
        return Math.Abs(zone) <= 14 * 60 && ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new DateTime(ticks) : null;
    }

    private static int Number(Group digits) => digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private static int Year(Group digits) =>
        digits.Length == 4 ? Number(digits) : digits.Length == 2 ? Number(digits) + (Number(digits) < 50 ? 2000 : 1900) : 0;

    [GeneratedRegex(@"^\s*[0-9]{2}-[0-9]{2}-[0-9]{2}(?![0-9])")]
    private static partial Regex ShortWithHyphens();

    [GeneratedRegex(@"^\s*[0-9]{1,2}([./-]) ?[0-9]{1,2}[./-]")]
    private static partial Regex DayAndMonth();

    [GeneratedRegex(@"^(?:(?<a>[0-9]{4})(?:(?<b>[0-9]{2})(?<c>[0-9]{2}))?"
        + @"|(?<a>[0-9]{4})[/-](?<b>[0-9]{1,2})|(?<a>[0-9]{1,2})[/-](?<b>[0-9]{4})"
        + @"|(?<a>[0-9]{4}|[0-9]{1,2})[./-] ?(?<b>[0-9]{1,2})[./-] ?(?<c>[0-9]{1,4})\.?)$")]
    private static partial Regex Numeric();

    [GeneratedRegex(@"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
        + @"(?:(?<d>[0-9]{1,2})(?:st|nd|rd|th|\.)?[ /-]?(?<m>\p{L}+)\.?,?[ /-]?(?<y>[0-9]{4}|[0-9]{2})"
        + @"|(?<m>\p{L}+)\.?[ /-](?:(?<d>[0-9]{1,2})(?:st|nd|rd|th)?,?[ /-])?(?<y>[0-9]{4})"
        + @"|(?<y>[0-9]{4})[ /-](?<m>\p{L}+)[ /-](?<d>[0-9]{1,2}))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Named();

    [GeneratedRegex(@"(?:(?:T|,?\s+)(?<h>[0-9]{1,2}):(?<m>[0-9]{2})(?::(?<s>[0-9]{2})(?:[.,](?<f>[0-9]+))?)?"
        + @"|T(?<h>[0-9]{2})(?:(?<m>[0-9]{2})(?<s>[0-9]{2})?)?)"
        + @"(?:\s*(?<half>[ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?(?:(?<sign>[+-])(?<zh>[0-9]{1,2})(?::?(?<zm>[0-9]{2}))?)?(?: UTC)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Clock();
}
