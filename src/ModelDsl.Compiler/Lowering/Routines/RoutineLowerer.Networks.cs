using ModelDsl.Compiler.Semantics;
using Op = ModelDsl.Compiler.Semantics.Intrinsic;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class RoutineLowerer
{
    private Code NetworkIntrinsic(BoundIntrinsic call, LayerSymbol layer)
    {
        var (space, graph) = (Layout[layer], Layout[layer].Dot("Graph"));
        if (call.Operation == Op.EdgeOf)
        {
            var agent = ((EntityType)call.Arguments[0].Type).Symbol;
            return Locate(new Place(call.Arguments[0], agent.AllBodies.First(body => body.Layer == layer))).Value.Dot("Edge");
        }

        var arguments = RowsOrValues(call);
        switch (call.Operation)
        {
            case Op.AddNode:
                Do(space.Call("AddNode", arguments.Length == 0 ? Code.Default("Vec") : arguments[0], Site(call)));
                return Performed(Bear(layer.Nodes!, [], []), call);
            case Op.Connect:
                // Connecting two nodes again gives the edge that they have.
                var edge = Variable("edge", "int", graph.Call("EdgeBetween", arguments[0], arguments[1]));
                If(edge.Is("<", 0), () =>
                {
                    var length = arguments.Length > 2 ? arguments[2] : Code.Null;
                    Do(space.Call("Connect", arguments[0], arguments[1], length, Site(call)));
                    Assign(edge, Bear(layer.Edges!, [], []));
                });
                return Performed(Settled(edge), call);
            case Op.Disconnect:
                Do(graph.Call("Disconnect", arguments));
                return 0;
            case Op.RandomNode:
                var node = Declare("node", space.Call("RandomNode", Rng.ByRef()));
                AbsentIf(node.Is("<", 0), call, $"{layer.Name} has no nodes yet");
                return node;
            case Op.Path:
                var path = Declare("path", space.Call("Path", [Context, .. arguments]));
                AbsentIf(path.Dot("Count").Is("==", 0), call, "there is no path between these nodes");
                return path;
            case Op.EdgeBetween:
                return graph.Call("EdgeBetween", arguments);
            default:
                return graph.Call(call.Operation.ToString().Substring("Edge".Length), arguments);
        }
    }
}
