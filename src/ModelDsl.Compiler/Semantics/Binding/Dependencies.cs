namespace ModelDsl.Compiler.Semantics;

/// <summary>What code reaches, and the order that follows from it. Nothing here recurses, so chains may be any length.</summary>
internal static class Dependencies
{
    /// <summary>
    /// Every node that evaluating the roots can run: through calls, and through the births of what they create.
    /// </summary>
    public static IEnumerable<BoundNode> Reach(IEnumerable<BoundNode?> roots)
    {
        var seen = new HashSet<Symbol>();
        var waiting = new Queue<BoundNode?>(roots);
        while (waiting.Count > 0)
        {
            foreach (var node in waiting.Dequeue()?.Descendants() ?? [])
            {
                yield return node;
                var further = node switch
                {
                    BoundCall call when seen.Add(call.Function) =>
                        call.Function.Implementations.Select(function => function.Block),
                    BoundCreate create when seen.Add(create.Entity) => BirthOf(create.Entity),
                    BoundLoad load when seen.Add(load.Entity) => BirthOf(load.Entity),
                    _ => [],
                };
                foreach (var next in further)
                {
                    waiting.Enqueue(next);
                }
            }
        }
    }

    /// <summary>The defaults and the <c>on create</c> rules.</summary>
    public static IEnumerable<BoundNode?> BirthOf(EntitySymbol entity) =>
    [
        .. entity.AllFields.Select(entity.DefaultOf),
        .. entity.Lineage.SelectMany(type => type.Rules).Where(rule => rule.Trigger == Trigger.Create).Select(rule => rule.Block),
    ];

    /// <summary>Puts each item after those it needs, and otherwise keeps the order. At most one cycle is reported.</summary>
    public static void Sort<T>(List<T> items, Func<T, IEnumerable<T>> needs, Action<List<T>> onCycle)
        where T : Symbol
    {
        var sorted = new List<T>();
        var isDone = new Dictionary<T, bool>();
        var path = new List<(T Item, Queue<T> Needs)>();
        List<T>? cycle = null;
        void Visit(T item)
        {
            if (!isDone.TryGetValue(item, out var done))
            {
                isDone[item] = false;
                path.Add((item, new Queue<T>(needs(item))));
            }
            else if (!done)
            {
                cycle ??= [.. path.Select(step => step.Item).SkipWhile(other => other != item)];
            }
        }

        foreach (var item in items)
        {
            for (Visit(item); path.Count > 0;)
            {
                if (path[^1].Needs.Count > 0)
                {
                    Visit(path[^1].Needs.Dequeue());
                    continue;
                }

                isDone[path[^1].Item] = true;
                sorted.Add(path[^1].Item);
                path.RemoveAt(path.Count - 1);
            }
        }

        var known = new HashSet<T>(items);
        items.Clear();
        items.AddRange(sorted.Where(known.Contains));
        if (cycle is not null)
        {
            onCycle(cycle);
        }
    }
}
