using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Graphs;

namespace ModelDsl.Compiler.Semantics;

/// <summary>The shape of the hierarchy, and the levels that one agent's bodies may lie in.</summary>
internal static class HierarchyRules
{
    public static IEnumerable<Diagnostic> Check(ModelSymbol model)
    {
        var numbers = Numbering.Of(model.Levels);
        var links = model.Hierarchy.Select(
            edge => new LevelLink(numbers[edge.From], numbers[edge.To], edge.Relation == HierarchyRelation.Within));
        var graph = new LevelGraph(model.Levels.Count, [.. links]);
        var bodies = model.Entities.SelectMany(
            type => CheckBodies(type, (first, second) => graph.AreComplementary(numbers[first], numbers[second])));
        return [.. graph.Faults().Select(fault => Describe(model, fault)), .. bodies];
    }

    private static Diagnostic Describe(ModelSymbol model, LevelFault fault)
    {
        var steps = fault.Cycle
            .Select(arc => (Edge: model.Hierarchy[arc.Edge], From: model.Levels[arc.From], To: model.Levels[arc.To]))
            .ToList();
        var related = steps.ConvertAll(step => new RelatedPlace(
            step.Edge.Span,
            $"{step.From} {(step.Edge.Relation == HierarchyRelation.Within ? "within" : "complements")} {step.To}"));
        var path = string.Join(", ", related.Select(place => place.Label));
        var (first, coarsest) = (steps[0].From, steps.Last(step => step.Edge.Relation == HierarchyRelation.Within).To);
        var (kind, claim, hint) = fault.Kind switch
        {
            LevelFaultKind.InclusionCycle => (LevelDiagnostics.InclusionCycle, $"The level '{first}' lies within itself",
                "'A within B' says that B is coarser than A. Remove or reverse one of these lines."),
            LevelFaultKind.NestedAndComplementary => (LevelDiagnostics.NestedAndComplementary,
                $"The levels '{first}' and '{coarsest}' are both nested and complementary",
                "Complementary levels have the same scale, and nested ones do not. Remove one of these lines."),
            _ => (LevelDiagnostics.CycleThroughComplements,
                $"The level '{first}' is coarser than itself by way of complementary levels",
                "Complementary levels have the same scale, so they count as one. Remove or reverse one of these lines."),
        };

        // The line that closes the cycle is the likeliest mistake.
        var closing = model.Hierarchy[fault.Cycle.Max(arc => arc.Edge)];
        return kind.At(closing.Span, $"{claim}: {path}.", hint) with { Related = related };
    }

    private static IEnumerable<Diagnostic> CheckBodies(EntitySymbol type, Func<LevelSymbol, LevelSymbol, bool> areComplementary)
    {
        foreach (var body in type.Bodies)
        {
            var level = body.Layer.Level;
            var earlier = type.AllBodies.TakeWhile(other => other != body).ToList();
            if (earlier.Find(other => other.Layer.Level == level) is { } twin)
            {
                yield return Beside(twin, LevelDiagnostics.BodiesInOneLevel.At(
                    body.Span,
                    $"The bodies '{twin}' and '{body}' of '{type}' both lie in {Naming(level)}.",
                    "An agent has one body in each level. Join the two, or put their layers in two complementary levels."));
            }
            else if (earlier.Count > 0 && !earlier.Exists(other => areComplementary(other.Layer.Level, level)))
            {
                var other = earlier[0].Layer;
                yield return Beside(earlier[0], LevelDiagnostics.BodiesNotComplementary.At(
                    body.Span,
                    $"'{type}' has bodies in {Naming(other.Level)} and in {Naming(level)}, which are not complementary.",
                    level.IsImplicit || other.Level.IsImplicit
                        ? $"Put the layer '{(level.IsImplicit ? body.Layer : other)}' in a level that complements the other."
                        : $"If they have the same scale, add '{other.Level} complements {level}' to the hierarchy."));
            }
        }
    }

    private static string Naming(LevelSymbol level) => level.IsImplicit ? "the model's default level" : $"the level '{level}'";

    private static Diagnostic Beside(BodySymbol other, Diagnostic diagnostic) =>
        diagnostic with { Related = [new RelatedPlace(other.Span, "the other body")] };
}
