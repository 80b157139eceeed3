namespace ModelDsl.CompilerServices;

/// <summary>The attributes of the line features that a network's edges were cut from.</summary>
public sealed class NetworkFile
{
    private readonly Network graph;
    private readonly List<int> featureOfLine = [];

    internal NetworkFile(FeatureSet features, bool isDirected)
    {
        var lines = new List<Vec[]>();
        for (var feature = 0; feature < features.Count; feature++)
        {
            lines.AddRange(features.Lines(feature));
            featureOfLine.AddRange(Enumerable.Repeat(feature, lines.Count - featureOfLine.Count));
        }

        (graph, Columns) = (Network.FromLines(lines, isDirected), features.Columns);
    }

    public IReadOnlyList<DataColumn> Columns { get; }

    internal Network Graph => graph;

    internal int FeaturesWithLines => featureOfLine.Distinct().Count();

    public int FeatureOf(int edge) => featureOfLine[graph.SourceLine(edge)];
}
