using static System.FormattableString;

namespace ModelDsl.Compiler.Graphs;

/// <summary>Writes a diagram in the language of Graphviz.</summary>
internal static class DotWriter
{
    public static string Write(Diagram diagram) => string.Join("\n", (string[])
    [
        "digraph {",
        $"  graph [label={Quote(diagram.Title)}, labelloc=t, rankdir={diagram.Direction}];",
        .. diagram.Nodes.Select((node, index) =>
            Invariant($"  n{index} [label={Quote(node.Label)}, shape={(node.Shape == NodeShape.Oval ? "ellipse" : "box")}];")),
        .. diagram.Edges.Select(edge =>
            Invariant($"  n{edge.From} -> n{edge.To} [label={Quote(edge.Label ?? "")}{StyleOf(edge)}];")),
        "}\n",
    ]);

    private static string StyleOf(DiagramEdge edge) => edge.Style switch
    {
        EdgeStyle.DashedArrow => ", style=dashed",
        EdgeStyle.DashedLine => ", style=dashed, dir=none, constraint=false",
        _ => "",
    };

    // Graphviz expands both backslash escapes and HTML entities in a label.
    private static string Quote(string text) => "\"" + string.Concat(text.Select(character => character switch
    {
        '"' => "\\\"",
        '\\' => "\\\\",
        '&' => "&amp;",
        _ => char.IsControl(character) ? " " : character.ToString(),
    })) + "\"";
}
