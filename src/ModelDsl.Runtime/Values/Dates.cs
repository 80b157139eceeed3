namespace ModelDsl.CompilerServices;

/// <summary>The language's arithmetic of dates. Durations are in seconds.</summary>
public static class Dates
{
    public static DateTime Min(DateTime a, DateTime b) => a <= b ? a : b;

    public static DateTime Max(DateTime a, DateTime b) => a >= b ? a : b;

    public static DateTime Add(DateTime date, double seconds, int site)
    {
        // Rounded to a microsecond, so that a duration such as 0.7 day, a hair short as a real, still ends on its second.
        var whole = Math.Floor(seconds);
        var microseconds = Math.Round((seconds - whole) * 1e6);
        var ticks = Math.Abs(whole) < 4e11
            ? date.Ticks + (long)whole * TimeSpan.TicksPerSecond + (long)microseconds * TimeSpan.TicksPerMicrosecond
            : -1;
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            RuleException.Throw(site, $"{Texts.Of(date)} plus {Texts.Of(seconds)} s is outside the years 1 to 9999");
        }

        return new DateTime(ticks, date.Kind);
    }

    public static double Between(DateTime later, DateTime earlier)
    {
        var (seconds, ticks) = Math.DivRem(later.Ticks - earlier.Ticks, TimeSpan.TicksPerSecond);
        return seconds + (double)ticks / TimeSpan.TicksPerSecond;
    }

    /// <summary>From 1 for Monday to 7 for Sunday.</summary>
    public static long Weekday(DateTime date) => ((int)date.DayOfWeek + 6) % 7 + 1;
}
