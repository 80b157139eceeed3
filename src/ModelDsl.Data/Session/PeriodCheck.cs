using ModelDsl.CompilerServices;
using ModelDsl.Data.Series;
using ModelDsl.Data.Tables;
using static System.FormattableString;

namespace ModelDsl.Data.Session;

/// <summary>Compares the dates of a series or a raster with the time of the scenario.</summary>
internal sealed class PeriodCheck(DateTime? start, double? durationSeconds, double? stepSeconds)
{
    private const int StepsInAGap = 5;

    private static readonly (string Name, double Seconds)[] Units =
        [("year", 365 * 86400), ("day", 86400), ("hour", 3600), ("minute", 60), ("second", 1)];

    /// <summary>Null if the scenario has no start, or no end within the calendar.</summary>
    public DateTime? End { get; } =
        durationSeconds < (DateTime.MaxValue - start)?.TotalSeconds - 1 ? start?.AddSeconds(durationSeconds.Value) : null;

    public void Compare(Period period, InputReport report)
    {
        var (first, last) = (Texts.Of(period.First), Texts.Of(period.Last));
        var rhythm = period.Step > TimeSpan.Zero ? $", every {Words(period.Step.TotalSeconds)}" : "";
        report.Note($"It has values from {first} to {last}{rhythm}.");
        if (start is not { } from)
        {
            throw new DataException(
                report.Path, $"It has dates, but the scenario has no start. Give it one, as in `start \"{first}\"`.");
        }

        if (from < period.First)
        {
            report.Warn($"The scenario starts on {Texts.Of(from)}, but there is no value before {first}.");
        }

        if ((End ?? from) > period.End && period.Step > TimeSpan.Zero)
        {
            var until = Texts.Of(End ?? from);
            report.Warn($"The scenario runs until {until}, but the last value is of {last}; it holds from then on.");
        }

        if (period.LongestGap > StepsInAGap * period.Step && period.GapStart + period.LongestGap > from
            && !(period.GapStart >= End))
        {
            report.Warn(
                $"It has no values for {Words(period.LongestGap.TotalSeconds)} after {Texts.Of(period.GapStart)}.");
        }

        CompareResolution(period.Step.TotalSeconds, report);
    }

    /// <summary>For a series that counts the model's time.</summary>
    public void Compare(double first, double last, InputReport report)
    {
        if (first > 0)
        {
            report.Warn($"Its first value comes after the start of the scenario.");
        }

        if (durationSeconds > last + (stepSeconds ?? 0))
        {
            report.Warn(
                $"Its last value comes after {100 * last / durationSeconds:0}% of the scenario's time; it holds from then on.");
        }
    }

    private static string Words(double seconds)
    {
        var unit = Units.FirstOrDefault(unit => seconds >= unit.Seconds, Units[^1]);
        var count = Invariant($"{seconds / unit.Seconds:G3}");
        return $"{count} {unit.Name}{(count == "1" ? "" : "s")}";
    }

    private void CompareResolution(double resolution, InputReport report)
    {
        if (resolution > 0 && stepSeconds is { } step && step > 1.2 * resolution)
        {
            report.Warn(
                $"It has a value every {Words(resolution)}, but a step takes {Words(step)}: rules miss those in between.");
        }
        else if (stepSeconds > 0 && resolution >= 2 * stepSeconds)
        {
            report.Note($"One value serves {resolution / stepSeconds:#,0} steps.");
        }
    }
}
