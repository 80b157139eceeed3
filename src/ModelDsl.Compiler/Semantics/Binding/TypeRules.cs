namespace ModelDsl.Compiler.Semantics;

/// <summary>Which types fit which.</summary>
internal static class TypeRules
{
    public static bool IsFaulty(this BoundExpression expression) => expression.Type == MarsType.Error;

    public static bool IsNumber(this MarsType type) => type == MarsType.Int || type is RealType;

    public static bool IsOrdered(this MarsType type) =>
        type.IsNumber() || type == MarsType.Date || type == MarsType.Text || type is EnumType;

    /// <summary>Whether a value fits in one cell of a table.</summary>
    public static bool IsScalar(this MarsType type) => type.IsOrdered() || type == MarsType.Bool;

    public static bool IsKey(this MarsType type) => type is EntityType || (type.IsScalar() && type is not RealType);

    public static bool IsComparable(this MarsType type) => type.Required is not CollectionType;

    /// <summary>Whether a field starts as none or empty when it is given no value.</summary>
    public static bool StartsEmpty(this MarsType type) => type is OptionalType or CollectionType || type == MarsType.Error;

    public static MarsType Optional(this MarsType type) =>
        type is OptionalType || type == MarsType.Error ? type : new OptionalType(type);

    public static RealType AsReal(this MarsType number) => number as RealType ?? MarsType.Real;

    /// <summary>The unit of a number or of a vector's components.</summary>
    public static Unit? UnitOf(this MarsType type) =>
        type is VectorType vector ? vector.Component.Unit : type.IsNumber() ? type.AsReal().Unit : null;

    public static bool ConvertsTo(this MarsType from, MarsType to) => from == to || (from, to) switch
    {
        (_, OptionalType optional) => from.Required.ConvertsTo(optional.Inner),
        (EntityType sub, EntityType super) => sub.Symbol.Extends(super.Symbol),
        (ListType source, ListType target) => source.Item.ConvertsTo(target.Item),
        _ => from == MarsType.Int && to == MarsType.Real,
    };

    /// <summary>The narrowest type that both convert to, in the first one's unit, or null.</summary>
    public static MarsType? Common(MarsType first, MarsType second) => (first, second) switch
    {
        _ when first == MarsType.Error || second == MarsType.Error => MarsType.Error,
        _ when second.ConvertsTo(first) => first,
        (OptionalType, _) or (_, OptionalType) => Common(first.Required, second.Required)?.Optional(),
        (EntityType a, EntityType b) =>
            a.Symbol.Lineage.LastOrDefault(b.Symbol.Extends) is { } shared ? new EntityType(shared) : null,
        (ListType a, ListType b) => Common(a.Item, b.Item) is { } item ? new ListType(item) : null,
        _ => first.ConvertsTo(second) ? second : null,
    };

    public static int Depth(this MarsType type) => type switch
    {
        OptionalType optional => optional.Inner.Depth(),
        MapType map => map.Value.Depth() + 1,
        CollectionType collection => collection.Item.Depth() + 1,
        _ => 0,
    };

    /// <summary>Whether anything written inside the expression can turn out to have no value.</summary>
    public static bool CanBeAbsent(this BoundExpression expression) =>
        expression.Type is OptionalType or EntityType || expression.Descendants().Any(node => node switch
        {
            BoundExpression { Type: EntityType } => node is not (BoundSelf or BoundSingleton),
            BoundUnwrap or BoundIndex or BoundOverTime => true,
            BoundReduction reduction => reduction.Reducer is Reducer.Mean or Reducer.Min or Reducer.Max,
            BoundDistance { Space.Kind: LayerKind.Network } => true,
            BoundIntrinsic intrinsic => CanBeAbsent(intrinsic.Operation),
            _ => false,
        });

    private static bool CanBeAbsent(Intrinsic operation) => operation
        is Intrinsic.IndexOf or Intrinsic.Peek or Intrinsic.Last or Intrinsic.Take
        or Intrinsic.TallyMean or Intrinsic.TallyMin or Intrinsic.TallyMax or Intrinsic.TallyVariance or Intrinsic.TallySd
        or Intrinsic.RasterAt or Intrinsic.PixelValue or Intrinsic.ZonalMean or Intrinsic.ZonalMin or Intrinsic.ZonalMax
        or Intrinsic.SeriesValue or Intrinsic.Path;
}
