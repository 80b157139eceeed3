using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// The built-in members of layers.
internal sealed partial class CodeBinder
{
    private IEnumerable<Member> LayerMembers(LayerSymbol layer) => model.IsUsable(layer, layer.Span)
        ? BuiltInsOf(layer)
        : BuiltInsOf(layer).Select(member => new Member(member.Name, use => new BoundError(use.Span)));

    private IEnumerable<Member> BuiltInsOf(LayerSymbol layer) => layer.Kind switch
    {
        LayerKind.Grid or LayerKind.Plane or LayerKind.Geo => AreaMembers(layer),
        LayerKind.Network => NetworkMembers(layer, new EntityType(layer.Nodes!), new EntityType(layer.Edges!)),
        LayerKind.Raster => RasterMembers(layer),
        _ => [],
    };

    private static Source Everyone(SourceSpan span, EntitySymbol entity) =>
        new(span, new EntitySource(entity), new EntityType(entity));

    private IEnumerable<Member> AreaMembers(LayerSymbol layer)
    {
        var (size, point) = (layer.Kind == LayerKind.Grid ? MarsType.Int : layer.Length, new VectorType(layer.Length));
        yield return Method("width", size, Intrinsic.Width, layer, null);
        yield return Method("height", size, Intrinsic.Height, layer, null);
        yield return new("area", use => Invoke(use, Squared(use.Span, layer.Length), Intrinsic.LayerArea, layer, null));
        yield return Method("randomPoint", point, Intrinsic.RandomPoint, layer, null);
        yield return AtPoint("contains", MarsType.Bool, Intrinsic.LayerContains, layer);
        if (layer.Kind == LayerKind.Geo)
        {
            yield return new("point", use => WithValues(use, ["longitude", "latitude"], values =>
                new BoundIntrinsic(
                    use.Span, point, Intrinsic.FromDegrees, [InDegrees(values[0], 180), InDegrees(values[1], 90)], layer)));
        }

        if (layer.Cells is { } cells)
        {
            yield return Property("cells", span => Everyone(span, cells));
            yield return Method("randomCell", new EntityType(cells), Intrinsic.RandomCell, layer, null);
            if (layer.Kind == LayerKind.Grid)
            {
                yield return Method("randomEmptyCell", new EntityType(cells).Optional(), Intrinsic.RandomEmptyCell, layer, null);
            }

            yield return new("cell", use => use.Count == 1
                ? CellAt(use.Span, Match(use, ["place"]) is [{ } written] ? BindPlace(written, layer) : null, layer)
                : Invoke(use, new EntityType(cells), Intrinsic.CellAt, layer, null, ("x", MarsType.Int), ("y", MarsType.Int)));
        }
    }

    /// <summary>Degrees are plain numbers here, while <c>31 deg</c> is held in radians.</summary>
    private BoundExpression InDegrees(BoundExpression written, int limit)
    {
        var value = Convert(written, MarsType.Real);
        if (value.Type is RealType { Unit.Name: "deg" or "rad" })
        {
            value = new BoundBinary(
                value.Span,
                MarsType.Real,
                BinaryOperator.Multiply,
                value,
                new BoundLiteral(value.Span, MarsType.Real, 180 / Math.PI));
        }

        var isPossible = !(Math.Abs(model.Constants.Number(value) ?? 0) > limit + 1e-9);
        model.Require(isPossible, value, limit == 90 ? "A latitude" : "A longitude", $"from -{limit} to {limit} degrees");
        return value;
    }

    private BoundExpression CellAt(SourceSpan span, Located? place, LayerSymbol layer) => place is not null && Fits(place, layer)
        ? new BoundCellAt(span, new EntityType(layer.Cells ?? layer.Nodes!), place.Place, layer)
        : new BoundError(span);

    private Member AtPoint(string name, MarsType result, Intrinsic operation, LayerSymbol layer) => new(name, use =>
        Match(use, ["place"]) is [{ } written]
            ? Checked(new BoundIntrinsic(use.Span, result, operation, [BindPoint(written, layer)], layer))
            : new BoundError(use.Span));

    private Member[] NetworkMembers(LayerSymbol layer, EntityType node, EntityType edge)
    {
        (string, MarsType)[] ends = [("from", node), ("to", node)];
        var addBare = Method("addNode", node, Intrinsic.AddNode, layer, null);
        return
        [
            Property("nodes", span => Everyone(span, node.Symbol)),
            Property("edges", span => Everyone(span, edge.Symbol)),
            new("addNode", use => (use.Count == 0 ? addBare : AtPoint("addNode", node, Intrinsic.AddNode, layer)).Bind(use)),
            new("connect", use =>
                Invoke(use, edge, Intrinsic.Connect, layer, null, use.Count > 2 ? [.. ends, ("length", layer.Length)] : ends)),
            Method("disconnect", MarsType.Nothing, Intrinsic.Disconnect, layer, null, ends),
            Method("edgeBetween", edge.Optional(), Intrinsic.EdgeBetween, layer, null, ends),
            Method("randomNode", node, Intrinsic.RandomNode, layer, null),
            Method("path", new ListType(node), Intrinsic.Path, layer, null, ends),
        ];
    }

    private Member[] RasterMembers(LayerSymbol layer)
    {
        Member Zonal(string name, MarsType result, Intrinsic operation) => new(name, use =>
            WithValues(
                use, ["feature"], values => new BoundIntrinsic(use.Span, result, operation, [AsFeature(values[0])], layer)));

        return
        [
            AtPoint("at", layer.Value, Intrinsic.RasterAt, layer),
            Zonal("count", MarsType.Int, Intrinsic.ZonalCount),
            Zonal("sum", layer.Value, Intrinsic.ZonalSum),
            Zonal("mean", layer.Value, Intrinsic.ZonalMean),
            Zonal("min", layer.Value, Intrinsic.ZonalMin),
            Zonal("max", layer.Value, Intrinsic.ZonalMax),
        ];
    }

    private BoundExpression AsFeature(BoundExpression value) =>
        Demand(value, value.Type is EntityType { Symbol.Kind: EntityKind.Feature }, "a feature of a features layer");

    /// <summary>The column's value now, at the reader's place if it has one on the map.</summary>
    private BoundExpression ReadSeries(SeriesColumn column)
    {
        var mapped = self is null
            ? null
            : PlacedBodies(self).OrderBy(placed => placed != body).FirstOrDefault(placed => placed.Layer.IsOnMap);
        var isOnMap = mapped is not null || (self is { Layer: { } layer } && HasPlace(self) && layer.IsOnMap);
        return SeriesValue(
            column.Span,
            column,
            isOnMap ? [PositionOf(column.Span, Locate(new Place(new BoundSelf(column.Span, self!), mapped)))] : []);
    }

    private BoundExpression ReadSeries(SeriesColumn column, Use use)
    {
        if (Match(use, ["place", "date"], required: 1) is not [{ } place, var date])
        {
            return new BoundError(use.Span);
        }

        var point = BindPoint(place, column.Field.Owner.Layer!);
        return SeriesValue(use.Span, column, date is null ? [point] : [point, BindArgument(date, MarsType.Date)]);
    }

    private static BoundExpression SeriesValue(SourceSpan span, SeriesColumn column, BoundExpression[] arguments)
    {
        var type = column.Field.Type is RealType real ? real : MarsType.Error;
        return Checked(new BoundIntrinsic(span, type, Intrinsic.SeriesValue, arguments, column.Field));
    }
}
