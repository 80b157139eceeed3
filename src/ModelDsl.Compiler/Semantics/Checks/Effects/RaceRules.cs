using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// What rules may do to others: nothing to their spirits, and at the same time only what is the same in any order.
/// </summary>
internal static class RaceRules
{
    public static void Check(ModelCode code, Findings findings)
    {
        foreach (var visit in code.Walk(code.Viewpoints, call => !findings.Has(call)))
        {
            var reads = visit.Code.Nodes.OfType<BoundField>();
            foreach (var read in reads.Where(read => read.IsSpiritField() && !visit.IsActor(read.Target)))
            {
                findings.Add(read, visit.WithPath(EffectDiagnostics.HiddenSpirit.At(
                    read.Span,
                    $"'{read.Field.Name}' belongs to the spirit of another '{read.Target.Entity()}', "
                    + $"which is hidden from {visit.Entry.Title}.",
                    "Others see only an agent's bodies. Move the field into a 'body' block, or have a body keep a copy of it.")));
            }
        }

        var simultaneous = code.Entries.Where(entry => entry.Mode == RunMode.Simultaneous).ToList();
        foreach (var visit in code.Walk(simultaneous, call => !findings.Has(call)))
        {
            foreach (var effect in visit.Code.Effects)
            {
                if (Objection(visit, effect) is { } objection)
                {
                    findings.Add(effect.Subject, visit.WithPath(objection));
                }
            }
        }

        foreach (var rule in simultaneous.Where(entry => entry.Symbol is RuleSymbol))
        {
            CheckStaleReads(new Visit(rule, rule.Code), findings);
        }
    }

    private static Diagnostic? Objection(Visit visit, Effect effect)
    {
        var (entry, span) = (visit.Entry, effect.Node.Span);
        string Cannot(string deed) => $"{entry.Subject} runs at the same time as others, so it cannot {deed}.";
        return effect.Kind switch
        {
            EffectKind.Write when !visit.IsActor(effect.Target) =>
                EffectDiagnostics.RacingWrite.At(span, Cannot(Writing(effect)), WriteHint(entry, effect)),
            EffectKind.Move or EffectKind.Activate or EffectKind.Die when !visit.IsActor(effect.Target) =>
                EffectDiagnostics.RacingControl.At(span, Cannot(Controlling(effect)), Advice(
                    entry,
                    effect.Kind == EffectKind.Die
                        ? "Use 'kill'"
                        : $"Do this in an 'action' of '{effect.Target.Entity()}' and call that")),
            EffectKind.EditNetwork or EffectKind.Load =>
                EffectDiagnostics.NeedsTurn.At(
                    span, Cannot(effect.Deed), Advice(entry, "Do this in an event or in 'init'")),
            _ => null,
        };
    }

    private static string Writing(Effect effect)
    {
        var verb = effect.Node is BoundAssignment { Operator: null, Target: BoundField } ? "set" : "change";
        var (name, owner) = (effect.Field?.Name ?? "position", effect.Target.Entity());
        return owner?.Kind switch
        {
            EntityKind.Model => $"{verb} the global '{name}'",
            EntityKind.Layer or EntityKind.Level => $"{verb} '{name}' of '{owner}'",
            EntityKind.Cell => $"{verb} '{name}' of a cell",
            _ => $"{verb} '{name}' of another '{owner?.Written()}'",
        };
    }

    private static string Controlling(Effect effect) => effect.Kind switch
    {
        EffectKind.Move => $"move another '{effect.Target.Entity()}'",
        EffectKind.Die => $"make another '{effect.Target.Entity()}' run 'die'",
        _ => $"activate or deactivate a body of another '{effect.Target.Entity()}'",
    };

    private static string WriteHint(EntryPoint entry, Effect effect)
    {
        var owner = effect.Target.Entity();
        var action = owner?.Kind switch
        {
            EntityKind.Model => "a top-level 'action'",
            EntityKind.Cell => "an 'action' of the cell",
            _ => $"an 'action' of '{owner?.Written()}'",
        };
        var type = effect.Field?.Type;
        var isNumber = type is RealType or VectorType || type == MarsType.Int;
        return Advice(entry, $"{(isNumber ? "Use '+=' or '-=', or call" : "Call")} {action} that makes the change");
    }

    private static string Advice(EntryPoint entry, string advice) =>
        entry.Symbol is RuleSymbol { Trigger: not (Trigger.React or Trigger.Perceive or Trigger.Decide) }
            ? $"{advice}. Or add 'in turn' to the rule, so that it runs for one at a time."
            : $"{advice}.";

    // Only the very next statement: further on, the modeller may well mean the value from before the step.
    private static void CheckStaleReads(Visit rule, Findings findings)
    {
        var additions = rule.Code.Effects
            .Where(effect => effect.Kind == EffectKind.Accumulate
                && !rule.IsActor(effect.Target)
                && !findings.Has(effect.Subject))
            .ToDictionary(effect => effect.Node, BoundTree.Identity);
        if (additions.Count == 0)
        {
            return;
        }

        var pairs = rule.Code.Nodes
            .OfType<BoundBlock>()
            .SelectMany(block => block.Statements.Zip(block.Statements.Skip(1), ValueTuple.Create));
        foreach (var (first, next) in pairs)
        {
            if (additions.TryGetValue(first, out var addition) && StaleRead(rule.Code, addition, next) is { } read)
            {
                var warning = EffectDiagnostics.StaleRead.At(
                    read.Span,
                    $"'{read.Field.Name}' does not yet include the change just made: "
                    + "in a simultaneous rule it takes effect when the step ends.",
                    "Use an 'action' or 'in turn' to see the new value. If the old one is meant, read it before the change.");
                findings.Add(read, warning with { Related = [new RelatedPlace(first.Span, "the change")] });
            }
        }
    }

    private static BoundField? StaleRead(Routine code, Effect addition, BoundStatement next) =>
        next.Descendants().OfType<BoundField>().FirstOrDefault(read =>
            read.Field == addition.Field
            && !code.OnlyWrites(read)
            && (code.Resolve(read.Target), code.Resolve(addition.Target!)) switch
            {
                (BoundSingleton, BoundSingleton) => true,
                (BoundLocal { Local.IsMutable: false } one, BoundLocal other) => one.Local == other.Local,
                _ => false,
            });
}
