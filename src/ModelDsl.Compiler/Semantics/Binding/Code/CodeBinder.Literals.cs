using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Literals and collections.
internal sealed partial class CodeBinder
{
    private const int DeepestCollection = 16;

    private BoundExpression BindQuantity(SourceSpan span, double written, UnitSyntax syntax) =>
        model.BindUnit(syntax, IsValue) switch
        {
            null => new BoundError(span),
            var unit when double.IsInfinity(unit.ToSi(written)) =>
                Fail(TypeDiagnostics.OutOfRange(span, "A number", "smaller than this")),
            var unit => new BoundLiteral(span, new RealType(unit), unit.ToSi(written)),
        };

    private bool IsValue(string name) => FindLocal(name) is not null || BuiltInValues.Contains(name)
        || Owners.Any(owner => model.FindMember(owner, name) is FieldSymbol or ParameterSymbol);

    private BoundExpression BindText(TextLiteralSyntax syntax, MarsType? expected) =>
        expected?.Required != MarsType.Date ? new BoundLiteral(syntax.Span, MarsType.Text, syntax.Value)
        : DateLiteral.Parse(syntax.Value) is { } date ? new BoundLiteral(syntax.Span, MarsType.Date, date)
        : Fail(TypeDiagnostics.BadDate(syntax.Span, "\"2010-03-15\" or \"2010-03-15 06:30\""));

    private BoundExpression BindNone(SourceSpan span, MarsType? expected) => expected switch
    {
        null => Fail(TypeDiagnostics.UnknownType(span, "name: Type? = none")),
        OptionalType => new BoundLiteral(span, expected, null),
        _ when expected == MarsType.Error => new BoundError(span),
        _ => Fail(TypeDiagnostics.Mismatch(
            span, "none", expected.Described(), $"Only an optional type, here '{expected.Written()}?', can be none.")),
    };

    private BoundExpression BindList(ListLiteralSyntax syntax, MarsType? expected)
    {
        // Like any other query, a range or a narrowed source gives its items to the brackets around it.
        if (syntax.Items is [RangeSyntax or NarrowedSourceSyntax])
        {
            return ListOf(syntax.Span, BindQuery(syntax.Items[0]));
        }

        if (expected?.Required is CollectionType collection && (collection is not MapType || syntax.Items.Count == 0))
        {
            return Checked(
                new BoundCollection(syntax.Span, collection, [.. syntax.Items.Select(item => BindAs(item, collection.Item))]));
        }

        if (syntax.Items.Count == 0)
        {
            return expected is null ? Fail(TypeDiagnostics.UnknownType(syntax.Span, "name: list<int> = []"))
                : expected == MarsType.Error ? new BoundError(syntax.Span)
                : Fail(TypeDiagnostics.Mismatch(syntax.Span, "an empty list", expected.Described()));
        }

        var items = Alike(BindTogether(syntax.Items, expected == MarsType.Error ? expected : null, allowsNone: true));
        return Nestable(new BoundCollection(syntax.Span, new ListType(items[0].Type), items));
    }

    private BoundExpression BindMap(MapLiteralSyntax syntax, MarsType? expected)
    {
        var map = expected?.Required as MapType;
        BoundExpression[] Column(IEnumerable<ExpressionSyntax> written, MarsType? type) => type is null
            ? Alike(BindTogether([.. written], expected == MarsType.Error ? expected : null, allowsNone: true))
            : [.. written.Select(item => BindAs(item, type))];

        var keys = Column(syntax.Entries.Select(entry => entry.Key), map?.Item);
        var values = Column(syntax.Entries.Select(entry => entry.Value), map?.Value);
        foreach (var same in keys.OfType<BoundLiteral>().GroupBy(key => key.Value).Where(group => group.Count() > 1))
        {
            var again = same.ElementAt(1).Span;
            model.Report(NameDiagnostics.Duplicate(
                again, NameDiagnostics.Excerpt(again), same.First().Span, "A map holds each key once."));
        }

        var type = map ?? model.MapOf(keys[0].Type, values[0].Type, keys[0].Span);
        return Nestable(new BoundCollection(syntax.Span, type, [.. keys.SelectMany((key, i) => new[] { key, values[i] })]));
    }

    private BoundExpression Nestable(BoundExpression collection) =>
        collection.Type.Depth() > DeepestCollection ? Fail(NameDiagnostics.TooDeep(collection.Span)) : Checked(collection);

    private BoundExpression BindIndex(IndexSyntax syntax)
    {
        var target = Open(Bind(syntax.Target));
        target = Demand(target, target.Type is CollectionType, "a list, queue or map");
        return Checked(target.Type switch
        {
            MapType map => new BoundIndex(syntax.Span, map.Value, target, BindAs(syntax.Index, map.Item)),
            CollectionType list => new BoundIndex(syntax.Span, list.Item, target, BindAs(syntax.Index, MarsType.Int)),
            _ => BindAs(syntax.Index, MarsType.Error),
        });
    }

    private IEnumerable<Member> CollectionMembers(BoundExpression target, CollectionType type)
    {
        Member Changing(string name, MarsType result, Intrinsic operation, params (string, MarsType)[] parameters) => new(
            name,
            use => IsAssignable(target) ? Invoke(use, result, operation, null, target, parameters) : new BoundError(use.Span));

        yield return Method("count", MarsType.Int, Intrinsic.Length, null, target);
        yield return Method("length", MarsType.Int, Intrinsic.Length, null, target);
        yield return Property("isEmpty", span => IsEmpty(span, target));
        yield return Changing("clear", MarsType.Nothing, Intrinsic.Clear);
        var item = (type is MapType ? "key" : "item", type.Item);
        if (type.Item.IsComparable())
        {
            yield return Method("contains", MarsType.Bool, Intrinsic.Contains, null, target, item);
            yield return Changing("remove", MarsType.Nothing, Intrinsic.Remove, item);
        }

        if (type is MapType map)
        {
            yield return Property("values", span => ValuesOf(span, target, map));
            yield return Property("keys", span => new Source(span, new CollectionSource(target), type.Item));
            yield break;
        }

        yield return Changing("add", MarsType.Nothing, Intrinsic.Add, item);
        yield return Changing("insert", MarsType.Nothing, Intrinsic.Insert, ("index", MarsType.Int), item);
        yield return Changing("removeAt", MarsType.Nothing, Intrinsic.RemoveAt, ("index", MarsType.Int));
        yield return Changing("take", type.Item, Intrinsic.Take);
        yield return Changing("shuffle", MarsType.Nothing, Intrinsic.Shuffle);
        yield return Method("peek", type.Item, Intrinsic.Peek, null, target);
        yield return Method("last", type.Item, Intrinsic.Last, null, target);
        if (type.Item.IsComparable())
        {
            yield return Method("indexOf", MarsType.Int, Intrinsic.IndexOf, null, target, item);
        }

        yield return type.Item.IsOrdered() && type.Item is not EnumType
            ? Changing("sort", MarsType.Nothing, Intrinsic.Sort)
            : new Member("sort", _ => Demand(
                target, false, "a list of numbers, text or dates",
                "To take items in order of a value, use 'best(x.value for x in items)' and remove each one."));
    }

    private BoundExpression ValuesOf(SourceSpan span, BoundExpression target, MapType map)
    {
        if (!IsRepeatable(target))
        {
            return Fail(NameDiagnostics.Misplaced(span, "values", "on a map that has a name", "Give it one with 'let' first."));
        }

        var keys = QueryOver(new Source(span, new CollectionSource(target), map.Item));
        return ListOf(span, keys with { Value = new BoundIndex(span, map.Value, target, ValueOf(keys)) });
    }

    private static BoundBinary IsEmpty(SourceSpan span, BoundExpression collection) => new(
        span,
        MarsType.Bool,
        BinaryOperator.Equal,
        new BoundIntrinsic(span, MarsType.Int, Intrinsic.Length, [collection]),
        new BoundLiteral(span, MarsType.Int, 0L));
}
