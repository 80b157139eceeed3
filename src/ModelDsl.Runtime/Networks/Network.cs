using System.Runtime.InteropServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// The graph of a <c>network</c> layer. Nodes and edges are numbered from 0 as they are made, and no number is used again.
/// Two nodes may have several edges, and an edge may return to its node, as roads do. Several threads may read at once.
/// </summary>
public sealed class Network : IHashable
{
    private readonly List<Vec> _positions = [];
    private readonly List<Link> _links = [];
    private readonly Adjacency _leaving = new();
    private readonly Adjacency _arriving;
    private readonly Adjacency _neighbours = new();
    private readonly NodeIndex _index = new();

    public Network(bool isDirected = false)
    {
        IsDirected = isDirected;
        _arriving = isDirected ? new Adjacency() : _leaving;
    }

    public bool IsDirected { get; }

    public int NodeCount => _positions.Count;

    /// <summary>Includes the removed ones.</summary>
    public int EdgeCount => _links.Count;

    /// <summary>Changes whenever the graph does.</summary>
    public long Version { get; private set; }

    /// <summary>Each removed edge, with the number of edges that had been made by then.</summary>
    internal List<(int Edge, int EdgesThen)> Removals { get; } = [];

    /// <summary>
    /// Makes a node at each end of a line and wherever lines share a vertex, to within 0.1 m.
    /// Lines that cross without a vertex do not join, like a bridge. A line of no length is left out.
    /// </summary>
    /// <param name="mayJoin">False for a point that only gives a line its shape.</param>
    internal static Network FromLines(IReadOnlyList<Vec[]> lines, bool isDirected = false, Func<Vec, bool>? mayJoin = null)
    {
        var network = new Network(isDirected);
        new LineJoiner(mayJoin).Join(lines, network);
        return network;
    }

    public int AddNode(Vec position)
    {
        _positions.Add(position);
        _leaving.AddNode();
        _neighbours.AddNode();
        if (IsDirected)
        {
            _arriving.AddNode();
        }

        Version++;
        return NodeCount - 1;
    }

    /// <summary>Makes a new, straight edge, even if the nodes have one already.</summary>
    public int Connect(int a, int b, double length, int site)
    {
        if (!(length >= 0 && length <= double.MaxValue))
        {
            ValueFault.OfReals(site, "an edge needs a finite length of 0 or more, but got {0}", length);
        }

        CollectionItems.RequireRoom(EdgeCount, site);
        return AddLink(new Link(a, b, length, null, -1));
    }

    /// <summary>Removes and returns what <see cref="EdgeBetween"/> gives. The edge keeps its ends and its shape.</summary>
    public int Disconnect(int a, int b)
    {
        var edge = EdgeBetween(a, b);
        if (edge < 0)
        {
            return edge;
        }

        LinkOf(edge).IsRemoved = true;
        Removals.Add((edge, EdgeCount));
        _leaving.Remove(a, edge);
        _arriving.Remove(b, edge);
        if (EdgeBetween(a, b) < 0)
        {
            _neighbours.Remove(a, b);
            if (!IsDirected)
            {
                _neighbours.Remove(b, a);
            }
        }

        Version++;
        return edge;
    }

    /// <summary>The shortest edge that leads from one node to the other, the oldest on ties; or -1.</summary>
    public int EdgeBetween(int a, int b)
    {
        // Searching from the end with fewer edges keeps hubs cheap.
        var (edges, near, far) = _leaving[a].Length <= _arriving[b].Length ? (_leaving, a, b) : (_arriving, b, a);
        var best = -1;
        foreach (var edge in edges[near])
        {
            if (OtherEnd(edge, near) == far && (best < 0 || Length(edge) < Length(best)))
            {
                best = edge;
            }
        }

        return best;
    }

    public int From(int edge) => LinkOf(edge).From;

    public int To(int edge) => LinkOf(edge).To;

    public int OtherEnd(int edge, int node) => From(edge) ^ To(edge) ^ node;

    public double Length(int edge) => LinkOf(edge).Length;

    public bool IsRemoved(int edge) => LinkOf(edge).IsRemoved;

    /// <summary>The index of the line that the edge is part of, or -1 if it was made by <see cref="Connect"/>.</summary>
    public int SourceLine(int edge) => LinkOf(edge).Line;

    /// <summary>The points of an edge made from a line, both ends included; empty for any other, which is straight.</summary>
    public ReadOnlySpan<Vec> Shape(int edge) => LinkOf(edge).Shape is { } shape ? shape.Points : default;

    public Vec Position(int node) => _positions[node];

    public Vec Position(NetworkPlace place)
    {
        if (place.IsAtNode)
        {
            return Position(place.Node);
        }

        ref var link = ref LinkOf(place.Edge);
        var share = link.Length > 0 ? place.Offset / link.Length : 0;
        return link.Shape?.PointAt(place.Offset) ?? Position(link.From) + (Position(link.To) - Position(link.From)) * share;
    }

    /// <summary>The other nodes that an edge leads to, once each, in order of connection. Valid until a change.</summary>
    public ReadOnlySpan<int> Neighbours(int node) => _neighbours[node];

    /// <summary>The edges by which a node can be left, in order of connection. Valid until a change.</summary>
    public ReadOnlySpan<int> Edges(int node) => _leaving[node];

    /// <summary>The edges by which a node can be reached: the same as <see cref="Edges"/> unless they are directed.</summary>
    public ReadOnlySpan<int> EdgesInto(int node) => _arriving[node];

    /// <summary>As the crow flies, the oldest on ties; -1 if there is none.</summary>
    public int NearestNode(Vec point) => _index.Nearest(CollectionsMarshal.AsSpan(_positions), point);

    public void Hash(ref StateHasher hasher)
    {
        hasher.Add(NodeCount);
        foreach (var position in _positions)
        {
            hasher.Add(position);
        }

        hasher.Add(EdgeCount);
        foreach (var link in _links)
        {
            hasher.Add(link.From);
            hasher.Add(link.To);
            hasher.Add(link.Length);
            hasher.Add(link.IsRemoved);
        }
    }

    internal void AddShapedEdge(int a, int b, Polyline shape, int line) => AddLink(new Link(a, b, shape.Length, shape, line));

    private ref Link LinkOf(int edge) => ref CollectionsMarshal.AsSpan(_links)[edge];

    private int AddLink(Link link)
    {
        var (edge, a, b) = (EdgeCount, link.From, link.To);
        if (a != b && EdgeBetween(a, b) < 0)
        {
            _neighbours.Add(a, b);
            if (!IsDirected)
            {
                _neighbours.Add(b, a);
            }
        }

        _links.Add(link);
        _leaving.Add(a, edge);
        if (IsDirected || a != b)
        {
            _arriving.Add(b, edge);
        }

        Version++;
        return edge;
    }

    private record struct Link(int From, int To, double Length, Polyline? Shape, int Line, bool IsRemoved = false);
}
