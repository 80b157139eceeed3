namespace ModelDsl.Compiler.Graphs;

internal enum NodeShape
{
    /// <summary>A level, or a rule, action or <c>init</c>.</summary>
    Box,

    /// <summary>An event.</summary>
    Oval,
}

internal enum EdgeStyle
{
    Arrow,

    /// <summary>A cancellation.</summary>
    DashedArrow,

    /// <summary>A complementarity, which has no direction.</summary>
    DashedLine,
}

internal sealed record DiagramNode(string Label, NodeShape Shape = NodeShape.Box);

/// <summary>The ends are indexes of nodes.</summary>
internal sealed record DiagramEdge(int From, int To, string? Label = null, EdgeStyle Style = EdgeStyle.Arrow);

/// <summary>A graph to draw. Its texts may hold anything: the writers escape them.</summary>
/// <param name="PointsUp">Arrows run upwards, so that coarser levels stand higher; otherwise from left to right.</param>
internal sealed record Diagram(
    string Title, IReadOnlyList<DiagramNode> Nodes, IReadOnlyList<DiagramEdge> Edges, bool PointsUp = false)
{
    /// <summary>DOT and Mermaid spell it alike.</summary>
    public string Direction => PointsUp ? "BT" : "LR";
}
