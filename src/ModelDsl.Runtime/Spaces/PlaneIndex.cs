using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Positions sorted into a lattice of buckets, and by id within each, so that a line of buckets is one run of
/// entries. A removed entry leaves a gap whose x is NaN, which no query matches and a later insertion can use.
/// </summary>
public sealed partial class PlaneIndex(PlanePlacement placement, Selection members) : SpatialIndex<Vec>(placement, members)
{
    private const int LongestShift = 256;

    private readonly PlaneSpace _space = placement.Space;
    private double[] _x = [];
    private double[] _y = [];
    private int[] _rows = [];
    private int[] _start = [];
    private int _across;
    private int _down;
    private double _perX;
    private double _perY;
    private bool _wantsGaps;
    private int _insertions;
    private double _smallestRadius;

    internal override ArraySegment<int> RowsByPlace => new(_rows, 0, Length);

    internal override int NeighbourSpan => Length / _down * 9 / 8;

    internal override long Bytes => 20L * _rows.Length + 8L * _idOfEntry.Length + 4L * _start.Length + 4L * _bucketOfRow.Length;

    private int Length => _start[_across * _down];

    /// <summary>Names a radius that rules will ask for. The lattice is no finer than the smallest needs.</summary>
    public void Expect(double radius) =>
        _smallestRadius = radius > 0 && (_smallestRadius == 0 || radius < _smallestRadius) ? radius : _smallestRadius;

    internal override void Near(Matches found, Vec centre, double radius, int site) => Within(found, centre, radius, -1, site);

    internal override Home NewRuler() => new(placement);

    internal override int BucketAt(int row) => BucketOf(placement.Values[row]);

    [MethodImpl(Tuning.Hot)]
    internal override void Insert(int row, Vec position)
    {
        // Gaps pile up where agents have been and slow the queries, so the index starts afresh now and then.
        if (Members.Table.IsArranged || ++_insertions > Members.Table.Count / 2 + 16 || !TryInsert(row, position))
        {
            _wantsGaps = !Members.Table.IsArranged;
            Invalidate();
        }
    }

    [MethodImpl(Tuning.Hot)]
    internal override void Remove(int row, Vec position)
    {
        var entry = Find(row, BucketOf(position));
        (_x[entry], _rows[entry]) = (double.NaN, -1);
    }

    [MethodImpl(Tuning.Hot)]
    internal override void Move(int row, Vec from, Vec to)
    {
        var bucket = BucketOf(from);
        var entry = Find(row, bucket);
        if (bucket == BucketOf(to))
        {
            (_x[entry], _y[entry]) = (to.X, to.Y);
            return;
        }

        (_x[entry], _rows[entry]) = (double.NaN, -1);
        Insert(row, to);
    }

    [MethodImpl(Tuning.Inline)]
    private static int Slot(double scaled, int count) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(scaled, 0), count - 1));

    [MethodImpl(Tuning.Inline)]
    private int ColumnOf(double x) => Slot((x - _space.Min.X) * _perX, _across);

    [MethodImpl(Tuning.Inline)]
    private int LineOf(double y) => Slot((y - _space.Min.Y) * _perY, _down);

    [MethodImpl(Tuning.Inline)]
    private int BucketOf(Vec position) => LineOf(position.Y) * _across + ColumnOf(position.X);

    [MethodImpl(Tuning.Inline)]
    private int Find(int row, int bucket)
    {
        var (entry, wanted) = (_start[bucket], Vector256.Create(row));
        uint found;
        while ((found = Vector256.Equals(Vector256.Create<int>(_rows.AsSpan(entry)), wanted).ExtractMostSignificantBits()) == 0)
        {
            entry += Vector256<int>.Count;
        }

        return entry + BitOperations.TrailingZeroCount(found);
    }

    [MethodImpl(Tuning.Hot)]
    private bool TryInsert(int row, Vec position)
    {
        var bucket = BucketOf(position);
        var (rows, entry, gap) = (_rows, _start[bucket], -1);
        for (var end = _start[bucket + 1]; entry < end && rows[entry] < row; entry++)
        {
            gap = rows[entry] < 0 ? entry : gap;
        }

        if (gap >= 0)
        {
            for (entry--; gap < entry; gap++)
            {
                CopyEntry(gap + 1, gap);
            }
        }
        else if (!TryShiftRight(bucket, entry))
        {
            return false;
        }

        (_x[entry], _y[entry], rows[entry]) = (position.X, position.Y, row);
        return true;
    }

    // Borrows the next gap, even from a later bucket.
    [MethodImpl(Tuning.Hot)]
    private bool TryShiftRight(int bucket, int entry)
    {
        var distance = _rows.AsSpan(entry, Math.Min(LongestShift, Length - entry)).IndexOf(-1);
        if (distance < 0)
        {
            return false;
        }

        for (var later = bucket + 1; _start[later] <= entry + distance; later++)
        {
            _start[later]++;
        }

        for (var gap = entry + distance; gap > entry; gap--)
        {
            CopyEntry(gap - 1, gap);
        }

        return true;
    }

    [MethodImpl(Tuning.Inline)]
    private void CopyEntry(int from, int to) => (_x[to], _y[to], _rows[to]) = (_x[from], _y[from], _rows[from]);
}
