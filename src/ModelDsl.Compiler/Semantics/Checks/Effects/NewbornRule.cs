using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// What a simultaneous rule creates or schedules exists only after the step. Until then it can be stored and passed on.
/// </summary>
internal static class NewbornRule
{
    private const int MaxCallsShown = 20;

    public static void Check(ModelCode code, Findings findings)
    {
        var visits = code.Walk(code.Entries.Where(entry => entry.Mode == RunMode.Simultaneous)).ToList();
        var flows = Solve(code, code.CalleesFirst(visits.Select(visit => visit.Code)));
        foreach (var visit in visits)
        {
            var uses = flows[visit.Code].Uses;
            foreach (var birth in uses.Keys.Where(origin => origin.Parameter is null))
            {
                findings.Add(uses[birth].Node, visit.WithPath(Objection(visit.Entry, birth.Birth, uses[birth])));
            }
        }
    }

    private static Dictionary<Routine, NewbornFlow> Solve(ModelCode code, IReadOnlyList<Routine> routines)
    {
        var callers = routines
            .SelectMany(caller => caller.Calls.SelectMany(code.Callees).Select(callee => new { callee, caller }))
            .ToLookup(pair => pair.callee, pair => pair.caller);
        var flows = new Dictionary<Routine, NewbornFlow>();
        var waiting = new Queue<Routine>(routines);
        var isWaiting = new HashSet<Routine>(routines);
        while (waiting.Count > 0)
        {
            var routine = waiting.Dequeue();
            isWaiting.Remove(routine);
            var before = flows.TryGetValue(routine, out var earlier) ? Size(earlier) : 0;
            flows[routine] = new NewbornFlow(code, routine, flows);
            foreach (var caller in Size(flows[routine]) > before ? callers[routine].Where(isWaiting.Add) : [])
            {
                waiting.Enqueue(caller);
            }
        }

        return flows;
    }

    // A flow only grows as those of its callees do.
    private static int Size(NewbornFlow flow) => flow.Uses.Count + flow.Results.Count;

    private static Diagnostic Objection(EntryPoint entry, SourceSpan birth, NewbornFlow.Use use)
    {
        var related = new List<RelatedPlace> { new(birth, "it comes from here") };
        for (var step = use; step.Call is not null && related.Count < MaxCallsShown; step = step.Inner!)
        {
            related.Add(new RelatedPlace(step.Call.Span, $"it is passed to '{step.Call.Function.Name}'"));
        }

        var type = use.Value.Entity();
        var objection = EffectDiagnostics.NewbornUsed.At(
            use.Node is BoundQuery or BoundMove or BoundCreate ? use.Value.Span : use.Node.Span,
            $"The new {(type is null ? "agent" : $"'{type}'")} does not exist until the step ends, "
            + $"because {entry.Title} runs at the same time as others.",
            type?.Kind == EntityKind.Event
                ? "Give its values in 'schedule'. It can be stored now and used in a later step."
                : "Give its values in 'create' or in its 'on create' rule. It can be stored now and used in a later step.");
        return objection with { Related = related };
    }
}
