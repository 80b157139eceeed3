namespace ModelDsl.CompilerServices;

/// <summary>The attributes of the line features that a network's edges were cut from.</summary>
public sealed class NetworkFile
{
    private readonly Network graph;
    private readonly List<int> featureOfLine = [];

    /// <param name="vertices">Those of the file. The points that projecting adds to long lines make no junctions.</param>
    internal NetworkFile(FeatureSet features, bool isDirected, HashSet<Vec> vertices)
    {
        var lines = new List<Vec[]>();
        for (var feature = 0; feature < features.Count; feature++)
        {
            lines.AddRange(features.Lines(feature));
            featureOfLine.AddRange(Enumerable.Repeat(feature, lines.Count - featureOfLine.Count));
        }

        (graph, Columns) = (Network.FromLines(lines, isDirected, vertices.Contains), features.Columns);
    }

    public IReadOnlyList<DataColumn> Columns { get; }

    internal Network Graph => graph;

    internal int FeaturesWithLines => featureOfLine.Distinct().Count();

    public int FeatureOf(int edge) => featureOfLine[graph.SourceLine(edge)];

    /// <summary>The number of nodes in each part that is joined, whichever way its edges lead.</summary>
    internal List<int> SizesOfParts()
    {
        var (sizes, isSeen, open) = (new List<int>(), new bool[graph.NodeCount], new Stack<int>());
        for (var first = 0; first < graph.NodeCount; first++)
        {
            var size = 0;
            for (open.Push(first); open.TryPop(out var node);)
            {
                if (!isSeen[node])
                {
                    (isSeen[node], size) = (true, size + 1);
                    foreach (var edge in (int[])[.. graph.Edges(node), .. graph.EdgesInto(node)])
                    {
                        open.Push(graph.OtherEnd(edge, node));
                    }
                }
            }

            sizes.Add(size);
        }

        return sizes.FindAll(size => size > 0);
    }
}
