using System.Runtime.CompilerServices;
using ModelDsl.Data.Files;
using ModelDsl.Data.Series;
using ModelDsl.Data.Tables;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Values over time, at one place or at several stations. Columns are numbered as they were requested, and NaN means no data.
/// Between calls of <c>Advance</c> it may be read from several threads.
/// </summary>
public sealed class SeriesLayer
{
    private readonly Station[] stations;
    private readonly bool[] interpolated;
    private readonly double[] current;
    private readonly double[] central;
    private readonly bool inDegrees;
    private StationMap? map;
    private double now = double.NaN;

    private SeriesLayer(Table table, IReadOnlyList<ColumnRequest> requests, SeriesAxes axes, bool onMap)
    {
        Table = table;
        if (table.RowCount == 0)
        {
            throw table.File.Fault("The series has a header but no rows.", table.HeaderLine);
        }

        var dates = table.Dates();
        var times = dates is null ? ModelTimes(table, axes) : [.. dates.Select(Seconds)];
        Columns = [.. requests.Select(table.Column)];
        var columns = requests.Zip(Columns, (request, column) => Numbers(table, request, column)).ToArray();

        // Off the map, an x and a y that fields read are values like any other.
        var positions = table.CoordinateColumns(axes.X, axes.Y, preferDegrees: onMap) is not var (x, y) ? null
            : onMap ? table.Degrees(axes.X, axes.Y, Doubts.Add)
            : Columns.Any(column => column.Name == x || column.Name == y) ? null
            : table.Coordinates(x, y);
        var rowsByPlace = Enumerable.Range(0, table.RowCount).GroupBy(row => positions?[row]);
        stations = [.. rowsByPlace.Select(rows => Station.From(table, rows, times, columns))];
        Stations = positions is null ? [] : [.. stations.Select(station => positions[station.LastRow])];
        Period = dates is null ? null : Period.Of(dates);
        (FirstTime, LastTime) = (times.Min(), times.Max());
        interpolated = [.. requests.Select(request => table.Source.Interpolate && request.Type == ColumnType.Real)];
        current = new double[stations.Length * columns.Length];
        central = new double[columns.Length];
        inDegrees = onMap;
        Place(null);
    }

    /// <summary>Whether every place has the same values, as there is only one station.</summary>
    public bool IsUniform => map is null;

    /// <summary>For the file, its columns and those that nothing uses.</summary>
    internal Table Table { get; }

    internal IReadOnlyList<DataColumn> Columns { get; }

    /// <summary>Warnings about the stations' coordinates.</summary>
    internal List<string> Doubts { get; } = [];

    /// <summary>Null if the rows have the model's time instead of dates.</summary>
    internal Period? Period { get; }

    /// <summary>Without dates, the first and last model time.</summary>
    internal double FirstTime { get; }

    internal double LastTime { get; }

    /// <summary>In degrees on a map, otherwise as in the file. Empty without coordinate columns.</summary>
    internal IReadOnlyList<Vec> Stations { get; }

    /// <summary>Moves on to the run's time. The session has made sure that dated rows come with a start.</summary>
    public void Follow(Clock clock) =>
        Advance(Period is null ? clock.Now : Seconds(clock.DateAt(clock.Granules) ?? DateTime.MaxValue));

    public void Advance(DateTime now) => Advance(Seconds(now));

    /// <summary>For a series with a numeric <c>time</c> column.</summary>
    public void Advance(double time)
    {
        now = time;
        for (var i = 0; i < current.Length; i++)
        {
            var (station, column) = Math.DivRem(i, central.Length);
            current[i] = stations[station].Value(column, time, interpolated[column]);
        }

        current.AsSpan(Nearest(default, time) * central.Length, central.Length).CopyTo(central);
    }

    /// <summary>Of several stations, the one nearest the origin answers; on a map, that is the middle of the area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Current(int column) => central[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int column, Vec metres) => current[Nearest(metres, now) * central.Length + column];

    public double At(int column, Vec metres, DateTime when) => Period is null
        ? throw Table.File.Fault("The model asks for the value on a date, but the rows have no dates.")
        : At(column, metres, Seconds(when));

    public double At(int column, Vec metres, double time) =>
        stations[Nearest(metres, time)].Value(column, time, interpolated[column]);

    /// <param name="onMap">Whether stations are brought to degrees, to be placed later, or taken as they are.</param>
    internal static SeriesLayer Open(
        DataSource source, IReadOnlyList<ColumnRequest> requests, bool onMap = true, SeriesAxes? axes = null) =>
        new(Table.Read(source.For(requests)), requests, axes ?? new(), onMap);

    /// <summary>The last row of each station that ends before a time of the run and before the other stations do.</summary>
    internal List<int> StationsThatStop(DateTime? end, double? duration)
    {
        var until = Math.Min(LastTime, (Period is null ? duration : end is { } date ? Seconds(date) : null) ?? LastTime);
        return [.. stations.Where(station => station.StopsBefore(until)).Select(station => station.LastRow)];
    }

    /// <summary>Brings the stations to the plane of the run.</summary>
    internal void Place(IMapProjection? projection)
    {
        var positions = inDegrees && projection is not null ? Stations.Select(projection.ToMetres) : Stations;
        map = stations.Length > 1 ? new StationMap(stations, [.. positions]) : null;
        Advance(double.IsNaN(now) ? FirstTime : now);
    }

    // Counted from a near date, where a double still tells microseconds apart.
    private static double Seconds(DateTime date) => (date - new DateTime(2000, 1, 1)).TotalSeconds;

    private static double[] ModelTimes(Table table, SeriesAxes axes)
    {
        // A capital T is more often a temperature.
        var t = table.FirstOf("t") is ['t', ..] small ? small : null;
        var name = table.FirstOf("time") ?? t ?? table.FirstOf("tick", "step", "day", "hour", "t") ?? throw table.File.Fault(
            $"No column gives the time of a row. The columns are: {Spelling.List(table.Columns)}. "
            + "Call one date, or time for a model without a calendar.",
            table.HeaderLine);
        var scale = axes.ScaleOf(name) ?? throw table.File.Fault(
            $"The unit of the column {Spelling.Quote(name)} is none of ms, s, min, h, day, week and year. "
            + "Convert it to one of them, or give dates.",
            table.HeaderLine);
        return table.Column(new ColumnRequest(name, ColumnType.Real) { Numerator = scale }).Reals;
    }

    private static double[] Numbers(Table table, ColumnRequest request, DataColumn column)
    {
        Func<int, double> value = request.Type switch
        {
            ColumnType.Real => row => column.Reals[row],
            ColumnType.Whole => row => column.Wholes[row],
            ColumnType.Flag => row => column.Flags[row] ? 1 : 0,
            ColumnType.Enum => row => column.Enums[row],
            _ => throw table.File.Fault($"The field {request.Field} of a series must be a number, a bool or an enum."),
        };
        return [.. column.Empty.Select((empty, row) => empty ? double.NaN : value(row))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Nearest(Vec metres, double time) => map is null ? 0 : map.Nearest(metres, time);
}
