namespace ModelDsl.Compiler.Graphs;

/// <param name="Edge">The caller's own number for the edge that this arc stands for.</param>
internal readonly record struct Arc(int From, int To, int Edge = 0);

/// <summary>A directed graph on the nodes 0 to <c>count - 1</c>. Nothing here recurses, so paths may be of any length.</summary>
internal sealed class Digraph(int count, IReadOnlyList<Arc> arcs)
{
    private readonly ILookup<int, Arc> _leaving = arcs.ToLookup(arc => arc.From);

    /// <summary>Each node's strongly connected component, numbered so that no arc leads to a lower number.</summary>
    public int[] Components()
    {
        var entering = arcs.ToLookup(arc => arc.To, arc => arc.From);
        var components = Enumerable.Repeat(-1, count).ToArray();
        var next = 0;
        foreach (var root in LastFinishedFirst().Where(node => components[node] < 0))
        {
            components[root] = next;
            var waiting = new Stack<int>([root]);
            while (waiting.Count > 0)
            {
                foreach (var source in entering[waiting.Pop()].Where(node => components[node] < 0))
                {
                    components[source] = next;
                    waiting.Push(source);
                }
            }

            next++;
        }

        return components;
    }

    /// <summary>One cycle of each component that has any: the shortest through its first arc.</summary>
    public IEnumerable<IReadOnlyList<Arc>> Cycles()
    {
        var components = Components();
        return arcs
            .Where(arc => components[arc.From] == components[arc.To])
            .GroupBy(arc => components[arc.From])
            .Select(inside => CycleThrough(inside.First(), components));
    }

    /// <summary>The shortest cycle that starts with an arc whose ends lie in one component.</summary>
    public IReadOnlyList<Arc> CycleThrough(Arc arc, int[] components) => arc.From == arc.To
        ? [arc]
        : [arc, .. ShortestPath([arc.To], node => node == arc.From, node => components[node] == components[arc.From])!];

    /// <summary>The shortest path of at least one arc from a start to a goal, or null.</summary>
    public IReadOnlyList<Arc>? ShortestPath(IReadOnlyList<int> starts, Func<int, bool> isGoal, Func<int, bool> mayEnter)
    {
        var reachedBy = starts.ToDictionary(node => node, _ => (Arc?)null);
        var waiting = new Queue<int>(starts);
        while (waiting.Count > 0)
        {
            foreach (var arc in _leaving[waiting.Dequeue()])
            {
                if (isGoal(arc.To))
                {
                    var path = new Stack<Arc>([arc]);
                    while (reachedBy[path.Peek().From] is { } earlier)
                    {
                        path.Push(earlier);
                    }

                    return [.. path];
                }

                if (mayEnter(arc.To) && !reachedBy.ContainsKey(arc.To))
                {
                    reachedBy[arc.To] = arc;
                    waiting.Enqueue(arc.To);
                }
            }
        }

        return null;
    }

    /// <summary>The length of the longest path that ends at each node. The nodes of a cycle count as one.</summary>
    public int[] Ranks()
    {
        var components = Components();
        var ranks = new int[count];
        foreach (var arc in arcs.Where(arc => components[arc.From] != components[arc.To]).OrderBy(arc => components[arc.From]))
        {
            ranks[components[arc.To]] = Math.Max(ranks[components[arc.To]], ranks[components[arc.From]] + 1);
        }

        return [.. components.Select(component => ranks[component])];
    }

    private Stack<int> LastFinishedFirst()
    {
        var finished = new Stack<int>();
        var isSeen = new bool[count];
        var waiting = new Stack<(int Node, bool IsLeaving)>(Enumerable.Range(0, count).Select(node => (node, false)));
        while (waiting.Count > 0)
        {
            var (node, isLeaving) = waiting.Pop();
            if (isLeaving)
            {
                finished.Push(node);
            }
            else if (!isSeen[node])
            {
                isSeen[node] = true;
                waiting.Push((node, true));
                foreach (var arc in _leaving[node])
                {
                    waiting.Push((arc.To, false));
                }
            }
        }

        return finished;
    }
}
