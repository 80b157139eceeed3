namespace ModelDsl.Data.Series;

/// <summary>The dates that a series or a dated raster has values for.</summary>
/// <param name="Step">The median distance between dates; zero for a single date.</param>
/// <param name="GapStart">The date after which the longest distance, <paramref name="LongestGap"/>, begins.</param>
internal sealed record Period(DateTime First, DateTime Last, TimeSpan Step, TimeSpan LongestGap, DateTime GapStart)
{
    /// <summary>
    /// Where the last value would give way to the next if the data went on; months and years follow the calendar.
    /// </summary>
    public DateTime End
    {
        get
        {
            var months = (int)Math.Round(Step.TotalDays / 30.44);
            return DateTime.MaxValue - Last <= Step + TimeSpan.FromDays(31) ? DateTime.MaxValue
                : months > 0 && First.Day == Last.Day && Math.Abs(Step.TotalDays - months * 30.44) < 3 ? Last.AddMonths(months)
                : Last + Step;
        }
    }

    public static Period Of(IEnumerable<DateTime> dates)
    {
        var sorted = dates.Distinct().Order().ToList();
        var gaps = sorted.Zip(sorted.Skip(1), (from, to) => (Start: from, Length: to - from)).OrderBy(gap => gap.Length).ToList();
        return gaps.Count == 0
            ? new(sorted[0], sorted[0], default, default, sorted[0])
            : new(sorted[0], sorted[^1], gaps[(gaps.Count - 1) / 2].Length, gaps[^1].Length, gaps[^1].Start);
    }
}
