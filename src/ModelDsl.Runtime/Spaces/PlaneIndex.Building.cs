using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

// Building the index afresh, by a counting sort.
public sealed partial class PlaneIndex
{
    private const int NarrowBy = 3;
    private const int SharedFrom = 1 << 20;

    private int[] _bucketOfRow = [];
    private int _sizedFor;
    private bool _leavesGaps;
    private long _builtAtVersion;

    [MethodImpl(Tuning.Hot)]
    private protected override void Rebuild()
    {
        var table = Members.Table;
        if (table.Peak > _sizedFor || _start.Length == 0)
        {
            ChooseLattice();
        }

        // Gaps pay for a trickle of changes. After a large table's season of births, they would only take up room.
        _leavesGaps = _wantsGaps && (table.Count < SharedFrom / 16 || table.Version - _builtAtVersion <= table.Count / 256);
        (_wantsGaps, _builtAtVersion, _insertions) = (_leavesGaps, table.Version, 0);
        _bucketOfRow = _bucketOfRow.Length < table.Count ? new int[table.Count + table.Count / 8] : _bucketOfRow;
        Array.Clear(_start);
        InParts(table.Count, static (index, first, end) => index.FindBuckets(first, end));
        InParts(_start.Length, static (index, first, end) => index.CountBuckets(first, end));
        var length = AssignStarts();
        if (_rows.Length < length + Matches.Padding)
        {
            var capacity = length + length / 8 + Matches.Padding;
            (_x, _y, _rows) = (new double[capacity], new double[capacity], new int[capacity]);
        }

        if (_leavesGaps)
        {
            _x.AsSpan(0, length).Fill(double.NaN);
            _rows.AsSpan(0, length).Fill(-1);
        }

        InParts(_start.Length, static (index, first, end) => index.FillEntries(first, end));
        if (table.IsArranged)
        {
            SortBucketsById(length);
        }
    }

    // Scattering millions of rows waits on memory, and each thread can wait for a part of its own.
    [MethodImpl(Tuning.Inline)]
    private void InParts(int count, Action<PlaneIndex, int, int> work)
    {
        var table = Members.Table;
        if (table.Count < SharedFrom || table.IsArranged || table.Engine.Options.Threads == 1)
        {
            work(this, 0, count);
        }
        else
        {
            Share(count, Math.Min(4, table.Engine.Options.Threads), work);
        }
    }

    private void Share(long count, int parts, Action<PlaneIndex, int, int> work) =>
        Parallel.For(0, parts, part => work(this, (int)(count * part / parts), (int)(count * (part + 1) / parts)));

    private void ChooseLattice()
    {
        _sizedFor = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, Members.Table.Peak));
        var side = Math.Max(_smallestRadius, Math.Sqrt(_space.Width * _space.Height * 2 / _sizedFor));
        _down = (int)Math.Clamp(_space.Height / side, 1, _sizedFor / 2);

        // Narrow buckets cost a query nothing, since it reads a line of them as one run, and they fit its circle better.
        _across = (int)Math.Clamp(_space.Width / side * NarrowBy, 1, _sizedFor / _down);
        (_perX, _perY) = (_across / _space.Width, _down / _space.Height);
        _start = new int[_across * _down + 1];
    }

    [MethodImpl(Tuning.Hot)]
    private void FindBuckets(int firstRow, int endRow)
    {
        var (positions, buckets) = (placement.Values, _bucketOfRow);
        for (var row = firstRow; row < endRow; row++)
        {
            buckets[row] = Members.Contains(row) ? BucketOf(positions[row]) : -1;
        }
    }

    [MethodImpl(Tuning.Hot)]
    private void CountBuckets(int firstBucket, int endBucket)
    {
        var counts = _start.AsSpan(firstBucket..endBucket);
        foreach (var bucket in _bucketOfRow.AsSpan(0, Members.Table.Count))
        {
            if ((uint)(bucket - firstBucket) < (uint)counts.Length)
            {
                counts[bucket - firstBucket]++;
            }
        }
    }

    // Leaves each bucket's end in its start; filling from the back then counts it down to where it belongs.
    [MethodImpl(Tuning.Hot)]
    private int AssignStarts()
    {
        var (start, end, spare) = (_start, 0, 0);
        for (var bucket = 0; bucket < start.Length - 1; bucket++)
        {
            var count = start[bucket];
            start[bucket] = end += count;
            if (_leavesGaps)
            {
                spare += count + 2;
                end += spare >> 2;
                spare &= 3;
            }
        }

        return start[^1] = end + (_leavesGaps ? Matches.Padding : 0);
    }

    [MethodImpl(Tuning.Hot)]
    private void FillEntries(int firstBucket, int endBucket)
    {
        var start = _start.AsSpan(firstBucket..endBucket);
        var (positions, buckets, x, y, rows) = (placement.Values, _bucketOfRow, _x, _y, _rows);
        for (var row = Members.Table.Count - 1; row >= 0; row--)
        {
            if ((uint)(buckets[row] - firstBucket) < (uint)start.Length)
            {
                var entry = --start[buckets[row] - firstBucket];
                (x[entry], y[entry], rows[entry]) = (positions[row].X, positions[row].Y, row);
            }
        }
    }

    // The rows were in this order when they were arranged, so few entries have far to go.
    [MethodImpl(Tuning.Hot)]
    private void SortBucketsById(int length)
    {
        var (rows, buckets, ids) = (_rows, _bucketOfRow, Members.Table.Ids);
        for (var entry = 1; entry < length; entry++)
        {
            for (var at = entry; at > 0 && (rows[at] | rows[at - 1]) >= 0
                && (buckets[rows[at]] == buckets[rows[at - 1]] & ids[rows[at]] < ids[rows[at - 1]]); at--)
            {
                (_x[at], _x[at - 1], _y[at], _y[at - 1]) = (_x[at - 1], _x[at], _y[at - 1], _y[at]);
                (rows[at], rows[at - 1]) = (rows[at - 1], rows[at]);
            }
        }
    }
}
