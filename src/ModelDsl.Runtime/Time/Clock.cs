using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>A length as a fraction, so that 100 ms times 10 is exactly one second.</summary>
public readonly record struct Ratio(double Numerator, double Denominator);

/// <summary>
/// The time of a run as a whole number of granules. Rules see durations in seconds, or as plain numbers where time has no
/// unit; hosts and outputs see the model's time unit.
/// </summary>
public sealed class Clock(Ratio granuleInSeconds, Ratio granuleInUnits, string? unit)
{
    internal const long Never = long.MaxValue;

    // Leaves room to add two times without overflow.
    private const double Latest = 4e18;

    private readonly double _granulesPerSecond = granuleInSeconds.Denominator / granuleInSeconds.Numerator;

    public long Granules { get; private set; }

    public double Now { get; private set; }

    /// <summary>Set, with its parts below, only in a run that has a start.</summary>
    public DateTime Date { get; private set; }

    public long Year { get; private set; }

    public long Month { get; private set; }

    public long Day { get; private set; }

    public long Hour { get; private set; }

    public DateTime? Start { get; internal set; }

    /// <summary>Whether rules read the date. Working it out at every instant would slow the runs that do not.</summary>
    public bool KeepsDate { get; set; }

    /// <summary>The time at which something happens after a delay: rounded to the nearest granule, and at least one.</summary>
    [MethodImpl(Tuning.Inline)]
    public long After(double delay, int site)
    {
        var granules = delay * _granulesPerSecond;
        if (!(granules >= 0 && granules + Granules < Latest))
        {
            return FarOrRefused(delay, site);
        }

        return Granules + Math.Max(1, double.ConvertToIntegerNative<long>(granules + 0.5));
    }

    public long At(double time, int site)
    {
        var granules = Math.Floor(time * _granulesPerSecond + 0.5);
        if (!(granules >= Granules))
        {
            RuleException.Throw(
                site, double.IsNaN(time) ? "the time is not a number" : $"cannot schedule at {Show(time)}, which is in the past");
        }

        return (long)Math.Min(granules, Latest);
    }

    [MethodImpl(Tuning.Inline)]
    public double SecondsOf(long granules) => granules * granuleInSeconds.Numerator / granuleInSeconds.Denominator;

    internal double UnitsOf(long granules) => granules * granuleInUnits.Numerator / granuleInUnits.Denominator;

    internal string Describe(long granules) => $"{Texts.Of(UnitsOf(granules))} {unit}".TrimEnd();

    /// <summary>Null if the clock cannot hold the time.</summary>
    internal long? FromUnits(double time) => Rounded(time * granuleInUnits.Denominator / granuleInUnits.Numerator);

    internal long FromSeconds(double time, string what, int site) =>
        Rounded(time * _granulesPerSecond) ?? throw new RuleException(site, $"{what} cannot be {Show(time)}");

    /// <summary>A step or a period, which is rounded as a delay is.</summary>
    internal long Period(double length, int site) => length > 0
        ? Math.Max(1, FromSeconds(length, "a period", site))
        : throw new RuleException(site, $"a period must be above zero, but is {Show(length)}");

    internal DateTime? DateAt(long granules)
    {
        var ticks = Math.Round(SecondsOf(granules) * TimeSpan.TicksPerSecond);
        return Start is { } start && ticks < (DateTime.MaxValue - start).Ticks ? start.AddTicks((long)ticks) : null;
    }

    /// <summary>The first granule that is not before a date.</summary>
    internal long GranuleOf(DateTime date) => (long)Math.Ceiling((date - Start!.Value).TotalSeconds * _granulesPerSecond - 1e-6);

    [MethodImpl(Tuning.Inline)]
    internal void MoveTo(long granules)
    {
        (Granules, Now) = (granules, SecondsOf(granules));
        if (KeepsDate)
        {
            UpdateDate();
        }
    }

    private static long? Rounded(double granules) => granules >= 0 && granules < Latest ? (long)(granules + 0.5) : null;

    private void UpdateDate()
    {
        Date = DateAt(Granules) ?? throw new RuleException(0, Start is null
            ? "the model uses the calendar, so its scenario needs a 'start'"
            : "the calendar ends with the year 9999");
        (Year, Month, Day, Hour) = (Date.Year, Date.Month, Date.Day, Date.Hour);
    }

    // A delay too long for the clock is one that no run reaches.
    private long FarOrRefused(double delay, int site) => delay > 0
        ? (long)Latest
        : throw new RuleException(
            site, double.IsNaN(delay) ? "the delay is not a number" : $"cannot schedule in the past: the delay is {Show(delay)}");

    private string Show(double seconds) =>
        $"{Texts.Of(Math.Round(seconds * _granulesPerSecond * granuleInUnits.Numerator / granuleInUnits.Denominator, 9))} {unit}".TrimEnd();
}
