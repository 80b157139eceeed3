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
    private int[] _rows = [];
    private double[] _keys = [];

    // The children of node n are 2n and 2n + 1.
    private Node[] _nodes = [];
    private Vec _centre;
    private double _limit;

    public void Begin(Vec centre, double limit, int site)
    {
        if (double.IsNaN(limit))
        {
            RuleException.Throw(site, "the radius is not a number");
        }

        Prepare();
        (_centre, _limit) = (centre, limit);
        _nearest.Clear();
        Approach(1);
    }

    public override bool MoveNext()
    {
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

    private protected override void Collect(ReadOnlySpan<int> rows)
    {
        if (_rows.Length <= rows.Length)
        {
            var capacity = 2 * rows.Length + LeafSize;
            (_rows, _keys, _nodes) = (new int[capacity], new double[capacity], new Node[4 * (capacity / LeafSize + 1)]);
        }

        rows.CopyTo(_rows);
        Build(1, 0, rows.Length);
    }

    private static double Gap(double centre, double low, double high, double around)
    {
        var direct = Math.Max(low - centre, centre - high);
        return Math.Max(0, Math.Min(direct, around - Math.Max(high - centre, centre - low)));
    }

    private void Build(int number, int first, int count)
    {
        var positions = placement.Values;
        ref var node = ref _nodes[number];
        node = new Node { First = first, Count = count, IsLeaf = count <= LeafSize, LowestRow = int.MaxValue };
        (node.Left, node.Bottom, node.Right, node.Top) = (double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        for (var i = first; i < first + count; i++)
        {
            var (x, y) = (positions[_rows[i]].X, positions[_rows[i]].Y);
            (node.Left, node.Right) = (Math.Min(node.Left, x), Math.Max(node.Right, x));
            (node.Bottom, node.Top) = (Math.Min(node.Bottom, y), Math.Max(node.Top, y));
            node.LowestRow = Math.Min(node.LowestRow, _rows[i]);
        }

        if (node.IsLeaf)
        {
            return;
        }

        // Agents on one spot are divided by row, which is the order in which they are taken.
        var (width, height) = (node.Right - node.Left, node.Top - node.Bottom);
        for (var i = first; i < first + count; i++)
        {
            _keys[i] = width + height == 0 ? _rows[i] : width >= height ? positions[_rows[i]].X : positions[_rows[i]].Y;
        }

        Array.Sort(_keys, _rows, first, count);
        Build(2 * number, first, count / 2);
        Build(2 * number + 1, first + count / 2, count - count / 2);
    }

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
            if (IsFree(_rows[i]))
            {
                Consider(placement.Space.Offset(_centre, placement.Values[_rows[i]]).Length, _rows[i], NoNode);
                continue;
            }

            _rows[i] = _rows[node.First + node.Count - 1];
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

    private struct Node
    {
        public double Left;
        public double Right;
        public double Bottom;
        public double Top;
        public int First;

        /// <summary>Those that are not yet known to be taken.</summary>
        public int Count;
        public int LowestRow;
        public bool IsLeaf;
    }
}
