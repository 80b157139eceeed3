using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Finds the counts of deaths that stay at zero, because nothing of that type dies of that cause.</summary>
internal static class CauseRules
{
    public static IEnumerable<Diagnostic> Check(ModelCode code)
    {
        var deaths = code.Routines.SelectMany(routine => routine.Effects)
            .Where(effect => effect.Kind is EffectKind.Die or EffectKind.Kill)
            .Select(effect => (Type: effect.Target.Entity(), Cause: CauseOf(effect.Node)))
            .Concat(code.Model.Aggregations.Select(merging => (Type: (EntitySymbol?)merging.Result, Cause: (string?)"split")))
            .ToList();
        var counts = code.Routines.SelectMany(routine => routine.Nodes).OfType<BoundIntrinsic>()
            .Where(count => count is { Operation: Intrinsic.Deaths, Arguments.Count: 1 })
            .GroupBy(count => count.Arguments[0].Span, (_, same) => same.First());
        foreach (var count in counts)
        {
            var (type, cause) = ((EntitySymbol)count.Subject!, (BoundLiteral)count.Arguments[0]);
            var known = deaths.Where(death => death.Type is { } other && (other.Extends(type) || type.Extends(other)))
                .Select(death => death.Cause).OfType<string>().Distinct().ToList();
            if (cause.Value is string text && !known.Contains(text))
            {
                yield return UsageDiagnostics.UnknownCause.At(
                    cause.Span,
                    $"No '{type}' ever dies of {NameDiagnostics.Excerpt(cause.Span)}, so this is always 0.",
                    Spelling.Closest(text, known) is { } meant
                        ? $"Did you mean \"{meant}\"?"
                        : "Give the same cause after a 'die' or a 'kill'.");
            }
        }
    }

    private static string? CauseOf(BoundNode death) => (death as BoundDie)?.Cause ?? (death as BoundKill)?.Cause;
}
