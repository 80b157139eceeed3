using System.Numerics;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Candidates on a plane, nearest first and of equals the lowest id. Agents that merge stand close together, where the
/// even lattice of a <see cref="PlaneIndex"/> would hold them all in one bucket, so this is a k-d tree.
/// </summary>
public sealed class Crowd(Selection members, PlanePlacement placement) : Candidates(members)
{
    private const int LeafSize = 8;
    private const long NoNode = 0;

    // Nodes and agents by their least distance, then their lowest row.
    private readonly Ranking _nearest = new();
    private Entry[] _entries = [];

    // The children of node n are 2n and 2n + 1.
    private Node[] _nodes = [];
    private Rings? _rings;
    private Vec _centre;
    private double _limit;

    private enum Axis
    {
        X,
        Y,
        Row,
    }

    public void Begin(Vec centre, double limit, int site)
    {
        if (double.IsNaN(limit))
        {
            RuleException.Throw(site, "the radius is not a number");
        }

        if (_rings is not null)
        {
            _rings.Begin(centre, limit);
            return;
        }

        Prepare();
        (_centre, _limit) = (centre, limit);
        _nearest.Clear();
        Approach(placement.Space.Wraps ? 1 : SmallestNodeInReach());
    }

    public override bool MoveNext()
    {
        if (_rings is not null && _rings.TryTake(out var found))
        {
            (Row, Distance) = ((int)found.Item, found.Score);
            return true;
        }

        while (_nearest.TryTake(out var next))
        {
            var node = (int)next.Item;
            if (next.Item == NoNode)
            {
                (Row, Distance) = ((int)next.Tie, next.Score);
                return true;
            }

            if (_nodes[node].IsLeaf)
            {
                Open(node);
            }
            else
            {
                Approach(2 * node);
                Approach(2 * node + 1);
            }
        }

        return false;
    }

    internal override void Spread() => _rings = new Rings(Members, placement, IsFree);

    private protected override void Collect(ReadOnlySpan<int> rows)
    {
        if (_entries.Length <= rows.Length)
        {
            var capacity = rows.Length + rows.Length / 4 + LeafSize;
            _entries = new Entry[capacity];
            _nodes = new Node[2 * BitOperations.RoundUpToPowerOf2((uint)capacity / LeafSize + 1)];
        }

        for (var i = 0; i < rows.Length; i++)
        {
            _entries[i] = new Entry(placement.Values[rows[i]].X, placement.Values[rows[i]].Y, rows[i]);
        }

        Build(1, 0, rows.Length);
    }

    private static double Gap(double centre, double low, double high, double around)
    {
        var direct = double.MaxNative(low - centre, centre - high);
        return double.MaxNative(0, double.MinNative(direct, around - double.MaxNative(high - centre, centre - low)));
    }

    /// <summary>Hoare's selection: puts the lower half before the upper one, in linear time and otherwise in any order.</summary>
    private static void Halve(Span<Entry> entries, Axis axis)
    {
        var (low, high, middle) = (0, entries.Length - 1, entries.Length / 2);
        while (low < high)
        {
            var pivot = entries[low + (int)(Rng.Mix((ulong)(low + high)) % (ulong)(high - low + 1))].Along(axis);
            var (up, down) = (low, high);
            while (up <= down)
            {
                while (entries[up].Along(axis) < pivot)
                {
                    up++;
                }

                while (entries[down].Along(axis) > pivot)
                {
                    down--;
                }

                if (up <= down)
                {
                    (entries[up], entries[down]) = (entries[down], entries[up]);
                    (up, down) = (up + 1, down - 1);
                }
            }

            (low, high) = (down < middle ? up : low, middle < up ? down : high);
        }
    }

    private void Build(int number, int first, int count)
    {
        var entries = _entries.AsSpan(first, count);
        var (left, bottom, right, top) = (double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        var lowestRow = int.MaxValue;
        foreach (var (x, y, row) in entries)
        {
            (left, right) = (double.MinNative(left, x), double.MaxNative(right, x));
            (bottom, top) = (double.MinNative(bottom, y), double.MaxNative(top, y));
            lowestRow = Math.Min(lowestRow, row);
        }

        _nodes[number] = new Node(left, right, bottom, top, first, lowestRow, IsLeaf: count <= LeafSize) { Count = count };
        if (count > LeafSize)
        {
            // Agents on one spot are divided by row, which is the order in which they are taken.
            var (width, height) = (right - left, top - bottom);
            Halve(entries, width + height == 0 ? Axis.Row : width >= height ? Axis.X : Axis.Y);
            Build(2 * number, first, count / 2);
            Build(2 * number + 1, first + count / 2, count - count / 2);
        }
    }

    // The way down from the root is what grows with the crowd, so it goes without the ranking for as long as it does not fork.
    private int SmallestNodeInReach()
    {
        var number = 1;
        while (!_nodes[number].IsLeaf)
        {
            var (lower, upper) = (IsInReach(_nodes[2 * number]), IsInReach(_nodes[2 * number + 1]));
            if (lower == upper)
            {
                break;
            }

            number = 2 * number + (upper ? 1 : 0);
        }

        return number;
    }

    private bool IsInReach(in Node node) =>
        node.Left - _centre.X <= _limit & _centre.X - node.Right <= _limit
        & node.Bottom - _centre.Y <= _limit & _centre.Y - node.Top <= _limit;

    private void Approach(int number)
    {
        ref var node = ref _nodes[number];
        if (node.Count == 0)
        {
            return;
        }

        Visits++;
        var space = placement.Space;
        var x = Gap(_centre.X, node.Left, node.Right, space.Wraps ? space.Width : double.PositiveInfinity);
        var y = Gap(_centre.Y, node.Bottom, node.Top, space.Wraps ? space.Height : double.PositiveInfinity);
        Consider(new Vec(x, y).Length, node.LowestRow, number);
    }

    private void Open(int leaf)
    {
        ref var node = ref _nodes[leaf];
        for (var i = node.First + node.Count - 1; i >= node.First; i--)
        {
            Visits++;
            var (x, y, row) = _entries[i];
            if (IsFree(row))
            {
                Consider(placement.Space.Offset(_centre, new Vec(x, y)).Length, row, NoNode);
                continue;
            }

            _entries[i] = _entries[node.First + node.Count - 1];
            for (var above = leaf; above > 0; above /= 2)
            {
                _nodes[above].Count--;
            }
        }
    }

    private void Consider(double distance, int row, long node)
    {
        if (distance <= _limit)
        {
            _nearest.Add(distance, row, node);
        }
    }

    private readonly record struct Entry(double X, double Y, int Row)
    {
        public double Along(Axis axis) => axis == Axis.X ? X : axis == Axis.Y ? Y : Row;
    }

    private record struct Node(double Left, double Right, double Bottom, double Top, int First, int LowestRow, bool IsLeaf)
    {
        /// <summary>Those that are not yet known to be taken.</summary>
        public int Count { get; set; }
    }
}
