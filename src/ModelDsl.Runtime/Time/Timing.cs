using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>When a periodic rule runs. This one is each step of its level.</summary>
public class Timing
{
    /// <param name="granulesPerUnit">The period that this counts as if the level declares none; 0 in continuous time.</param>
    public static Timing Tick(long granulesPerUnit) => new() { Suggested = granulesPerUnit };

    public static Timing Every(double period) => new Lattice(period);

    /// <param name="month">0 for every month. A day that a month lacks means its last.</param>
    public static Timing OnDate(int month, int day) => new Calendar(month, day);

    private long Suggested { get; init; }

    internal virtual void Fit(Clock clock, Level[] levels, int site)
    {
        // Where a body's level has steps already, the spirit keeps to them.
        if (Suggested > 0 && (levels.Length == 1 || !levels.Any(level => level.HasClock)))
        {
            levels[0].Suggest(Suggested);
        }
    }

    /// <summary>The rule's <c>dt</c> if it is due in the step that now begins, else zero.</summary>
    [MethodImpl(Tuning.Hot)]
    internal virtual double Claim(Clock clock, Level level) => level.Length;

    /// <summary>No step that begins after now and before this has the rule due.</summary>
    internal virtual long NextDue(Clock clock) => clock.Granules;

    /// <summary>Passes over the dates for which the rule ran before a checkpoint.</summary>
    internal virtual void SkipTo(Clock clock, long lastStep)
    {
    }

    private sealed class Lattice(double length) : Timing
    {
        private long _period;

        internal override void Fit(Clock clock, Level[] levels, int site) =>
            levels[0].Fit(_period = clock.Period(length, site), site);

        internal override long NextDue(Clock clock) => (clock.Granules / _period + 1) * _period;

        [MethodImpl(Tuning.Hot)]
        internal override double Claim(Clock clock, Level level) => clock.Granules % _period == 0 ? clock.SecondsOf(_period) : 0;
    }

    // Runs in the first step that begins on or after midnight of the date; dt lasts until the next such date.
    private sealed class Calendar(int month, int day) : Timing
    {
        private DateTime _next;
        private long _due;

        internal override void Fit(Clock clock, Level[] levels, int site)
        {
            var start = clock.Start
                ?? throw new RuleException(site, "this rule follows the calendar, so the scenario needs a 'start'");
            _next = FirstFrom(start);
            _due = clock.GranuleOf(_next);
            levels[0].Suggest(clock.Period(TimeSpan.SecondsPerDay, site));
            levels[0].Suggest(_due);
        }

        internal override double Claim(Clock clock, Level level)
        {
            var from = _next;
            SkipTo(clock, clock.Granules);
            return (_next - from).TotalSeconds;
        }

        internal override long NextDue(Clock clock) => _due;

        internal override void SkipTo(Clock clock, long lastStep)
        {
            while (_due <= lastStep)
            {
                _next = FirstFrom(_next.AddDays(1));
                _due = _next == DateTime.MaxValue ? Clock.Never : clock.GranuleOf(_next);
            }
        }

        private DateTime FirstFrom(DateTime earliest)
        {
            for (var months = earliest.Year * 12 + earliest.Month - 1; months / 12 <= DateTime.MaxValue.Year; months++)
            {
                var (year, number) = (months / 12, months % 12 + 1);
                var date = new DateTime(
                    year, number, Math.Min(day, DateTime.DaysInMonth(year, number)), 0, 0, 0, DateTimeKind.Utc);
                if (date >= earliest && (month == 0 || month == number))
                {
                    return date;
                }
            }

            return DateTime.MaxValue;
        }
    }
}
