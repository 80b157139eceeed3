using System.Runtime.InteropServices;

namespace ModelDsl.CompilerServices;

/// <summary>Cuts lines into the edges of a network. A vertex within the tolerance of an earlier one becomes that one.</summary>
internal sealed class LineJoiner(Func<Vec, bool>? mayJoin)
{
    private const double Tolerance = 0.1;

    // The vertices of each square of a grid form a chain. Its links, and a vertex's node, are one more than the index.
    private readonly Dictionary<(long X, long Y), int> _squares = [];
    private readonly List<Vertex> _vertices = [];

    public void Join(IReadOnlyList<Vec[]> lines, Network network)
    {
        var routes = lines.Select(Trace).ToArray();
        for (var line = 0; line < routes.Length; line++)
        {
            var route = routes[line];
            for (int start = 0, end = 1; end < route.Length; end++)
            {
                if (VertexAt(route[end]).Uses > 1)
                {
                    var shape = new Polyline(Array.ConvertAll(route[start..(end + 1)], vertex => VertexAt(vertex).Point));
                    network.AddShapedEdge(NodeOf(route[start], network), NodeOf(route[end], network), shape, line);
                    start = end;
                }
            }
        }
    }

    private ref Vertex VertexAt(int index) => ref CollectionsMarshal.AsSpan(_vertices)[index];

    /// <summary>A line as its vertices. Its ends are counted twice, so every vertex that is used twice is a node.</summary>
    private int[] Trace(Vec[] line)
    {
        var route = new List<int>(line.Length);
        foreach (var point in line)
        {
            var vertex = mayJoin?.Invoke(point) == false ? Add(point, next: 0) : Snap(point);
            if (route.Count == 0 || route[^1] != vertex)
            {
                route.Add(vertex);
            }
        }

        if (route.Count > 1)
        {
            route.ForEach(vertex => VertexAt(vertex).Uses++);
            VertexAt(route[0]).Uses++;
            VertexAt(route[^1]).Uses++;
        }

        return [.. route];
    }

    private int Snap(Vec point)
    {
        if (!(Math.Abs(point.X) < 1e12 && Math.Abs(point.Y) < 1e12))
        {
            throw new ArgumentException($"A line has a vertex at {point}, which is not a position in metres.");
        }

        var (nearest, least) = (-1, double.PositiveInfinity);
        for (var x = SquareOf(point.X - Tolerance); x <= SquareOf(point.X + Tolerance); x++)
        {
            for (var y = SquareOf(point.Y - Tolerance); y <= SquareOf(point.Y + Tolerance); y++)
            {
                for (var link = _squares.GetValueOrDefault((x, y)); link > 0; link = VertexAt(link - 1).Next)
                {
                    var distance = (VertexAt(link - 1).Point - point).Length;
                    (nearest, least) = distance < least ? (link - 1, distance) : (nearest, least);
                }
            }
        }

        if (least <= Tolerance)
        {
            return nearest;
        }

        ref var chain = ref CollectionsMarshal.GetValueRefOrAddDefault(_squares, (SquareOf(point.X), SquareOf(point.Y)), out _);
        chain = Add(point, chain) + 1;
        return chain - 1;
    }

    private int Add(Vec point, int next)
    {
        _vertices.Add(new Vertex { Point = point, Next = next });
        return _vertices.Count - 1;
    }

    private static long SquareOf(double coordinate) => (long)Math.Floor(coordinate / (2 * Tolerance));

    private int NodeOf(int index, Network network)
    {
        ref var vertex = ref VertexAt(index);
        if (vertex.Node == 0)
        {
            vertex.Node = network.AddNode(vertex.Point) + 1;
        }

        return vertex.Node - 1;
    }

    private struct Vertex
    {
        public Vec Point;
        public int Next;
        public int Uses;
        public int Node;
    }
}
