using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Sources, queries and what is made of them.
internal sealed partial class CodeBinder
{
    private const string NameTheCentre = "Name the centre with 'of', as in 'Sheep within 5 of wolf' or 'nearest(Sheep of wolf)'.";

    /// <summary>Null after a report.</summary>
    private Source? BindSource(ExpressionSyntax syntax)
    {
        switch (syntax)
        {
            case RangeSyntax range:
                var (first, last) = (BindAs(range.Low, MarsType.Int), BindAs(range.High, MarsType.Int));
                return new Source(syntax.Span, new RangeSource(first, last), MarsType.Int);
            case NarrowedSourceSyntax narrowed:
                return model.Resolver.HasStack(syntax.Span) ? Narrow(BindSource(narrowed.Source), narrowed) : null;
        }

        var bound = BindAny(syntax);
        switch (bound)
        {
            case Source source:
                return source;
            case Named { Symbol: EntitySymbol type }:
                return Everyone(syntax.Span, type);
            case Named { Symbol: LayerSymbol layer } when (layer.Cells ?? layer.Features ?? layer.Nodes) is { } parts:
                return Everyone(syntax.Span, parts);
            case Named { Symbol: LayerSymbol layer }:
                if (!model.IsIncomplete(layer.Entity))
                {
                    model.Report(SpaceDiagnostics.NotSource(syntax.Span, layer.Described()));
                }

                return null;
            case Named { Symbol: EnumSymbol values }:
                var item = new EnumType(values);
                bound = new BoundCollection(
                    syntax.Span,
                    new ListType(item),
                    [.. values.Values.Select(value => new BoundLiteral(syntax.Span, item, value))]);
                break;
        }

        var collection = Open(AsValue(bound));
        if (collection.Type is not CollectionType && !collection.IsFaulty())
        {
            model.Report(SpaceDiagnostics.NotSource(syntax.Span, collection.Type.Described()));
        }

        return collection.Type is CollectionType items
            ? new Source(syntax.Span, new CollectionSource(collection), items.Item)
            : null;
    }

    private Source? Narrow(Source? source, NarrowedSourceSyntax syntax)
    {
        if (source?.Near is not null)
        {
            model.Report(SpaceDiagnostics.BadQuery(syntax.Span, "within", "Sheep within 5 of wolf"));
            return null;
        }

        if (source is null || PlacedType(source.Item, source.Span) is not { } type)
        {
            return null;
        }

        var centre = syntax.Centre is null
            ? OwnPlace(syntax.Span, OnlyLayerOf(type), NameTheCentre)
            : BindPlace(syntax.Centre, OnlyLayerOf(type));
        var near = Around(source.Span, type, centre, length =>
            syntax.Radius is not null ? BindRadius(syntax.Radius, length)
                : syntax.IsHere ? new BoundLiteral(syntax.Span, length, 0.0)
                : null);

        // A faulty narrowing leaves the items' type known, so the rest of the query is still checked.
        near ??= new Nearness(new Place(new BoundError(syntax.Span)), null, null, null);
        return source with { Span = syntax.Span, Near = near };
    }

    private BoundExpression BindRadius(ExpressionSyntax syntax, RealType length)
    {
        var radius = BindAs(syntax, length);
        model.Require(model.Constants.Number(radius) is not < 0, radius, "A radius", "0 or more");
        return radius;
    }

    private static LayerSymbol? OnlyLayerOf(EntitySymbol type) =>
        type.Layer ?? (PlacedBodies(type) is [var only] ? only.Layer : null);

    private EntitySymbol? PlacedType(MarsType item, SourceSpan span)
    {
        var type = (item as EntityType)?.Symbol;
        if (type is not null && HasPlace(type))
        {
            return type;
        }

        if (item is VectorType)
        {
            model.Report(SpaceDiagnostics.BadQuery(span, "a list of vectors", "best(-distance(p) for p in points)"));
        }
        else if (item != MarsType.Error && (type is null || !model.IsIncomplete(type)))
        {
            NoPlace(span, item.Described());
        }

        return null;
    }

    private Nearness? Around(SourceSpan span, EntitySymbol type, Located? centre, Func<RealType, BoundExpression?> radius)
    {
        var meant = centre is not null && type.Kind == EntityKind.Agent
            ? ChooseBody(span, PlacedBodies(type), null, centre.Layer)
            : null;
        return centre is not null && (meant?.Layer ?? type.Layer) is { } layer && Fits(centre, layer)
            ? new Nearness(centre.Place, radius(layer.Length), meant, Measures(layer, centre) ? layer : null)
            : null;
    }

    // A network measures only between what is on it.
    private static bool Measures(LayerSymbol layer, Located centre) =>
        layer.HasSpace && (layer.Kind != LayerKind.Network || (centre.Layer == layer && !centre.IsVector));

    private static BoundQuery QueryOver(Source source) =>
        new(source.Span, source.Items, new LocalSymbol("item", source.Span, source.Item), source.Near, null, null);

    /// <summary>Binds a query or a bare source. Null after a report.</summary>
    private BoundQuery? BindQuery(ExpressionSyntax syntax) => syntax switch
    {
        QuerySyntax query => InScope(() => BindQuery(query.Span, query.Variable, query.Source, query.Where, query.Selector)),
        _ => BindSource(syntax) is { } source ? QueryOver(source) : null,
    };

    /// <summary>Declares the variable in the current scope.</summary>
    private BoundQuery? BindQuery(
        SourceSpan span, NameSyntax name, ExpressionSyntax items, ExpressionSyntax? where, ExpressionSyntax? selector)
    {
        var source = BindSource(items);
        var variable = Declare(name, source?.Item ?? MarsType.Error);

        // One item's absence must not pass for that of the whole query.
        var filter = where is null ? null : Opening(false, () => BindAs(where, MarsType.Bool));
        Assume(filter, holds: true);
        var value = selector is null ? null : Opening(false, () => Bind(selector));
        return source is null || value?.IsFaulty() == true
            ? null
            : new BoundQuery(span, source.Items, variable, source.Near, filter, value);
    }

    private static BoundExpression ValueOf(BoundQuery query) => query.Value ?? new BoundLocal(query.Span, query.Variable);

    private BoundExpression ListOf(SourceSpan span, BoundQuery? query) =>
        query is null
            ? new BoundError(span)
            : Nestable(new BoundReduction(span, new ListType(ValueOf(query).Type), Reducer.List, query));

    private BoundQuery? BindQueryArgument(Use use)
    {
        if (use.Arguments is [{ Name: null } argument])
        {
            return BindQuery(argument.Value);
        }

        var example = use.Name.Text is "sum" or "mean" or "min" or "max" or "best"
            ? "x.energy for x in Sheep"
            : "x in Sheep where …";
        Refuse(use, SpaceDiagnostics.BadQuery(use.Span, use.Name.Text, $"{use.Name.Text}({example})"));
        return null;
    }

    private BoundExpression Reduce(Use use, Reducer reducer)
    {
        if (BindQueryArgument(use) is not { } query)
        {
            return new BoundError(use.Span);
        }

        var value = ValueOf(query);
        BoundExpression Of(MarsType type, BoundExpression? reduced) =>
            reduced?.IsFaulty() == true
                ? new BoundError(use.Span)
                : new BoundReduction(use.Span, type, reducer, query with { Value = reduced });
        BoundExpression Misshapen(string example) =>
            Fail(SpaceDiagnostics.BadQuery(query.Span, use.Name.Text, $"{use.Name.Text}({example})"));

        switch (reducer)
        {
            case Reducer.Count when IsBare(use, query) is { } collection:
                return new BoundIntrinsic(use.Span, MarsType.Int, Intrinsic.Length, [collection]);
            case Reducer.Count or Reducer.Any:
                var isTested = query.Value is not null
                    ? !OnlyNamesItems(query, reducer)
                    : reducer == Reducer.Any && query.Filter is null && value.Type == MarsType.Bool;
                query = isTested ? query with { Filter = Both(query.Filter, Convert(Unwrap(value), MarsType.Bool)) } : query;
                return Of(reducer == Reducer.Count ? MarsType.Int : MarsType.Bool, null);
            case Reducer.All when query is { Value: null, Filter: { } condition }:
                query = query with { Filter = null };
                return Of(MarsType.Bool, condition);
            case Reducer.All:
                return query.Value is null && value.Type != MarsType.Bool
                    ? Misshapen("x.energy > 0 for x in Sheep")
                    : Of(MarsType.Bool, Convert(Unwrap(value), MarsType.Bool));
            case Reducer.Nearest when query.Near is null:
                var type = PlacedType(query.Variable.Type, query.Span);
                var centre = type is null ? null : OwnPlace(query.Span, OnlyLayerOf(type), NameTheCentre);
                query = query with { Near = type is null ? null : Around(query.Span, type, centre, _ => null) };
                return query.Near is null ? new BoundError(use.Span) : Of(value.Type.Optional(), query.Value);
            case Reducer.First or Reducer.Pick or Reducer.Nearest:
                return Of(value.Type.Optional(), query.Value);
            case var _ when query.Value is null && value.Type.Required is EntityType:
                return Misshapen("x.energy for x in Sheep");
            case Reducer.Best:
                return Of(query.Variable.Type.Optional(), ToReal(Unwrap(value)));
            case Reducer.Min or Reducer.Max:
                return Of(value.Type.Required, NumberOrDate(Unwrap(value)));
            default:
                var hint = value.Type == MarsType.Bool
                    ? "To count where a condition holds, write 'count(x in … where …)'."
                    : null;
                value = Demand(Unwrap(value), value.Type.Required.UnitOf() is not null, "a number or vector", hint);
                value = reducer == Reducer.Mean && value.Type == MarsType.Int ? ToReal(value) : value;
                return Of(value.Type, value);
        }
    }

    /// <summary>Whether the value is no condition, as in <c>count(s for s in Sheep)</c> or <c>count(1 for …)</c>.</summary>
    private static bool OnlyNamesItems(BoundQuery query, Reducer reducer) =>
        query.Value!.Type != MarsType.Bool && query.Value.Type is not OptionalType
        && (reducer == Reducer.Count || (query.Value is BoundLocal read && read.Local == query.Variable));

    /// <summary>The collection, if it is all that the one argument says.</summary>
    private static BoundExpression? IsBare(Use use, BoundQuery query) =>
        use.Arguments![0].Value is not QuerySyntax && query is { Source: CollectionSource source, Near: null }
            ? source.Collection
            : null;

    private static BoundExpression Both(BoundExpression? first, BoundExpression second) =>
        first is null ? second : new BoundBinary(second.Span, MarsType.Bool, BinaryOperator.And, first, second);

    private BoundExpression BindIsEmpty(Use use) => BindQueryArgument(use) switch
    {
        null => new BoundError(use.Span),
        var query when IsBare(use, query) is { } collection => IsEmpty(use.Span, collection),
        var query => new BoundUnary(
            use.Span, UnaryOperator.Not, new BoundReduction(use.Span, MarsType.Bool, Reducer.Any, query with { Value = null })),
    };
}
