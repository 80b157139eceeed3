namespace ModelDsl.CompilerServices;

/// <summary>The agents of a network, listed under the node that each is at or passed last.</summary>
public sealed partial class NetworkIndex(NetworkPlacement placement, Selection members)
    : SpatialIndex<NetworkPlace>(placement, members)
{
    private readonly RowLists _lists = new();
    private int _onEdges;

    internal override long Bytes => _lists.Bytes;

    /// <summary>Finds all but one row within a distance along the edges, in the order of their ids.</summary>
    public void Within(Context context, Matches found, NetworkPlace centre, double radius, int except) =>
        Search(context, found, centre, inner: -1, radius, except);

    /// <summary>As <see cref="PlaneIndex.NextRing"/>.</summary>
    public bool NextRing(Context context, Matches found, NetworkPlace centre, double limit, int except)
    {
        var inner = found.Searched;
        if (!(limit >= 0) || inner >= limit || Members.Table.Partition is { Errands.HasMissed: true })
        {
            return false;
        }

        // A ring ends a little past a node, so that rounding cannot part those who are equally far.
        found.Searched = Math.Min(limit, inner < 0 ? 0 : Math.Max(2 * inner, 1.001 * found.Beyond));
        Search(context, found, centre, inner, found.Searched, except);
        found.Beyond = placement.Space.FinderOf(context).DistanceBeyondReach;
        return true;
    }

    internal override void Insert(int row, NetworkPlace position)
    {
        _lists.Insert(row, position.Node);
        _onEdges += position.IsAtNode ? 0 : 1;
    }

    internal override void Remove(int row, NetworkPlace position)
    {
        _lists.Remove(row, position.Node);
        _onEdges -= position.IsAtNode ? 0 : 1;
    }

    private protected override void Rebuild()
    {
        _lists.Reset(placement.Space.Graph.NodeCount, Members.Table.Count);
        _onEdges = 0;
        for (var row = Members.Table.Count - 1; row >= 0; row--)
        {
            if (Members.Contains(row))
            {
                Insert(row, placement.Values[row]);
            }
        }
    }

    private void Between(Context context, Matches found, NetworkPlace centre, double inner, double radius, int except)
    {
        Prepare();
        found.Clear();
        if (!(radius >= 0))
        {
            return;
        }

        var (graph, finder) = (placement.Space.Graph, placement.Space.FinderOf(context));
        foreach (var node in finder.NodesWithin(centre, radius))
        {
            _lists.AppendTo(found, node, except);

            // Someone on an edge may be within reach of this end and listed under the other.
            for (var side = 0; _onEdges > 0 && side < (graph.IsDirected ? 2 : 1); side++)
            {
                foreach (var edge in side == 0 ? graph.Edges(node) : graph.EdgesInto(node))
                {
                    _lists.AppendTo(found, graph.OtherEnd(edge, node), except);
                }
            }
        }

        if (!centre.IsAtNode)
        {
            _lists.AppendTo(found, graph.From(centre.Edge), except);
            _lists.AppendTo(found, graph.To(centre.Edge), except);
        }

        KeepBetween(found, finder, inner, radius);
    }

    private void KeepBetween(Matches found, PathFinder finder, double inner, double radius)
    {
        var rows = found.Rows.AsSpan(0, found.Count);
        rows.Sort();
        var (count, previous) = (0, -1);
        foreach (var row in rows)
        {
            if (row != previous && finder.ReachedDistance(placement.Values[row]) is var distance && distance <= radius
                && distance > inner && double.IsFinite(distance))
            {
                rows[count++] = row;
            }

            previous = row;
        }

        found.Count = count;
    }
}
