using ModelDsl.Compiler.Graphs;
using ModelDsl.Compiler.Tests.Semantics.Checks;

namespace ModelDsl.Compiler.Tests.Graphs;

public class ModelGraphsTests
{
    [Fact]
    public void The_level_graphs_show_what_is_declared()
    {
        var model = Marked.Compile("""
            level Road every 1 perceives Radio, Road influences Highway
            level Radio every 1
            level Highway every 5 perceives Road
            hierarchy { Road complements Radio; Road within Highway by Form }
            layer Lanes in Road; layer Corridor in Highway
            agent Truck on Lanes; agent Platoon on Corridor
            aggregation Form into Platoon { take t: Truck[2..3] }
            """).Model;

        Assert.Equal(["Road", "Radio", "Highway"], ModelGraphs.Hierarchy(model).Nodes.Select(node => node.Label));
        Assert.Equal(["Road (complements) Radio", "Road (within, by Form) Highway"], Edges(ModelGraphs.Hierarchy(model)));
        Assert.Equal(["Highway (perceives) Road", "Road (perceives) Radio"], Edges(ModelGraphs.Perception(model)));
        Assert.Equal(["Road (influences) Highway"], Edges(ModelGraphs.Influence(model)));
    }

    [Fact]
    public void A_model_without_levels_has_one() =>
        Assert.Equal("Test", Assert.Single(ModelGraphs.Hierarchy(Marked.Compile("").Model).Nodes).Label);

    [Fact]
    public void The_event_graph_follows_functions_recurrence_and_inheritance()
    {
        var model = Marked.Compile("""
            fn serve() { schedule Departure }
            event Arrival every 2 { serve(); serve() }
            event Rush extends Arrival { cancel Timeout }
            event Departure { serve() }
            event Timeout
            agent Clerk { on tick { schedule Timeout }; on every 2 { }; action call() { schedule Rush } }
            scenario Day { init { schedule Arrival } }
            """).Model;

        Assert.Equal(
            [
                "Arrival () Departure", "Arrival (recurs) Arrival", "Clerk: action call () Rush", "Clerk: on tick () Timeout",
                "Day: init () Arrival", "Departure () Departure", "Rush () Departure", "Rush (cancels) Timeout",
                "Rush (recurs) Rush",
            ],
            Edges(ModelGraphs.Events(model)));
        Assert.Equal(7, ModelGraphs.Events(model).Nodes.Count);
    }

    private static IEnumerable<string> Edges(Diagram diagram) => diagram.Edges
        .Select(edge => $"{diagram.Nodes[edge.From].Label} ({edge.Label}) {diagram.Nodes[edge.To].Label}")
        .Order(StringComparer.Ordinal);
}
