using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

public sealed partial class PlaneIndex
{
    /// <summary>Finds everyone within the radius but the row <paramref name="except"/>, with their offsets.</summary>
    [MethodImpl(Tuning.Inline)]
    public void Within(Matches found, Vec centre, double radius, int except, int site) =>
        Within(found, centre.X, centre.Y, radius, except, site);

    // Takes plain doubles, which are passed in registers.
    [MethodImpl(Tuning.Apart)]
    private void Within(Matches found, double x, double y, double radius, int except, int site)
    {
        Prepare();
        if (!(radius >= 0))
        {
            found.Count = 0;
            Matches.RefuseNaN(radius, site);
            return;
        }

        if (!(x >= _space.Min.X && x < _space.Min.X + _space.Width && y >= _space.Min.Y && y < _space.Min.Y + _space.Height))
        {
            (x, y) = _space.Wrapped(new Vec(x, y), site);
        }

        // The margin covers rounding in choosing the buckets; the test of each entry is exact.
        var reach = radius + (radius + _space.Width + _space.Height) * 1e-12;
        var (left, right, bottom, top) = (x - reach, x + reach, y - reach, y + reach);
        if (_space.Wraps && (left < 0 || right >= _space.Width || bottom < 0 || top >= _space.Height))
        {
            ScanWrapped(found, x, y, reach, found.SquaredLimit(radius), except);
            return;
        }

        var (start, across) = (_start, _across);
        var column = ColumnOf(left);
        var (first, last) = (LineOf(bottom) * across + column, LineOf(top) * across + column);
        var (width, candidates) = (ColumnOf(right) + 1 - column, 0);
        for (var bucket = first; bucket <= last; bucket += across)
        {
            candidates += start[bucket + width] - start[bucket];
        }

        found.ReserveWithOffsets(candidates);
        var filter = new CircleFilter<Bounded>(found, _x, _y, _rows, new Vec(x, y), found.SquaredLimit(radius), except, _space);
        for (var bucket = first; bucket <= last; bucket += across)
        {
            filter.Append(start[bucket], start[bucket + width]);
        }

        found.Count = filter.Count;
    }

    /// <summary>
    /// The next, wider ring of a search that began with <see cref="Matches.BeginRings"/>; false once the limit has been
    /// searched. Whatever a ring holds is nearer than anything in a later one.
    /// </summary>
    [MethodImpl(Tuning.Hot)]
    public bool NextRing(Matches found, Vec centre, double limit, int except, int site)
    {
        var inner = found.Searched;
        if (inner >= limit && inner >= 0)
        {
            return false;
        }

        Prepare();
        var outer = inner < 0 ? Math.Max(1 / _perX, 1 / _perY) : 2 * inner;
        found.Searched = outer = outer > 2 * (_space.Width + _space.Height) || !(outer < limit) ? limit : outer;
        Within(found, centre, outer, except, site);
        if (inner >= 0)
        {
            DropWithin(found, Matches.LargestSquareWithin(inner));
        }

        return outer >= 0;
    }

    [MethodImpl(Tuning.Hot)]
    private static void DropWithin(Matches found, double squaredLimit)
    {
        var count = 0;
        for (var i = 0; i < found.Count; i++)
        {
            if (found.SquaredDistanceAt(i) > squaredLimit)
            {
                (found.Rows[count], found.OffsetX[count], found.OffsetY[count]) =
                    (found.Rows[i], found.OffsetX[i], found.OffsetY[i]);
                count++;
            }
        }

        found.Count = count;
    }

    // An interval that runs over an edge comes back at the other, unless its two ends then meet.
    [MethodImpl(Tuning.Inline)]
    private static (int First, int Count) WrappedSlots(double low, double high, double size, double per, int slots)
    {
        var first = Slot((low < 0 ? low + size : low) * per, slots);
        var last = Slot((high >= size ? high - size : high) * per, slots);
        var count = last - first + 1 + (low < 0 || high >= size ? slots : 0);
        return high - low >= size || count >= slots ? (0, slots) : (first, count);
    }

    [MethodImpl(Tuning.Apart)]
    private void ScanWrapped(Matches found, double x, double y, double reach, double squaredLimit, int except)
    {
        var (first, across) = WrappedSlots(x - reach, x + reach, _space.Width, _perX, _across);
        var (firstLine, down) = WrappedSlots(y - reach, y + reach, _space.Height, _perY, _down);
        var (start, end, candidates) = (_start, Math.Min(first + across, _across), 0);
        var overflow = first + across - end;
        for (var i = 0; i < down; i++)
        {
            var line = WrappedLine(firstLine + i);
            candidates += start[line + end] - start[line + first] + start[line + overflow] - start[line];
        }

        found.ReserveWithOffsets(candidates);
        var filter = new CircleFilter<Wrapping>(found, _x, _y, _rows, new Vec(x, y), squaredLimit, except, _space);
        for (var i = 0; i < down; i++)
        {
            var line = WrappedLine(firstLine + i);
            filter.Append(start[line + first], start[line + end]);
            if (overflow > 0)
            {
                filter.Append(start[line], start[line + overflow]);
            }
        }

        found.Count = filter.Count;
    }

    /// <summary>The first bucket of a line that may lie over the top edge.</summary>
    [MethodImpl(Tuning.Inline)]
    private int WrappedLine(int line) => (line < _down ? line : line - _down) * _across;
}
