using ModelDsl.Data.Tables;

namespace ModelDsl.CompilerServices;

/// <summary>What the model says about the time and the place of a series' rows.</summary>
/// <param name="TimeScale">The model's unit of time, as its clock counts it.</param>
/// <param name="InSeconds">Whether the clock counts seconds, rather than plain numbers or a unit of the model's own.</param>
/// <param name="X">With <paramref name="Y"/>, the columns that hold the stations' positions, if the model names them.</param>
public sealed record SeriesAxes(double TimeScale = 1, bool InSeconds = false, string? X = null, string? Y = null)
{
    /// <summary>A numeric time column is in the model's unit, unless its header names another.</summary>
    /// <returns>Null if the header gives a unit without a fixed length, or one that is not known.</returns>
    internal double? ScaleOf(string header) =>
        (InSeconds ? (ColumnNames.UnitOf(header) ?? header).Trim().ToUpperInvariant() : "") switch
        {
            "MS" => 1e-3,
            "S" or "SEC" or "SECS" or "SECOND" or "SECONDS" => 1,
            "MIN" or "MINS" or "MINUTE" or "MINUTES" => 60,
            "H" or "HR" or "HRS" or "HOUR" or "HOURS" => 3600,
            "D" or "DAY" or "DAYS" => 86400,
            "WK" or "WEEK" or "WEEKS" => 7 * 86400,
            "Y" or "YR" or "YRS" or "YEAR" or "YEARS" => 365.25 * 86400,
            "" or "TICK" or "TICKS" or "STEP" or "STEPS" => TimeScale,
            _ => ColumnNames.UnitOf(header) is null ? TimeScale : null,
        };
}
