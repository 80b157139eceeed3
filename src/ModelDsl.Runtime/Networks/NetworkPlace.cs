namespace ModelDsl.CompilerServices;

/// <summary>Where something is on a <see cref="Network"/>: at a node, or some way along an edge. The default is node 0.</summary>
public readonly record struct NetworkPlace : IHashable
{
    private readonly int _edgePlusOne;

    private NetworkPlace(int node, int edge, double offset) => (Node, _edgePlusOne, Offset) = (node, edge + 1, offset);

    /// <summary>The node that it is at, or passed last.</summary>
    public int Node { get; }

    /// <summary>-1 at a node.</summary>
    public int Edge => _edgePlusOne - 1;

    /// <summary>The length from the edge's first node, whichever way it is being travelled.</summary>
    public double Offset { get; }

    public bool IsAtNode => _edgePlusOne == 0;

    public static NetworkPlace At(int node) => new(node, -1, 0);

    public static NetworkPlace Along(int edge, double offset, int lastNode) => new(lastNode, edge, offset);

    public void Hash(ref StateHasher hasher)
    {
        hasher.Add(Node);
        hasher.Add(Edge);
        hasher.Add(Offset);
    }
}
