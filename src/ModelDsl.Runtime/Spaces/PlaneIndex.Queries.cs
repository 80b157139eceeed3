using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

public sealed partial class PlaneIndex
{
    /// <summary>Finds everyone within the radius but the row <paramref name="except"/>, with their offsets.</summary>
    public void Within(Matches found, Vec centre, double radius, int except, int site)
    {
        Prepare();
        found.Count = 0;
        if (!(radius >= 0))
        {
            RefuseNaN(radius, site);
            return;
        }

        if (!(centre.X >= 0 && centre.X < _space.Width && centre.Y >= 0 && centre.Y < _space.Height))
        {
            centre = _space.Wrapped(centre, site);
        }

        // The margin covers rounding in choosing the buckets; the test of each entry is exact.
        var reach = radius + (radius + _space.Width + _space.Height) * 1e-12;
        var circle = new Circle(centre, found.SquaredLimit(radius), except);
        var (left, right, bottom, top) = (centre.X - reach, centre.X + reach, centre.Y - reach, centre.Y + reach);
        if (_space.Wraps && (left < 0 || right >= _space.Width || bottom < 0 || top >= _space.Height))
        {
            ScanWrapped(found, circle, left, right, bottom, top);
            return;
        }

        var (first, end, lastLine) = (ColumnOf(left), ColumnOf(right) + 1, LineOf(top));
        for (var line = LineOf(bottom); line <= lastLine; line++)
        {
            Scan<Bounded>(found, circle, line, first, end);
        }
    }

    /// <summary>
    /// The next, wider ring of a search that began with <see cref="Matches.BeginRings"/>; false once the limit has been
    /// searched. Whatever a ring holds is nearer than anything in a later one.
    /// </summary>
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

    private static void RefuseNaN(double radius, int site)
    {
        if (double.IsNaN(radius))
        {
            RuleException.Throw(site, "the radius is not a number");
        }
    }

    private static void DropWithin(Matches found, double squaredLimit)
    {
        var count = 0;
        for (var i = 0; i < found.Count; i++)
        {
            if (found.SquaredDistanceAt(i) > squaredLimit)
            {
                (found.Rows[count], found.OffsetX[count], found.OffsetY[count]) = (found.Rows[i], found.OffsetX[i], found.OffsetY[i]);
                count++;
            }
        }

        found.Count = count;
    }

    // An interval that runs over an edge comes back at the other, unless its two ends then meet.
    private static (int First, int Count) WrappedSlots(double low, double high, double size, double per, int slots)
    {
        var first = Slot((low < 0 ? low + size : low) * per, slots);
        var last = Slot((high >= size ? high - size : high) * per, slots);
        var count = last - first + 1 + (low < 0 || high >= size ? slots : 0);
        return high - low >= size || count >= slots ? (0, slots) : (first, count);
    }

    private void ScanWrapped(Matches found, in Circle circle, double left, double right, double bottom, double top)
    {
        var (first, across) = WrappedSlots(left, right, _space.Width, _perX, _across);
        var (line, down) = WrappedSlots(bottom, top, _space.Height, _perY, _down);
        for (; down > 0; down--, line = line + 1 == _down ? 0 : line + 1)
        {
            Scan<Wrapping>(found, circle, line, first, Math.Min(first + across, _across));
            if (first + across > _across)
            {
                Scan<Wrapping>(found, circle, line, 0, first + across - _across);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scan<TEdges>(Matches found, in Circle circle, int line, int firstColumn, int endColumn)
        where TEdges : struct, IEdges
    {
        var (from, to) = (_start[line * _across + firstColumn], _start[line * _across + endColumn]);
        found.ReserveWithOffsets(found.Count + to - from);
        CircleFilter.Append<TEdges>(found, circle, _x, _y, _rows, from, to, _space);
    }
}
