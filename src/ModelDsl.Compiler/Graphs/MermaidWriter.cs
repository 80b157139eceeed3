using static System.FormattableString;

namespace ModelDsl.Compiler.Graphs;

/// <summary>Writes a diagram as a Mermaid flowchart.</summary>
internal static class MermaidWriter
{
    // Nodes are numbered, because a name such as "end" is a keyword.
    public static string Write(Diagram diagram) => string.Join("\n", (string[])
    [
        $"flowchart {diagram.Direction}",
        $"  accTitle: {Escape(diagram.Title)}",
        .. diagram.Nodes.Select((node, index) => node.Shape == NodeShape.Oval
            ? Invariant($"  n{index}([\"{Escape(node.Label)}\"])")
            : Invariant($"  n{index}[\"{Escape(node.Label)}\"]")),
        .. diagram.Edges.Select(edge =>
            Invariant($"  n{edge.From} {ArrowOf(edge)}{(edge.Label is null ? "" : $"|\"{Escape(edge.Label)}\"|")} n{edge.To}")),
        "",
    ]);

    private static string ArrowOf(DiagramEdge edge) => edge.Style switch
    {
        EdgeStyle.DashedArrow => "-.->",
        EdgeStyle.DashedLine => "-.-",
        _ => "-->",
    };

    // Labels are read as HTML and as Markdown, so all other punctuation becomes an entity code.
    private static string Escape(string text) => string.Concat(text.Select(character => character switch
    {
        _ when char.IsControl(character) || char.IsWhiteSpace(character) => " ",
        > '\x7f' or '.' or ',' or ':' or '-' => character.ToString(),
        _ => char.IsLetterOrDigit(character) ? character.ToString() : Invariant($"#{(int)character};"),
    }));
}
