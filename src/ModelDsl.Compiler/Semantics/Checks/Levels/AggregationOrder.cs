using ModelDsl.Compiler.Graphs;

namespace ModelDsl.Compiler.Semantics;

/// <summary>The order that the <c>after</c> clauses give to a model's aggregations.</summary>
internal static class AggregationOrder
{
    /// <summary>
    /// The aggregations by rank, in order of declaration within one. Each has the lowest rank above all that it comes after.
    /// Those of one rank compete for members by affinity; so do those on a cycle, in a model that cannot start.
    /// </summary>
    public static IReadOnlyList<IReadOnlyList<AggregationSymbol>> Ranks(ModelSymbol model)
    {
        var numbers = Numbering.Of(model.Aggregations);
        var arcs = Clauses(model).Select(clause => new Arc(numbers[clause.Earlier], numbers[clause.Later]));
        var ranks = new Digraph(numbers.Count, [.. arcs]).Ranks();
        var groups = model.Aggregations.GroupBy(aggregation => ranks[numbers[aggregation]]);
        return [.. groups.OrderBy(rank => rank.Key).Select(rank => rank.ToList())];
    }

    /// <summary>One cycle for each set of aggregations that wait for each other.</summary>
    public static IEnumerable<IReadOnlyList<Clause>> Cycles(ModelSymbol model)
    {
        var numbers = Numbering.Of(model.Aggregations);
        var clauses = Clauses(model).ToList();
        var arcs = clauses.Select((clause, index) => new Arc(numbers[clause.Later], numbers[clause.Earlier], index));
        return new Digraph(numbers.Count, [.. arcs]).Cycles().Select(cycle => cycle.Select(arc => clauses[arc.Edge]).ToList());
    }

    private static IEnumerable<Clause> Clauses(ModelSymbol model) =>
        model.Aggregations.SelectMany(later => later.After.Select(after => new Clause(later, after.Other, after.Span)));

    internal sealed record Clause(AggregationSymbol Later, AggregationSymbol Earlier, Text.SourceSpan Span);
}
