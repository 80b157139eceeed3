namespace ModelDsl.CompilerServices;

/// <summary>The agents of a network, listed under the node that each is at or passed last.</summary>
public sealed class NetworkIndex(NetworkPlacement placement, Selection members)
    : SpatialIndex<NetworkPlace>(placement, members)
{
    private readonly RowLists _lists = new();
    private int _onEdges;

    internal override long Bytes => _lists.Bytes;

    /// <summary>Finds all but one row within a distance along the edges, in the order of their ids.</summary>
    public void Within(Context context, Matches found, NetworkPlace centre, double radius, int except)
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

        KeepWithin(found, finder, radius);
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

    private void KeepWithin(Matches found, PathFinder finder, double radius)
    {
        var rows = found.Rows.AsSpan(0, found.Count);
        rows.Sort();
        var (count, previous) = (0, -1);
        foreach (var row in rows)
        {
            if (row != previous && finder.ReachedDistance(placement.Values[row]) is var distance && distance <= radius
                && double.IsFinite(distance))
            {
                rows[count++] = row;
            }

            previous = row;
        }

        found.Count = count;
    }
}
