using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class NetworkTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Edges_and_neighbours_follow_every_change(bool isDirected)
    {
        var (random, network) = (new Random(1), new Network(isDirected));
        var nodes = Enumerable.Range(0, 7).Select(_ => network.AddNode(default)).ToArray();
        var edges = new List<(int Number, int A, int B, int Length)>();
        bool Leads(int from, int to, int a, int b) => (from, to) == (a, b) || (!isDirected && (to, from) == (a, b));
        for (var step = 0; step < 1500; step++)
        {
            var (a, b, length) = (random.Next(7), random.Next(7), random.Next(3));
            if (random.Next(5) < 2)
            {
                edges.Add((network.EdgeCount, a, b, length));
                Assert.Equal(edges[^1].Number, network.Connect(a, b, length, 0));
            }
            else
            {
                var shortest = edges.Where(e => Leads(e.A, e.B, a, b))
                    .OrderBy(e => e.Length).Select(e => e.Number).FirstOrDefault(-1);
                Assert.Equal(shortest, network.Disconnect(a, b));
                Assert.True(edges.RemoveAll(e => e.Number == shortest) == 0 || network.IsRemoved(shortest));
            }

            foreach (var node in new[] { a, b })
            {
                var leaving = edges.Where(e => e.A == node || (!isDirected && e.B == node));
                Assert.Equal(leaving.Select(e => e.Number), network.Edges(node).ToArray());
                var neighbours = nodes.Where(other => other != node && edges.Exists(e => Leads(e.A, e.B, node, other)));
                Assert.Equal(neighbours, network.Neighbours(node).ToArray().Order());
            }
        }
    }

    [Fact]
    public void Neighbours_come_in_order_of_connection()
    {
        var network = new Network();
        var nodes = Enumerable.Range(0, 4).Select(_ => network.AddNode(default)).ToArray();
        network.Connect(nodes[0], nodes[3], 1, 0);
        network.Connect(nodes[1], nodes[0], 1, 0);
        network.Connect(nodes[0], nodes[2], 1, 0);
        Assert.Equal([3, 1, 2], network.Neighbours(0).ToArray());
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_bad_length_stops_the_rule(double length)
    {
        var network = new Network();
        var (a, b) = (network.AddNode(default), network.AddNode(default));
        RuleAssert.Stops("length of 0 or more", () => network.Connect(a, b, length, RuleAssert.Site));
    }

    [Theory]
    [InlineData(30, 30)]
    [InlineData(1, 5000)]
    [InlineData(100_000, 100)]
    public void The_nearest_node_is_the_one_a_scan_finds_while_nodes_are_added(int width, int height)
    {
        var (random, network) = (new Random(width), new Network());
        Assert.Equal(-1, network.NearestNode(default));
        for (var i = 0; i < 1200; i++)
        {
            network.AddNode(new Vec(random.Next(width), random.Next(height)));
            var point = new Vec(random.Next(-width, 2 * width), random.Next(-height, 2 * height));
            var expected = Enumerable.Range(0, network.NodeCount).MinBy(node => (network.Position(node) - point).Length);
            Assert.Equal(expected, network.NearestNode(point));
        }
    }

    [Fact]
    public void Lines_join_at_shared_vertices_but_not_where_they_only_cross()
    {
        var network = Network.FromLines(
        [
            [new(0, 0), new(100, 0), new(200, 0), new(200, 0), new(200, 50)],
            [new(100, -30), new(99.97, -0.02), new(100, 40)],
            [new(50, -10), new(50, 10)],
            [new(200, 0), new(200, 0.01)],
            [],
            [new(200, 50.5), new(200, 60.5)],
        ]);
        var edges = Enumerable.Range(0, network.EdgeCount).Select(e => (network.SourceLine(e), network.Length(e)));
        Assert.Equal([(0, 100), (0, 150), (1, 30), (1, 40), (2, 20), (5, 10)], edges);
        Assert.Equal(9, network.NodeCount);
        Assert.Equal(4, network.Neighbours(network.NearestNode(new Vec(100, 0))).Length);
        Assert.Equal([new(100, 0), new(200, 0), new Vec(200, 50)], network.Shape(1).ToArray());
    }

    [Fact]
    public void A_place_lies_on_the_true_shape_of_its_edge()
    {
        var ring = Network.FromLines([[new(0, 0), new(10, 0), new(10, 10), new(0, 10), new(0, 0)]]);
        Assert.Equal((1, 1), (ring.NodeCount, ring.EdgeCount));
        var positions = new[] { 5.0, 10, 15, 35, 40 }.Select(offset => ring.Position(NetworkPlace.Along(0, offset, 0)));
        Assert.Equal([new(5, 0), new(10, 0), new(10, 5), new(0, 5), new(0, 0)], positions);

        var slowRoad = ring.Connect(0, ring.AddNode(new Vec(-8, 0)), 100, 0);
        Assert.Equal(new Vec(-2, 0), ring.Position(NetworkPlace.Along(slowRoad, 25, 0)));
    }

    [Fact]
    public void The_hash_covers_removed_edges()
    {
        var network = Network.FromLines([[new(0, 0), new(1, 0)]]);
        var before = StateHasherTests.HashOf(network);
        network.Disconnect(1, 0);
        Assert.NotEqual(before, StateHasherTests.HashOf(network));
    }
}
