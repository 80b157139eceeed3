using ModelDsl.Compiler.Graphs;

namespace ModelDsl.Compiler.Tests.Graphs;

public class DiagramWriterTests
{
    private static readonly Diagram Awkward = new(
        "Größe",
        [new("end"), new("a\"]; \\N <b>&lt;\n_x_", NodeShape.Oval)],
        [new(0, 1), new(1, 0, "a|b", EdgeStyle.DashedArrow), new(0, 0, "c", EdgeStyle.DashedLine)]);

    [Fact]
    public void Names_stay_text_in_dot() => Assert.Equal(
        """
        digraph {
          graph [label="Größe", labelloc=t, rankdir=LR];
          n0 [label="end", shape=box];
          n1 [label="a\"]; \\N <b>&amp;lt; _x_", shape=ellipse];
          n0 -> n1 [label=""];
          n1 -> n0 [label="a|b", style=dashed];
          n0 -> n0 [label="c", style=dashed, dir=none, constraint=false];
        }

        """,
        DotWriter.Write(Awkward));

    [Fact]
    public void Names_stay_text_in_mermaid() => Assert.Equal(
        """
        flowchart LR
          accTitle: Größe
          n0["end"]
          n1(["a#34;#93;#59; #92;N #60;b#62;#38;lt#59; #95;x#95;"])
          n0 --> n1
          n1 -.->|"a#124;b"| n0
          n0 -.-|"c"| n0

        """,
        MermaidWriter.Write(Awkward));
}
