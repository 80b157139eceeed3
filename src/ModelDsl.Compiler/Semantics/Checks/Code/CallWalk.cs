namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// Follows calls of functions from entry points. Actions are entry points themselves, so their calls are not followed.
/// </summary>
internal static class CallWalk
{
    /// <summary>
    /// A function is visited from the first entry point that reaches it, and again only where it matters for
    /// <see cref="Visit.IsActor"/>. So entry points that are walked together must be held to the same rules, or come
    /// strictest first.
    /// </summary>
    public static IEnumerable<Visit> Walk(
        this ModelCode code, IEnumerable<EntryPoint> entries, Func<BoundCall, bool>? follows = null)
    {
        var seen = new HashSet<Arrival>();
        foreach (var entry in entries)
        {
            var singleton = entry.Actor is { IsSingleton: true } ? entry.Actor : null;
            if (entry.Code.Calls.Count == 0)
            {
                yield return new Visit(entry, entry.Code);
                continue;
            }

            var waiting = new Queue<Visit>([new Visit(entry, entry.Code)]);
            while (waiting.Count > 0)
            {
                var visit = waiting.Dequeue();
                yield return visit;
                var steps =
                    from call in visit.Code.Calls
                    where !call.Function.IsAction && follows?.Invoke(call) != false
                    from callee in code.Callees(call)
                    from stranger in Strangers(visit, call, callee.Function!)
                    where seen.Add(new Arrival(callee, singleton, stranger))
                    select new Visit(entry, callee, stranger, visit, call);
                foreach (var step in steps)
                {
                    waiting.Enqueue(step);
                }
            }
        }
    }

    private static IEnumerable<Symbol?> Strangers(Visit visit, BoundCall call, FunctionSymbol callee)
    {
        bool IsStranger(BoundExpression? passed) => passed.Entity() is not null && !visit.IsActor(passed);
        IEnumerable<Symbol> parameters = callee.Parameters.Where((_, i) => IsStranger(call.Arguments.ElementAtOrDefault(i)));
        return (IsStranger(call.Target) ? parameters.Prepend(callee) : parameters).DefaultIfEmpty();
    }

    private sealed record Arrival(Routine Code, EntitySymbol? Singleton, Symbol? Stranger);
}
