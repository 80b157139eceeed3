using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Series;

/// <summary>The rows of a series at one place, in order of time.</summary>
internal sealed class Station(double[] times, double[][] columns, int lastRow)
{
    public double[] Times => times;

    /// <summary>The row of the table with its latest time.</summary>
    public int LastRow => lastRow;

    /// <summary>Sorts the rows. A time may be repeated only with the same values.</summary>
    public static Station From(Table table, IEnumerable<int> rows, double[] times, double[][] columns)
    {
        var kept = new List<int>();
        foreach (var row in rows.OrderBy(row => times[row]))
        {
            if (kept.Count == 0 || times[kept[^1]] != times[row])
            {
                kept.Add(row);
            }
            else if (columns.Any(column => !column[row].Equals(column[kept[^1]])))
            {
                throw table.Fault(
                    row,
                    $"This row has the same time as line {table.LineOf(kept[^1])}, with other values. "
                    + "Delete one, or, if they are from different stations, give their positions in columns lon and lat.");
            }
        }

        return new(Kept(times), [.. columns.Select(Kept)], kept[^1]);

        double[] Kept(double[] column) => [.. kept.Select(row => column[row])];
    }

    /// <summary>Whether its last value would have to hold for more than twice its longest pause so far.</summary>
    public bool StopsBefore(double time) =>
        times.Length > 1 && time - times[^1] > 2 * times.Zip(times.Skip(1), (from, to) => to - from).Max();

    /// <summary>NaN before the first row. The last row's value holds for ever.</summary>
    public double Value(int column, double time, bool interpolate)
    {
        var found = times.AsSpan().BinarySearch(time);
        var row = found >= 0 ? found : ~found - 1;
        var values = columns[column];
        return row < 0 ? double.NaN
            : !interpolate || found >= 0 || row == times.Length - 1 ? values[row]
            : values[row] + (values[row + 1] - values[row]) * ((time - times[row]) / (times[row + 1] - times[row]));
    }
}
