using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Counting neighbours on a crowded grid. A loop over a varying number of them ends in a mispredicted branch, which costs
// more than the loop. So empty cells are counted as if they held the first row, and that is then taken off again.
internal sealed partial class RoutineLowerer
{
    /// <summary>Null if the query is not of this kind.</summary>
    private Code? CountOverWindow(BoundQuery query)
    {
        if (!Optimises
            || query is not { Filter: { } filter, Near: { Radius: { } radius, Body.Layer: { Kind: LayerKind.Grid } grid } near }
            || Searched(query) is not { } entity || Layout.TableOf(entity).IsMergeable || Layout.Spirits.Any()
            || !filter.Descendants().All(node => IsHarmless(node, query.Variable)))
        {
            return null;
        }

        var centre = Locate(near.Centre);
        var (reach, excluded, matches) = (Keep(Value(radius), "radius"), Excluded(query, centre), NewMatches());
        var fillers = Declare("fillers", IndexFor(entity, near).Call(
            "WithinOrFiller", matches, GridPointOf(centre, grid, query), reach, excluded, Site(query)));
        var (count, found) = (Variable("count", "long"), new Found(matches, _epoch, AreOthers: IsAroundActor(query, centre)));
        WithHoisting(isSafe: true, () =>
        {
            ForEachFound(query.Variable, found, Effect.None, () => Assign(count, Code.If(Value(filter), 1, 0), "+="));
            If(fillers.Is(">", 0), () =>
            {
                _bindings[query.Variable] = _bindings[query.Variable] with { Value = Declare("filler", 0) };
                Assign(count, fillers * Code.If(Value(filter), 1, 0), "-=");
            });
        });
        return Settled(count);
    }

    /// <summary>Whether a part of a filter can be worked out for any row at all, even a dead one, without failing.</summary>
    private static bool IsHarmless(BoundNode node, LocalSymbol variable) => node switch
    {
        BoundField { Type: RealType or EnumType or PrimitiveType } field => field.Type != MarsType.Text
            && (field.Target is BoundSelf or BoundSingleton || (field.Target is BoundLocal local && local.Local == variable)),
        BoundLocal local => local.Local == variable || local.Type is RealType or EnumType or PrimitiveType,
        BoundBinary binary => binary.Operator >= BinaryOperator.Equal,
        _ => node is BoundSelf or BoundSingleton or BoundLiteral or BoundParameter or BoundConversion
            or BoundUnary { Operator: UnaryOperator.Not },
    };
}
