using System.Globalization;
using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Aggregations must fit the hierarchy's edges, be able to form a group, and have an order.</summary>
internal static class AggregationRules
{
    public static IEnumerable<Diagnostic> Check(ModelSymbol model) =>
    [
        .. model.Hierarchy.SelectMany(edge => CheckEdge(model, edge)),
        .. model.Aggregations
            .Except(model.Hierarchy.SelectMany(edge => edge.By))
            .Select(aggregation => Unplaced(model, aggregation))
            .OfType<Diagnostic>(),
        .. model.Aggregations.SelectMany(CheckCardinalities),
        .. AggregationOrder.Cycles(model).Select(DescribeCycle),
    ];

    /// <summary>Why an aggregation cannot be the way from the one end of an inclusion to the other, or null if it can.</summary>
    public static Misfit? MisfitOf(ModelSymbol model, HierarchyEdge edge, AggregationSymbol aggregation)
    {
        var result = aggregation.Result;
        if (aggregation.Roles.Find(role => !LivesIn(role.Type, edge.From) && !IsSpiritOf(model, edge, role.Type)) is { } stray)
        {
            return new(stray, $"its members '{stray}' are of the type '{stray.Type}', which has no body in '{edge.From}'",
                "Members come from the finer level, which is named first. "
                + $"Give '{stray.Type}' a body on a layer in '{edge.From}'.");
        }

        if (edge.From != edge.To)
        {
            return LivesIn(result, edge.To) ? null : new(result, $"its result '{result}' has no body in '{edge.To}'",
                $"The result lives in the coarser level. Put '{result}' on a layer in '{edge.To}'.");
        }

        if (result.AllBodies.Any())
        {
            return new(result, $"its result '{result}' has a body, but within one level only spirits merge",
                $"Declare '{result}' without a layer or bodies, or put it in a coarser level.");
        }

        var clashes = SharedFields(aggregation)
            .Where(pair => pair.Shared.Type != pair.Own.Type
                && pair.Shared.Type != MarsType.Error
                && pair.Own.Type != MarsType.Error)
            .Select(pair => new Misfit(
                pair.Shared,
                $"'{result}.{pair.Shared}' stands in for '{pair.Own.Owner}.{pair.Own}' but has another type",
                "Give both fields the same type, or different names."));
        return clashes.FirstOrDefault();
    }

    /// <summary>
    /// Where only spirits merge: the aggregate's fields that stand in for a member's spirit field of the same name.
    /// </summary>
    public static IEnumerable<(FieldSymbol Shared, FieldSymbol Own)> SharedFields(AggregationSymbol aggregation) =>
        aggregation.Result.AllFields.Join(
            aggregation.Roles
                .SelectMany(role => role.Type.Family)
                .SelectMany(type => type.AllFields)
                .Where(field => field.Body is null),
            shared => shared.Name,
            own => own.Name,
            (shared, own) => (shared, own));

    private static IEnumerable<Diagnostic> CheckEdge(ModelSymbol model, HierarchyEdge edge)
    {
        if (edge.Relation == HierarchyRelation.Complements)
        {
            return edge.By.Count == 0 ? [] : [LevelDiagnostics.LabelledComplement.At(
                edge.Span,
                $"'{edge.From}' and '{edge.To}' are complementary, so nothing merges from one into the other.",
                $"Remove 'by {string.Join(", ", edge.By)}', or write 'within' if '{edge.To}' is the coarser level.")];
        }

        if (edge.By.Count == 0)
        {
            var fitting = model.Aggregations.Find(aggregation => MisfitOf(model, edge, aggregation) is null);
            return [LevelDiagnostics.MissingAggregation.At(
                edge.Span,
                $"'{edge.From} within {edge.To}' does not say how agents merge.",
                fitting is null ? "Declare an 'aggregation' and name it here after 'by'." : $"Add 'by {fitting}'.")];
        }

        return
            from aggregation in edge.By.Distinct()
            let misfit = MisfitOf(model, edge, aggregation)
            where misfit is not null
            select LevelDiagnostics.MisfitAggregation.At(
                edge.Span, $"'{aggregation}' does not fit '{edge.From} within {edge.To}': {misfit.Reason}.", misfit.Hint) with
            {
                Related = [new RelatedPlace(misfit.Culprit.Span, $"'{misfit.Culprit}' is declared here")],
            };
    }

    // An edge that lacks this very aggregation has been reported for it already.
    private static Diagnostic? Unplaced(ModelSymbol model, AggregationSymbol aggregation) =>
        model.Hierarchy.Exists(
            edge => edge is { Relation: HierarchyRelation.Within, By.Count: 0 } && MisfitOf(model, edge, aggregation) is null)
            ? null
            : LevelDiagnostics.UnplacedAggregation.At(
                aggregation.Span,
                $"No line of the hierarchy names '{aggregation}', so it is not known between which levels it merges.",
                $"Add a line such as 'Fine within Coarse by {aggregation}' to the hierarchy.");

    private static bool LivesIn(EntitySymbol type, LevelSymbol level) => type.AllBodies.Any(body => body.Layer.Level == level);

    // Merged spirits have no body of their own, and can merge again in the level of their members.
    private static bool IsSpiritOf(ModelSymbol model, HierarchyEdge edge, EntitySymbol type) =>
        edge.From == edge.To
        && model.Hierarchy
            .Where(loop => loop.From == edge.From && loop.To == edge.To)
            .SelectMany(loop => loop.By)
            .Any(other => other.Result.Extends(type) && !other.Roles.TrueForAll(role => role.Type == type));

    private static IEnumerable<Diagnostic> CheckCardinalities(AggregationSymbol aggregation)
    {
        var faults = aggregation.Roles.Select(CardinalityFault).OfType<Diagnostic>().ToList();
        if (faults.Count == 0 && aggregation.Roles.Count > 0 && aggregation.Roles.TrueForAll(role => role.Min == 0))
        {
            faults.Add(LevelDiagnostics.ImpossibleCardinality.At(
                aggregation.Roles[0].CardinalitySpan ?? aggregation.Span,
                $"Every role of '{aggregation}' may be empty, so a group could have no members.",
                "Let at least one role start from 1."));
        }

        return faults;
    }

    private static Diagnostic? CardinalityFault(RoleSymbol role)
    {
        var (min, max) = (role.Min.ToString(CultureInfo.InvariantCulture), role.Max.ToString(CultureInfo.InvariantCulture));
        var (problem, hint) = role switch
        {
            { Min: < 0 } or { Max: < 0 } =>
                ("a negative number of members", "Write the fewest and the most members, as in [2..5]."),
            { Max: 0 } => ("at most 0 members, so it can never be filled", "Raise the upper bound, or remove the role."),
            _ when role.Min > role.Max =>
                ($"at least {min} members but at most {max}", $"Write the smaller number first: [{max}..{min}]."),
            _ => default,
        };
        return problem is null
            ? null
            : LevelDiagnostics.ImpossibleCardinality.At(
                role.CardinalitySpan ?? role.Span, $"The role '{role}' takes {problem}.", hint);
    }

    private static Diagnostic DescribeCycle(IReadOnlyList<AggregationOrder.Clause> cycle)
    {
        var related = cycle.Select(clause => new RelatedPlace(clause.Span, $"{clause.Later} after {clause.Earlier}")).ToList();
        var diagnostic = LevelDiagnostics.OrderCycle.At(
            cycle[^1].Span,
            $"The aggregation '{cycle[0].Later}' comes after itself: {string.Join(", ", related.Select(place => place.Label))}.",
            "Remove one 'after'. Aggregations without an order between them compete by affinity.");
        return diagnostic with { Related = related };
    }

    internal sealed record Misfit(Symbol Culprit, string Reason, string Hint);
}
