namespace ModelDsl.CompilerServices;

/// <summary>
/// Answers how to go on from one node towards another. Every answer is read off the goal's <see cref="PathTree"/>, so it is
/// the same whether or not it was remembered. A few whole trees serve goals that many share; beyond that only the routes that
/// were asked for are kept, so thousands of travellers with goals of their own each search once, not at every step.
/// </summary>
internal sealed class RouteCache(Network network, int capacity)
{
    private const int MaxTrees = 16;

    // The tree that was used last comes first.
    private readonly List<(int Goal, PathTree Tree)> _trees = [];
    private readonly Dictionary<long, (double Distance, int Edge)> _hops = [];
    private long _version;

    /// <summary>The distance that remains, infinite without a path, and the edge to take, or -1.</summary>
    public (double Distance, int Edge) Hop(int node, int goal)
    {
        if (node == goal)
        {
            return (0, -1);
        }

        if (_version != network.Version)
        {
            Forget();
        }

        if (_hops.TryGetValue(KeyOf(node, goal), out var hop))
        {
            return hop;
        }

        if (_hops.Count >= capacity)
        {
            _hops.Clear();
        }

        var tree = TreeOf(goal);
        tree.GrowTo(node);
        var next = node;
        while (_hops.TryAdd(KeyOf(next, goal), (tree.DistanceOf(next), tree.EdgeOf(next))) && tree.EdgeOf(next) >= 0)
        {
            next = network.OtherEnd(tree.EdgeOf(next), next);
        }

        return (tree.DistanceOf(node), tree.EdgeOf(node));
    }

    private long KeyOf(int node, int goal) => (long)goal * network.NodeCount + node;

    private void Forget()
    {
        _version = network.Version;
        _hops.Clear();
        for (var i = 0; i < _trees.Count; i++)
        {
            _trees[i] = (-1, _trees[i].Tree);
        }
    }

    private PathTree TreeOf(int goal)
    {
        var index = 0;
        while (index < _trees.Count && _trees[index].Goal != goal)
        {
            index++;
        }

        if (index == _trees.Count)
        {
            // A goal on an edge needs the trees of both its ends.
            if (_trees.Count < Math.Clamp(capacity / network.NodeCount, 2, MaxTrees))
            {
                _trees.Add((-1, new PathTree(network, isBackward: true)));
            }

            index = _trees.Count - 1;
            _trees[index].Tree.Restart();
            _trees[index].Tree.AddRoot(goal, 0);
        }

        var tree = _trees[index].Tree;
        _trees.RemoveAt(index);
        _trees.Insert(0, (goal, tree));
        return tree;
    }
}
