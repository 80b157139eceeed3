using System.Runtime.CompilerServices;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Features;

internal interface IBoxSearch
{
    /// <summary>The squared distance beyond which nothing is wanted. It may shrink as the search goes on.</summary>
    double Limit { get; }

    void Visit(int item);
}

/// <summary>A fixed tree of bounding boxes. Unlike NetTopologySuite's trees, it is searched without allocating.</summary>
internal sealed class BoxTree
{
    private const int LeafSize = 6;
    private readonly int[] items;

    // Node n has the children 2n and 2n + 1, which halve its range of items.
    private readonly Box[] nodes;

    public BoxTree(IEnumerable<int> items, Func<int, Box> boundsOf)
    {
        this.items = [.. items];
        var leaves = System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(this.items.Length / LeafSize + 1));
        nodes = new Box[2 * leaves];
        Build(1, this.items, new double[this.items.Length], boundsOf);
    }

    public Box Bounds => nodes[1];

    /// <summary>Visits at least every item whose box is within the search's limit of the point, near ones first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Search<T>(Vec p, ref T search)
        where T : struct, IBoxSearch
    {
        if (nodes[1].DistanceSquared(p) <= search.Limit)
        {
            Search(1, 0, items.Length, p, ref search);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search<T>(int node, int start, int count, Vec p, ref T search)
        where T : struct, IBoxSearch
    {
        if (count <= LeafSize)
        {
            foreach (var item in items.AsSpan(start, count))
            {
                search.Visit(item);
            }

            return;
        }

        var half = count / 2;
        var near = (Node: 2 * node, Start: start, Count: half, Gap: nodes[2 * node].DistanceSquared(p));
        var far = (Node: 2 * node + 1, Start: start + half, Count: count - half, Gap: nodes[2 * node + 1].DistanceSquared(p));
        if (far.Gap < near.Gap)
        {
            (near, far) = (far, near);
        }

        if (near.Gap <= search.Limit)
        {
            Search(near.Node, near.Start, near.Count, p, ref search);
        }

        if (far.Gap <= search.Limit)
        {
            Search(far.Node, far.Start, far.Count, p, ref search);
        }
    }

    private void Build(int node, Span<int> range, Span<double> keys, Func<int, Box> boundsOf)
    {
        var box = Box.Empty;
        foreach (var item in range)
        {
            box = box.With(boundsOf(item));
        }

        // A little slack, so that rounding never hides an item that lies exactly at the limit.
        nodes[node] = new(box.MinX - 1e-6, box.MinY - 1e-6, box.MaxX + 1e-6, box.MaxY + 1e-6);
        if (range.Length <= LeafSize)
        {
            return;
        }

        for (var i = 0; i < range.Length; i++)
        {
            var centre = boundsOf(range[i]).Centre;
            keys[i] = box.Width > box.Height ? centre.X : centre.Y;
        }

        keys.Sort(range);
        var half = range.Length / 2;
        Build(2 * node, range[..half], keys[..half], boundsOf);
        Build(2 * node + 1, range[half..], keys[half..], boundsOf);
    }
}
