namespace ModelDsl.CompilerServices;

/// <summary>
/// Finds the nearest of a growing set of fixed points, with a k-d tree of the older ones and a scan of the rest. The tree
/// is replaced, never changed, so several threads may search at once.
/// </summary>
internal sealed class NodeIndex
{
    private readonly Lock _building = new();

    // The middle of each range splits it, along its longer side.
    private volatile Split[] _tree = [];

    public int Nearest(ReadOnlySpan<Vec> points, Vec target)
    {
        var tree = _tree;
        if (IsBehind(tree, points.Length))
        {
            lock (_building)
            {
                tree = _tree = IsBehind(_tree, points.Length) ? Build(points) : _tree;
            }
        }

        var best = new Best(target);
        Search(tree, ref best, default);
        for (var node = tree.Length; node < points.Length; node++)
        {
            best.Consider(node, points[node]);
        }

        return best.Node;
    }

    private static bool IsBehind(Split[] tree, int count) => count - tree.Length > 16 + 8 * Math.Sqrt(tree.Length);

    private static Split[] Build(ReadOnlySpan<Vec> points)
    {
        var tree = new Split[points.Length];
        for (var node = 0; node < tree.Length; node++)
        {
            tree[node] = new Split(points[node], node, false);
        }

        Arrange(tree, new double[tree.Length]);
        return tree;
    }

    private static void Arrange(Span<Split> range, Span<double> keys)
    {
        if (range.Length < 2)
        {
            return;
        }

        Vec low = range[0].Point, high = low;
        foreach (var (point, _, _) in range)
        {
            low = new Vec(Math.Min(low.X, point.X), Math.Min(low.Y, point.Y));
            high = new Vec(Math.Max(high.X, point.X), Math.Max(high.Y, point.Y));
        }

        var isByX = high.X - low.X >= high.Y - low.Y;
        for (var i = 0; i < range.Length; i++)
        {
            keys[i] = isByX ? range[i].Point.X : range[i].Point.Y;
        }

        keys[..range.Length].Sort(range);
        var middle = range.Length / 2;
        range[middle].IsByX = isByX;
        Arrange(range[..middle], keys);
        Arrange(range[(middle + 1)..], keys);
    }

    /// <summary>The gap is how far the target is known to lie outside the range, along each axis.</summary>
    private static void Search(ReadOnlySpan<Split> range, ref Best best, Vec gap)
    {
        if (range.IsEmpty || Vectors.Dot(gap, gap) > best.Square)
        {
            return;
        }

        var middle = range.Length / 2;
        var (point, node, isByX) = range[middle];
        best.Consider(node, point);
        var beyond = isByX ? best.Target.X - point.X : best.Target.Y - point.Y;
        Search(beyond < 0 ? range[..middle] : range[(middle + 1)..], ref best, gap);
        gap = isByX ? gap with { X = beyond } : gap with { Y = beyond };
        Search(beyond < 0 ? range[(middle + 1)..] : range[..middle], ref best, gap);
    }

    private record struct Split(Vec Point, int Node, bool IsByX);

    private struct Best(Vec target)
    {
        public readonly Vec Target = target;
        public int Node = -1;
        public double Square = double.PositiveInfinity;

        public void Consider(int node, Vec point)
        {
            var square = Vectors.Dot(point - Target, point - Target);
            if (square < Square || (square == Square && (uint)node < (uint)Node))
            {
                (Node, Square) = (node, square);
            }
        }
    }
}
