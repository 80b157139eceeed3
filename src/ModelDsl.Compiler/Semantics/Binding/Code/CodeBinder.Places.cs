using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Places, and whether the spaces that they lie in fit together.
internal sealed partial class CodeBinder
{
    private static List<BodySymbol> PlacedBodies(EntitySymbol entity) =>
        [.. entity.AllBodies.Where(placed => placed.Layer.HasSpace)];

    private static bool HasPlace(EntitySymbol entity) =>
        entity.Kind is EntityKind.Cell or EntityKind.Feature or EntityKind.Node || PlacedBodies(entity).Count > 0;

    private static LayerSymbol? LayerOf(Place place) => place.Body?.Layer ?? place.Value switch
    {
        { Type: EntityType entity } => entity.Symbol.Layer,
        BoundPosition position => LayerOf(position.Place),
        BoundIntrinsic { Operation: Intrinsic.RandomPoint or Intrinsic.FromDegrees, Subject: LayerSymbol layer } => layer,
        _ => null,
    };

    /// <param name="near">Chooses among an agent's bodies.</param>
    private Located? BindPlace(ExpressionSyntax syntax, LayerSymbol? near) => Locate(BindAny(syntax), near);

    private Located? OwnPlace(SourceSpan span, LayerSymbol? near, string hint)
    {
        if (self is not null && HasPlace(self))
        {
            return Locate(new BoundSelf(span, self), near);
        }

        if (self is null || !model.IsIncomplete(self))
        {
            model.Report(SpaceDiagnostics.NoCentre(span, hint));
        }

        return null;
    }

    private Located? Locate(BoundExpression bound, LayerSymbol? near)
    {
        if (bound is BodyOf part)
        {
            return part.Body.Layer.HasSpace
                ? Locate(new Place(part.Agent, part.Body))
                : NoPlace(bound.Span, $"the body '{part.Body.Name}'");
        }

        var value = Unwrap(AsValue(bound));
        return value.Type switch
        {
            VectorType => Locate(new Place(value)),
            EntityType { Symbol: { Kind: EntityKind.Agent } agent } when HasPlace(agent) =>
                ChooseBody(value.Span, PlacedBodies(agent), value is BoundSelf ? body : null, near) is { } chosen
                    ? Locate(new Place(value, chosen))
                    : null,
            EntityType entity when HasPlace(entity.Symbol) => Locate(new Place(value)),
            EntityType entity when model.IsIncomplete(entity.Symbol) => null,
            _ => value.IsFaulty() ? null : NoPlace(value.Span, value.Type.Described()),
        };
    }

    private Located? Locate(Place place)
    {
        var layer = LayerOf(place);
        return layer is not null && !model.IsUsable(layer, place.Value.Span)
            ? null
            : new Located(place, layer, (place.Value.Type as VectorType)?.Component ?? layer!.Length);
    }

    private Located? NoPlace(SourceSpan span, string what)
    {
        model.Report(SpaceDiagnostics.NoPlace(span, what));
        return null;
    }

    private BodySymbol? ChooseBody(SourceSpan span, List<BodySymbol> bodies, BodySymbol? own, LayerSymbol? near)
    {
        var chosen = bodies.Count == 1
            ? bodies[0]
            : bodies.Find(placed => placed == own) ?? bodies.Find(placed => placed.Layer == near);
        if (chosen is null)
        {
            model.Report(SpaceDiagnostics.SeveralBodies(span, bodies[1].Owner.Name, bodies[0].Name, bodies[1].Name));
        }

        return chosen;
    }

    /// <summary>Whether the place means something on the layer. If not, that is reported.</summary>
    private bool Fits(Located place, LayerSymbol layer)
    {
        if (!model.IsUsable(layer, place.Span))
        {
            return false;
        }

        if (place.Layer is { } own && !own.SharesCoordinatesWith(layer))
        {
            model.Report(SpaceDiagnostics.Misfit(place.Span, own.Name, layer.Name));
            return false;
        }

        return !place.IsVector || !Convert(place.Place.Value, new VectorType(layer.Length)).IsFaulty();
    }

    private bool CanStandOn(Located place, LayerSymbol layer)
    {
        if (layer.Kind == LayerKind.Network && (place.IsVector || place.Layer != layer))
        {
            model.Report(SpaceDiagnostics.OffNetwork(place.Span, layer.Name));
            return false;
        }

        return Fits(place, layer);
    }

    private static BoundExpression PositionOf(SourceSpan span, Located? place) =>
        place is null ? new BoundError(span)
        : place.IsVector ? place.Place.Value
        : new BoundPosition(span, new VectorType(place.Length), place.Place);

    /// <summary>A place as a vector in the layer's coordinates.</summary>
    private BoundExpression BindPoint(ExpressionSyntax syntax, LayerSymbol layer) =>
        PositionOf(syntax.Span, BindPlace(syntax, layer) is { } place && Fits(place, layer) ? place : null);

    private BoundExpression BindSeparation(Use use, bool isDistance)
    {
        if (Match(use, use.Count < 2 ? ["to"] : ["from", "to"]) is not { } written)
        {
            return new BoundError(use.Span);
        }

        var from = written.Length == 2
            ? BindPlace(written[0]!, body?.Layer)
            : OwnPlace(use.Span, null, $"Name both ends: '{use.Name.Text}(a, b)'.");
        var to = BindPlace(written[^1]!, from?.Layer);
        if (from is null || to is null || !FitTogether(from, to))
        {
            return new BoundError(use.Span);
        }

        // A network measures only between what is on it.
        var onOneNetwork = from.Layer == to.Layer && !from.IsVector && !to.IsVector;
        var space = new[] { from.Layer, to.Layer }.FirstOrDefault(layer =>
            layer is { HasSpace: true } && (layer.Kind != LayerKind.Network || onOneNetwork));
        return isDistance
            ? new BoundDistance(use.Span, space?.Kind == LayerKind.Grid ? MarsType.Int : from.Length, from.Place, to.Place, space)
            : new BoundOffset(use.Span, new VectorType(from.Length), from.Place, to.Place, space);
    }

    private bool FitTogether(Located from, Located to) =>
        from.Layer is not null ? Fits(to, from.Layer)
        : to.Layer is not null ? Fits(from, to.Layer)
        : !Convert(to.Place.Value, from.Place.Value.Type).IsFaulty();

    private BoundExpression BindDegrees(Use use, Intrinsic operation)
    {
        if (Match(use, ["place"]) is not [{ } written] || BindPlace(written, null) is not { } place)
        {
            return new BoundError(use.Span);
        }

        var map = place.Layer is { HasSpace: true } own && own.IsOnMap
            ? own
            : model.Model.Layers.OrderBy(layer => layer.Kind != LayerKind.Geo)
                .FirstOrDefault(layer => layer.IsOnMap && layer.Kind is not (LayerKind.Raster or LayerKind.Series));
        return map is null ? Fail(NameDiagnostics.Misplaced(use.Name.Span, use.Name.Text, "in a model with a geo layer"))
            : Fits(place, map) ? new BoundIntrinsic(use.Span, MarsType.Real, operation, [PositionOf(written.Span, place)], map)
            : new BoundError(use.Span);
    }

    private BoundStatement? BindMove(MoveSyntax syntax)
    {
        var keyword = syntax.Span with { Length = "move".Length };
        var otherwise = syntax.Else is null ? null : BindBlock(syntax.Else);
        if (self is not { Kind: EntityKind.Agent } || !HasPlace(self))
        {
            return self is not null && model.IsIncomplete(self) ? null : Reject(NameDiagnostics.Misplaced(
                keyword,
                "move",
                "inside an agent on a grid, plane, geo or network layer",
                "To move another agent, call one of its actions."));
        }

        if (ChooseBody(keyword, PlacedBodies(self), body, null) is not { Layer: var layer } mover
            || !model.IsUsable(layer, keyword))
        {
            return null;
        }

        var distance = syntax.Distance is null ? null : BindAs(syntax.Distance, layer.Length);
        var kind =
            syntax.Kind switch { Syntax.MoveKind.To => MoveKind.To, Syntax.MoveKind.By => MoveKind.By, _ => MoveKind.Toward };
        var target = kind == MoveKind.By ? BindStep(syntax.Target, layer.Length) : BindPlace(syntax.Target, layer);
        return target is not null && CanStandOn(target, layer)
            ? new BoundMove(syntax.Span, new BoundSelf(keyword, self), mover, kind, target.Place, distance, otherwise)
            : null;
    }

    private Located? BindStep(ExpressionSyntax syntax, RealType length) =>
        BindArgument(syntax, new VectorType(length)) is { Type: VectorType } step
            ? new Located(new Place(step), null, length)
            : null;

    /// <summary>A place, with its layer where that is known, and the type of its coordinates.</summary>
    private sealed record Located(Place Place, LayerSymbol? Layer, RealType Length)
    {
        public SourceSpan Span => Place.Value.Span;

        public bool IsVector => Place.Value.Type is VectorType;
    }
}
