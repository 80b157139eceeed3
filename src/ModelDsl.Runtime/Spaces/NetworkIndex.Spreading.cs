using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

// Where the agents are split among workers. A search travels between processes as a point and a radius, so its place is packed
// into a vector.
public sealed partial class NetworkIndex
{
    private Network Graph => placement.Space.Graph;

    internal override void Near(Matches found, Vec centre, double radius, int site) =>
        Between(Members.Table.Engine.Main, found, Unpack(centre), inner: -1, radius, except: -1);

    internal override Home NewRuler() => new(placement);

    internal override int BucketAt(int row) => 0;

    // Someone within reach is listed under a node that is, or under one of its neighbours.
    internal override (double Along, double Reach) Extent(Home ruler, Vec centre, double radius)
    {
        var (place, low, high) = (Unpack(centre), double.MaxValue, double.MinValue);
        void Include(int node)
        {
            var along = ruler.Along(Graph.Position(node));
            (low, high) = (Math.Min(low, along), Math.Max(high, along));
        }

        Include(place.Node);
        Include(place.IsAtNode ? place.Node : Graph.OtherEnd(place.Edge, place.Node));
        foreach (var node in placement.Space.FinderOf(Access.ContextOf(Members.Table.Engine)).NodesWithin(place, radius))
        {
            Include(node);
            for (var side = 0; side < (Graph.IsDirected ? 2 : 1); side++)
            {
                foreach (var edge in side == 0 ? Graph.Edges(node) : Graph.EdgesInto(node))
                {
                    Include(Graph.OtherEnd(edge, node));
                }
            }
        }

        return ((low + high) / 2, ruler.Padded((high - low) / 2));
    }

    private void Search(Context context, Matches found, NetworkPlace centre, double inner, double radius, int except)
    {
        if (Members.Table.Partition is not null)
        {
            Members.Table.Gather(this, Pack(centre), radius, site: 0);
        }

        Between(context, found, centre, inner, radius, except);
        Members.Table.SortFound(this, found);
    }

    private Vec Pack(NetworkPlace place) => place.IsAtNode
        ? new Vec(place.Node, 0)
        : new Vec(~(2L * place.Edge + (place.Node == Graph.From(place.Edge) ? 0 : 1)), place.Offset);

    private NetworkPlace Unpack(Vec packed)
    {
        var (edge, end) = Math.DivRem(~(long)packed.X, 2);
        return packed.X >= 0
            ? NetworkPlace.At((int)packed.X)
            : NetworkPlace.Along((int)edge, packed.Y, end == 0 ? Graph.From((int)edge) : Graph.To((int)edge));
    }
}
