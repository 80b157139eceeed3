using ModelDsl.Compiler.Semantics;
using Op = ModelDsl.Compiler.Semantics.Intrinsic;

namespace ModelDsl.Compiler.Lowering;

// Positions, cells and distances in every kind of space.
internal sealed partial class RoutineLowerer
{
    private enum SpotKind
    {
        Point,
        Cell,
        Feature,

        /// <summary>A <c>NetworkPlace</c>.</summary>
        OnNetwork,
    }

    private Spot Locate(Place place)
    {
        if (place.Value.Type is not EntityType { Symbol: var entity })
        {
            return new Spot(SpotKind.Point, Keep(Value(place.Value), "point"), null);
        }

        var row = Dereference(place.Value);
        if (place.Body is not { Layer: var layer })
        {
            return entity.Kind switch
            {
                EntityKind.Cell => new Spot(SpotKind.Cell, row.Number, entity.Layer, row),
                EntityKind.Feature => new Spot(SpotKind.Feature, row.Number, entity.Layer, row),
                _ => new Spot(SpotKind.OnNetwork, Keep(Code.Invoke("NetworkPlace.At", row.Number), "place"), entity.Layer, row),
            };
        }

        var kind = layer.Kind == LayerKind.Grid
            ? SpotKind.Cell
            : layer.Kind == LayerKind.Network ? SpotKind.OnNetwork : SpotKind.Point;
        return new Spot(kind, Keep(Read(Layout.ColumnOf(place.Body), row), "at"), layer, row);
    }

    private Code PositionOf(Spot spot) => spot.Kind switch
    {
        SpotKind.Point => spot.Value,
        SpotKind.Cell when spot.Layer!.Kind == LayerKind.Grid => Layout[spot.Layer].Call("PositionOf", spot.Value),
        SpotKind.Cell => Layout.DataOf(spot.Layer!.CellRaster!).Call("CentreOf", spot.Value),
        SpotKind.Feature => Layout.DataOf(spot.Layer!).Call("Position", spot.Value),
        _ => Layout[spot.Layer!].Dot("Graph").Call("Position", spot.Value),
    };

    /// <summary>The point of a spot that is closest to another point, which matters only for lines and polygons.</summary>
    private Code PositionOf(Spot spot, Code seenFrom) =>
        spot.Kind == SpotKind.Feature ? Layout.DataOf(spot.Layer!).Call("ClosestPoint", spot.Value, seenFrom) : PositionOf(spot);

    /// <summary>-1 outside the layer.</summary>
    private Code CellOf(Spot spot, LayerSymbol layer, BoundNode node) =>
        spot.Kind == SpotKind.Cell && spot.Layer == layer ? spot.Value
        : layer.Kind == LayerKind.Grid ? Layout[layer].Call("At", PositionOf(spot), Site(node))
        : Layout.DataOf(layer.CellRaster!).Call("CellAt", PositionOf(spot));

    private Code NetworkPlaceOf(Spot spot, LayerSymbol layer, BoundNode node) =>
        spot.Kind == SpotKind.OnNetwork && spot.Layer == layer
            ? spot.Value
            : Layout[layer].Call("Nearest", PositionOf(spot), Site(node));

    /// <summary>The position that a newborn's body gets; a run error if it cannot be there.</summary>
    private Code Admitted(Spot spot, BodySymbol body, BoundNode node) => body.Layer.Kind switch
    {
        LayerKind.Grid => Layout[body.Layer].Call("Admit", CellOf(spot, body.Layer, node), Site(node)),
        LayerKind.Network => NetworkPlaceOf(spot, body.Layer, node),

        // A creator that was loaded outside the area may still have young where it stands.
        _ when spot.Layer == body.Layer && spot.Kind == SpotKind.Point => spot.Value,
        _ => Layout[body.Layer].Call("Admit", PositionOf(spot), Site(node)),
    };

    private Code CellAt(BoundCellAt cell)
    {
        var spot = Locate(cell.Place);
        if (cell.Layer.Kind == LayerKind.Network)
        {
            return NetworkPlaceOf(spot, cell.Layer, cell).Dot("Node");
        }

        var code = CellOf(spot, cell.Layer, cell);
        return code == spot.Value ? code : PresentUnlessNegative(code, cell, $"{cell.Layer.Name} has no cell at this place");
    }

    private Code Offset(BoundOffset offset) =>
        FindingOf(offset.From, offset.To, offset.Space) is { } finding
            ? finding.Offset
            : Offset(Locate(offset.From), Locate(offset.To), offset.Space);

    private Code Offset(Spot from, Spot to, LayerSymbol? space)
    {
        var start = from.Kind == SpotKind.Feature && to.Kind != SpotKind.Feature
            ? PositionOf(from, PositionOf(to))
            : PositionOf(from);
        return Offset(start = Keep(start, "start"), PositionOf(to, start), space);
    }

    private Code Offset(Code from, Code to, LayerSymbol? space) =>
        space?.Wraps is null ? to - from : Layout[space].Call("Offset", from, to);

    private Code Distance(BoundDistance distance)
    {
        if (SquaredDistance(distance) is { } squared)
        {
            return Code.Invoke("Math.Sqrt", squared);
        }

        var length = Distance(Locate(distance.From), Locate(distance.To), distance.Space, distance);
        if (distance.Space?.Kind == LayerKind.Network)
        {
            AbsentIf(Code.Invoke("double.IsInfinity", length = Keep(length)), distance, "there is no path between these places");
        }

        return length;
    }

    /// <summary>A long on a grid, and infinite on a network without a path.</summary>
    private Code Distance(Spot from, Spot to, LayerSymbol? space, BoundNode node) => (from.Kind, to.Kind, space?.Kind) switch
    {
        (_, _, LayerKind.Grid) => Layout[space!].Call("Distance", PositionOf(from), PositionOf(to), Site(node)),
        (_, _, LayerKind.Network) =>
            Layout[space!].Call("Distance", Context, NetworkPlaceOf(from, space!, node), NetworkPlaceOf(to, space!, node)),
        (SpotKind.Feature, SpotKind.Feature, _) =>
            Layout.DataOf(from.Layer!).Call("Distance", from.Value, Layout.DataOf(to.Layer!), to.Value),
        _ => Offset(from, to, space).Dot("Length"),
    };

    private Code? SquaredDistance(BoundDistance distance) =>
        (FindingOf(distance.From, distance.To, distance.Space)
            ?? FindingOf(distance.To, distance.From, distance.Space))?.SquaredDistance;

    /// <summary>What a search has already worked out for this pair of places, if it still holds.</summary>
    private Finding? FindingOf(Place centre, Place found, LayerSymbol? space) =>
        WithoutConversions(found.Value) is BoundLocal local && _bindings[local.Local].Finding is { } finding
            && finding.Epoch == _epoch
        && finding.Near.Space == space && finding.Near.Body == found.Body && finding.Near.Centre.Body == centre.Body
        && AreSame(finding.Near.Centre.Value, centre.Value) && WithoutConversions(centre.Value) is BoundSelf or BoundLocal
            ? finding
            : null;

    // The root is monotonic, so comparing with the right square gives exactly the same answer.
    private Code? CompareWithoutRoot(BoundBinary comparison)
    {
        if (comparison is not
            {
                Operator: >= BinaryOperator.Less and <= BinaryOperator.GreaterOrEqual,
                Left: BoundDistance distance
            }
            || ConstantOf(comparison.Right) is not (> 1e-100 and < 1e100 and var bound)
            || SquaredDistance(distance) is not { } squared)
        {
            return null;
        }

        static double Step(double value, int by) => BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) + by);
        var includesBound = comparison.Operator is BinaryOperator.LessOrEqual or BinaryOperator.Greater;
        var largest = Step(bound * bound, 8);
        while (includesBound ? Math.Sqrt(largest) > bound : Math.Sqrt(largest) >= bound)
        {
            largest = Step(largest, -1);
        }

        return squared.Is(comparison.Operator <= BinaryOperator.LessOrEqual ? "<=" : ">", largest);
    }

    private static double? ConstantOf(BoundExpression? expression) =>
        expression is null
            ? null
            : WithoutConversions(expression) is BoundLiteral literal ? literal.Value as double? ?? literal.Value as long? : null;

    private Code SpaceIntrinsic(BoundIntrinsic call, LayerSymbol layer)
    {
        if (call.Operation is Op.Longitude or Op.Latitude)
        {
            var degrees = Session.Dot("Projection").Call("ToDegrees", Value(call.Arguments[0]));
            return degrees.Dot(call.Operation == Op.Longitude ? "X" : "Y");
        }

        var (space, isGrid) = (Layout[layer], layer.Kind == LayerKind.Grid);
        if (call.Operation is Op.RandomEmptyCell or Op.CellIsEmpty)
        {
            Facts.Note(layer, Fact.CountsOccupants);
        }

        Code Cell() => Dereference(call.Arguments[0]).Number;
        return call.Operation switch
        {
            Op.Width or Op.Height =>
                isGrid ? space.Dot(call.Operation.ToString()).As("long") : space.Dot(call.Operation.ToString()),
            Op.LayerArea => space.Dot(isGrid ? "Count" : "Size").As(CodeTypes.Running(call.Type)),
            Op.LayerContains when isGrid => space.Call("At", Value(call.Arguments[0]), Site(call)).Is(">=", 0),
            Op.LayerContains => space.Call("Contains", Value(call.Arguments[0])),
            Op.RandomPoint when isGrid => space.Call("PositionOf", Rng.Call("Below", space.Dot("Count"))),
            Op.RandomPoint => space.Call("RandomPoint", Rng.ByRef(), Site(call)),
            Op.RandomCell => Rng.Call("Below", Layout.TableOf(layer.Cells!).Count),
            Op.RandomEmptyCell => space.Call("RandomEmptyCell", Rng.ByRef()),
            Op.CellAt when !isGrid => PresentUnlessNegative(
                Layout.DataOf(layer.CellRaster!).Call("CellAt", Values(call.Arguments)), call, $"{layer.Name} has no such cell"),
            Op.CellAt => PresentUnlessNegative(space.Call("At", Values(call.Arguments)), call, $"{layer.Name} has no such cell"),
            Op.CellX when !isGrid => Cell().Is("%", Layout.DataOf(layer.CellRaster!).Dot("Columns")).As("long"),
            Op.CellY when !isGrid => (Cell() / Layout.DataOf(layer.CellRaster!).Dot("Columns")).As("long"),
            Op.CellX or Op.CellY => space.Call(call.Operation == Op.CellX ? "X" : "Y", Cell()).As("long"),
            Op.CellIsEmpty => space.Call("IsEmpty", Cell()),
            _ => space.Call("FromDegrees", [.. Values(call.Arguments), Site(call)]),
        };
    }

    /// <param name="Value">A <c>Vec</c>, the number of a cell or feature, or a <c>NetworkPlace</c>.</param>
    /// <param name="Row">The entity that is there, if the place was given as one.</param>
    private sealed record Spot(SpotKind Kind, Code Value, LayerSymbol? Layer, Row? Row = null);

    /// <summary>A match of a search on a plane, with its offset from the centre.</summary>
    private sealed record Finding(Nearness Near, Code X, Code Y, int Epoch)
    {
        public Code Offset => Code.New("Vec", X, Y);

        public Code SquaredDistance => X * X + Y * Y;
    }
}
