using System.Runtime.CompilerServices;

namespace ModelDsl.Data.Series;

/// <summary>Finds the nearest station by sweeping east and west from a point.</summary>
internal sealed class StationMap
{
    private readonly double[] eastings;
    private readonly (int Station, double Northing, double Start)[] entries;

    public StationMap(Station[] stations, Vec[] positions)
    {
        var order = Enumerable.Range(0, stations.Length).OrderBy(i => positions[i].X).ToArray();
        eastings = [.. order.Select(i => positions[i].X)];
        entries = [.. order.Select(i => (i, positions[i].Y, stations[i].Times[0]))];
    }

    /// <summary>Among the stations whose record has begun; the first in the file on a tie, and if none has begun.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Nearest(Vec point, double time)
    {
        var found = eastings.AsSpan().BinarySearch(point.X);
        var start = found >= 0 ? found : ~found;
        var (best, least) = (0, double.PositiveInfinity);
        for (var step = -1; step <= 1; step += 2)
        {
            for (var i = step < 0 ? start - 1 : start; (uint)i < (uint)eastings.Length; i += step)
            {
                var (dx, dy) = (eastings[i] - point.X, entries[i].Northing - point.Y);
                if (dx * dx > least)
                {
                    break;
                }

                var squared = dx * dx + dy * dy;
                if (entries[i].Start <= time && (squared < least || (squared == least && entries[i].Station < best)))
                {
                    (best, least) = (entries[i].Station, squared);
                }
            }
        }

        return best;
    }
}
