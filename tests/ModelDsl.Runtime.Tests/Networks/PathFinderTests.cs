using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class PathFinderTests
{
    private const int Nodes = 24;
    private readonly Random _random = new(1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Paths_are_as_short_as_Floyd_and_Warshall_find_while_the_graph_changes(bool isDirected)
    {
        var network = RandomNetwork(isDirected);
        var finder = new PathFinder(network);
        for (var round = 0; round < 20; round++)
        {
            var expected = AllDistances(network, []);
            for (var pair = 0; pair < Nodes * Nodes; pair++)
            {
                var (a, b) = Math.DivRem(pair, Nodes);
                var path = finder.Path(a, b).ToArray();
                var length = path.Zip(path.Skip(1), (from, to) => network.Length(network.EdgeBetween(from, to))).Sum();
                Assert.Equal(expected[a, b], path.Length > 0 ? length : double.PositiveInfinity);
                Assert.True(path.Length == 0 || (path[0], path[^1]) == (a, b));
            }

            var edge = _random.Next(network.EdgeCount);
            network.Disconnect(network.From(edge), network.To(edge));
            network.Connect(_random.Next(Nodes), round % 4 == 0 ? network.AddNode(default) : _random.Next(Nodes), 2, 0);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Distances_moves_and_radii_between_any_places_agree_with_Floyd_and_Warshall(bool isDirected)
    {
        for (var trial = 0; trial < 300; trial++)
        {
            var network = RandomNetwork(isDirected);
            var finder = new PathFinder(network);
            var (from, to, step) = (RandomPlace(network), RandomPlace(network), _random.Next(40) / 4.0);
            var reached = finder.Advance(from, to, step, out var hasPath);
            var expected = AllDistances(network, [from, to, reached]);
            var whole = expected[Nodes, Nodes + 1];
            Assert.Equal((whole, double.IsFinite(whole)), (finder.Distance(from, to), hasPath));

            var gone = hasPath ? Math.Min(step, whole) : 0;
            Assert.Equal((gone, whole - gone), (expected[Nodes, Nodes + 2], expected[Nodes + 2, Nodes + 1]));
            Assert.True(reached.IsAtNode
                || reached.Node == network.From(reached.Edge) || reached.Node == network.To(reached.Edge));

            var within = finder.NodesWithin(from, step).ToArray();
            Assert.Equal(Enumerable.Range(0, Nodes).Where(node => expected[Nodes, node] <= step), within.Order());
            var distances = within.Select(node => finder.ReachedDistance(NetworkPlace.At(node)));
            Assert.Equal(within.Select(node => expected[Nodes, node]).Order(), distances);
            Assert.Equal(whole <= step ? whole : double.PositiveInfinity, finder.ReachedDistance(to));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    [InlineData(100_000)]
    public void Ties_are_settled_alike_whatever_was_asked_before(int capacity)
    {
        var network = Lattice(7);
        var seasoned = new PathFinder(network, capacity);
        for (var trial = 0; trial < 1000; trial++)
        {
            var (from, to) = (RandomPlace(network), RandomPlace(network));
            Assert.Equal(new PathFinder(network).Advance(from, to, 3.25, out _), seasoned.Advance(from, to, 3.25, out _));
            Assert.Equal(new PathFinder(network).Path(to.Node, from.Node), seasoned.Path(to.Node, from.Node));
        }
    }

    [Fact]
    public void Small_steps_arrive_on_time_and_allocate_nothing()
    {
        var network = Lattice(5);
        var (finder, goal) = (new PathFinder(network), NetworkPlace.At(network.NearestNode(new Vec(4, 4))));
        var steps = 0;
        RuleAssert.SettlesWithoutAllocating(() =>
        {
            steps = 0;
            for (var place = NetworkPlace.At(0); place != goal && steps < 100; steps++)
            {
                place = finder.Advance(place, goal, 0.1, out _);
            }
        });
        Assert.Equal(80, steps);
    }

    [Fact]
    public void A_traveller_leaves_an_edge_that_was_removed_under_it_and_cannot_return()
    {
        var network = Network.FromLines([[new(0, 0), new(10, 0)]]);
        var finder = new PathFinder(network);
        var halfway = finder.Advance(NetworkPlace.At(0), NetworkPlace.At(1), 5, out _);
        network.Disconnect(0, 1);
        var end = finder.Advance(halfway, NetworkPlace.At(1), double.PositiveInfinity, out _);
        Assert.Equal(NetworkPlace.At(1), end);
        Assert.Equal((end, false), (finder.Advance(end, NetworkPlace.At(0), 5, out var hasPath), hasPath));
    }

    private static Network Lattice(int side)
    {
        var range = Enumerable.Range(0, side).ToArray();
        var rows = range.Select(y => Array.ConvertAll(range, x => new Vec(x, y)));
        return Network.FromLines([.. rows, .. range.Select(x => Array.ConvertAll(range, y => new Vec(x, y)))]);
    }

    /// <summary>Floyd and Warshall's method, with the places as further nodes that cut their edges.</summary>
    private static double[,] AllDistances(Network network, NetworkPlace[] places)
    {
        var count = network.NodeCount + places.Length;
        var distances = new double[count, count];
        for (var pair = 0; pair < count * count; pair++)
        {
            distances[pair / count, pair % count] = pair / count == pair % count ? 0 : double.PositiveInfinity;
        }

        var cuts = places.Select((place, i) => (Place: place, Node: network.NodeCount + i)).ToArray();
        foreach (var (place, node) in cuts.Where(cut => cut.Place.IsAtNode))
        {
            distances[node, place.Node] = distances[place.Node, node] = 0;
        }

        foreach (var edge in Enumerable.Range(0, network.EdgeCount).Where(edge => !network.IsRemoved(edge)))
        {
            var inner = cuts.Where(cut => cut.Place.Edge == edge).Select(cut => (cut.Node, cut.Place.Offset));
            (int Node, double Offset)[] stops = [(network.From(edge), 0), .. inner, (network.To(edge), network.Length(edge))];
            foreach (var (a, b) in stops.SelectMany(a => stops.Select(b => (a, b))))
            {
                var isBackward = b.Offset < a.Offset || (network.Length(edge) == 0 && a.Node != stops[0].Node);
                if (!(network.IsDirected && isBackward))
                {
                    distances[a.Node, b.Node] = Math.Min(distances[a.Node, b.Node], Math.Abs(b.Offset - a.Offset));
                }
            }
        }

        for (var triple = 0; triple < count * count * count; triple++)
        {
            var (via, a, b) = (triple / count / count, triple / count % count, triple % count);
            distances[a, b] = Math.Min(distances[a, b], distances[a, via] + distances[via, b]);
        }

        return distances;
    }

    // Lengths are whole and offsets are quarters, so sums are exact and ties are common. Loops and parallel edges occur.
    private Network RandomNetwork(bool isDirected)
    {
        var network = new Network(isDirected);
        var used = _random.Next(4) == 0 ? 3 : Nodes;
        while (network.NodeCount < Nodes)
        {
            network.AddNode(default);
        }

        while (network.EdgeCount < (isDirected ? 2.5 : 1.4) * used)
        {
            network.Connect(_random.Next(used), _random.Next(used), network.EdgeCount == 0 ? 9 : _random.Next(6), 0);
        }

        return network;
    }

    private NetworkPlace RandomPlace(Network network)
    {
        var edge = _random.Next(network.EdgeCount);
        var quarters = _random.Next((int)(4 * network.Length(edge)));
        return quarters == 0 || _random.Next(4) == 0
            ? NetworkPlace.At(network.To(edge))
            : NetworkPlace.Along(edge, quarters / 4.0, network.From(edge));
    }
}
