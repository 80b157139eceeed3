using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// What code may not do because of where it stands: in a parameter, an observer, a default, a query or an aggregation.
/// </summary>
internal static class ModeRules
{
    public static void Check(ModelCode code, Findings findings)
    {
        var entries = code.Entries.Concat(code.Routines.SelectMany(EntryPoints.Inside)).ToLookup(entry => entry.Mode);
        foreach (var mode in entries.Where(mode => mode.Key < RunMode.Simultaneous).OrderBy(mode => mode.Key))
        {
            // Before the run there is nobody to call, so the target of a call is the whole fault.
            foreach (var visit in code.Walk(mode, call => mode.Key != RunMode.Fixed || call.Target is null))
            {
                CheckEffects(visit, findings);
            }
        }

        foreach (var visit in code.Walk(code.Entries.Where(entry => !entry.HasStep)))
        {
            foreach (var effect in visit.Code.Effects.Where(effect => effect.Kind == EffectKind.ReadDt))
            {
                findings.Add(effect.Node, visit.WithPath(EffectDiagnostics.NoStep.At(
                    effect.Node.Span,
                    $"{visit.Entry.Subject} does not run in steps, so 'dt', the length of a step, has no value here.",
                    "Write the duration out, or keep 'now' in a field and subtract it later.")));
            }
        }
    }

    private static void CheckEffects(Visit visit, Findings findings)
    {
        SourceSpan? last = null;
        foreach (var effect in visit.Code.Effects.Where(effect => IsForbidden(visit, effect)))
        {
            // What lies inside a faulty piece of code is part of the same fault.
            var span = effect.Node.Span;
            if (last is not { } outer || outer.File != span.File || span.Start < outer.Start || span.End > outer.End)
            {
                findings.Add(effect.Subject, visit.WithPath(Objection(visit.Entry, effect)));
                last = span;
            }
        }
    }

    private static bool IsForbidden(Visit visit, Effect effect) => visit.Entry.Mode switch
    {
        RunMode.Fixed => effect.Kind != EffectKind.ChangeLocal,
        RunMode.Observer or RunMode.Appraisal => effect.ChangesState || effect.Kind == EffectKind.Draw,
        RunMode.Restore => effect.Kind == EffectKind.Draw || ChangesMoreThanActor(visit, effect),
        RunMode.Merge => ChangesMoreThanActor(visit, effect),
        RunMode.Query => effect.ChangesState || (effect.Kind == EffectKind.ChangeLocal && visit.Code == visit.Entry.Code),
        _ => effect.ChangesState,
    };

    private static bool ChangesMoreThanActor(Visit visit, Effect effect) =>
        effect.ChangesState && !(effect.IsWrite && visit.IsActor(effect.Target));

    private static Diagnostic Objection(EntryPoint entry, Effect effect)
    {
        const string DrawEarlier = "Draw the number in a rule or a field's default, keep it in a field, and read that here.";
        var isDraw = effect.Kind == EffectKind.Draw;
        var (kind, reason, hint) = entry.Mode switch
        {
            RunMode.Fixed => (EffectDiagnostics.NotFixed, "is fixed before the run starts",
                "Use only numbers, parameters and constants here. A value that depends on the run belongs in a 'var' or a rule."),
            RunMode.Observer => (EffectDiagnostics.ObserverEffect, "only observes the run",
                isDraw ? DrawEarlier : "Make the change in a rule or an event, and read the result here."),
            RunMode.Appraisal => (EffectDiagnostics.AppraisalEffect, "only looks at the agents",
                isDraw ? DrawEarlier : "Make the change in 'merge', 'restore' or a rule."),
            RunMode.Restore => (EffectDiagnostics.RestoreEffect, $"only sets the fields of '{entry.Member}'",
                "Statistics run 'restore' too, to see merged members. "
                + (isDraw ? "Draw the number in 'merge' and keep it in the aggregate." : "Make the change in a rule.")),
            RunMode.Merge => (EffectDiagnostics.MergeEffect, $"only sets the fields of the new '{entry.Actor}'",
                "Change members in 'restore', and anything else in a rule of the aggregate."),
            RunMode.Query => (EffectDiagnostics.QueryEffect, "only computes a result",
                "Use a 'for' loop, and make the change in its block."),
            _ => (EffectDiagnostics.DefaultEffect, "only computes a value", "Make the change in an 'on create' rule."),
        };
        var whose = effect.IsWrite && entry.Mode is RunMode.Merge or RunMode.Restore ? " of anything else" : "";
        return kind.At(effect.Node.Span, $"{entry.Subject} {reason}, so it cannot {effect.Deed}{whose}.", hint);
    }
}
