using System.Globalization;
using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Output.Report;

internal sealed record Axis(string Title, double Min, double Max, IReadOnlyList<(double Value, string Label)> Ticks)
{
    private const int MaxSteps = 5;

    public double Percent(double value) => (value - Min) / (Max - Min) * 100;

    /// <summary>The least of 1, 2 or 5 times a power of ten that is not below a size.</summary>
    public static double RoundUp(double size)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(size)));
        return power * ((size / power) switch { <= 1.000001 => 1, <= 2.000001 => 2, <= 5.000001 => 5, _ => 10 });
    }

    /// <param name="widen">Whether the axis goes on to the next tick at both ends.</param>
    /// <param name="whole">Whether the values are whole numbers, and so the ticks must be.</param>
    public static Axis Over(string title, double min, double max, bool widen, bool whole = false)
    {
        if (max - min <= Math.Max(Math.Abs(max) * 1e-12, 1e-290))
        {
            var margin = Math.Max(Math.Abs(max) / 10, whole || Math.Abs(max) < 1e-280 ? 1 : 0);
            (min, max) = (min == 0 ? 0 : min - margin, max + margin);
        }

        var step = Math.Max(RoundUp((max - min) / MaxSteps), whole ? 1 : 0);
        var (first, last) = widen
            ? (Math.Floor((min / step) + 1e-9), Math.Ceiling((max / step) - 1e-9))
            : (Math.Ceiling((min / step) - 1e-9), Math.Floor((max / step) + 1e-9));
        var ticks = Enumerable.Range(0, (int)(last - first) + 1).Select(index => (first + index) * step);
        return new(
            title, widen ? first * step : min, widen ? last * step : max, [.. ticks.Select(at => (at, Shown.Number(at, 14)))]);
    }

    /// <summary>Shows dates if there is a calendar and the period has several.</summary>
    public static Axis OverTime(Moment first, Moment last, string? unit)
    {
        if (first.Date is not { } start || last.Date is not { } end || (end - start).TotalDays < 3)
        {
            return Over(Shown.Titled("time", unit), first.Time, last.Time, widen: false);
        }

        var days = (end - start).TotalDays;
        var (dates, format) = days switch
        {
            < 62 => (Days(start, end, (int)Math.Ceiling(days / 4)), "d MMM"),
            < 1100 => (Months(start, end, days < 125 ? 1 : days < 250 ? 2 : days < 400 ? 3 : days < 750 ? 6 : 12), "MMM yyyy"),
            _ => (Months(start, end, 12 * (int)Math.Max(1, RoundUp(days / 365.25 / MaxSteps))), "yyyy"),
        };
        return new("date", first.Time, last.Time,
        [
            .. from date in dates
               where date >= start
               select (first.Time + ((date - start) / (end - start) * (last.Time - first.Time)),
                   date.ToString(format, CultureInfo.InvariantCulture)),
        ]);
    }

    private static IEnumerable<DateTime> Days(DateTime start, DateTime end, int step) =>
        Enumerable.Range(0, ((end - start.Date).Days / step) + 1).Select(index => start.Date.AddDays(index * step));

    private static IEnumerable<DateTime> Months(DateTime start, DateTime end, int step) =>
        from month in Enumerable.Range(start.Year * 12, ((end.Year - start.Year) * 12) + end.Month)
        where month % step == 0
        select new DateTime(month / 12, (month % 12) + 1, 1);
}
