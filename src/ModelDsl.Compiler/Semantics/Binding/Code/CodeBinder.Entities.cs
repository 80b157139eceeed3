using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// The built-in members of agents, cells, features, nodes and edges.
internal sealed partial class CodeBinder
{
    /// <param name="named">The body that was named before the dot, if one was.</param>
    private IEnumerable<Member> EntityMembers(BoundExpression target, EntitySymbol entity, BodySymbol? named)
    {
        IEnumerable<Member> id = entity.Kind is EntityKind.Event or EntityKind.Call || entity.IsSingleton
            ? []
            : [Method("id", MarsType.Int, Intrinsic.Id, null, target)];
        return id.Concat(entity.Kind switch
        {
            EntityKind.Agent => AgentMembers(target, entity, named),
            EntityKind.Cell => CellMembers(target, entity.Layer!),
            EntityKind.Feature => FeatureMembers(target, entity.Layer!),
            EntityKind.Node => NodeMembers(target, entity.Layer!),
            EntityKind.Edge => EdgeMembers(target, entity.Layer!),
            _ => [],
        });
    }

    private IEnumerable<Member> AgentMembers(BoundExpression agent, EntitySymbol type, BodySymbol? named)
    {
        if (named is not null)
        {
            yield return Method("active", MarsType.Bool, Intrinsic.IsActive, named, agent);
        }

        var bodies = PlacedBodies(type).FindAll(placed => named is null || placed == named);
        Located? Where(List<BodySymbol> among) =>
            ChooseBody(agent.Span, among, agent is BoundSelf ? body : null, null) is { } chosen
                ? Locate(new Place(agent, chosen))
                : null;

        BoundExpression Standing(SourceSpan span, List<BodySymbol> among) =>
            Where(among) is { Layer: { } layer } place ? CellAt(span, place, layer) : new BoundError(span);

        foreach (var member in bodies.Count > 0 ? PlaceMembers(() => Where(bodies)) : [])
        {
            yield return member;
        }

        if (bodies.FindAll(placed => placed.Layer.Cells is not null) is { Count: > 0 } onCells)
        {
            yield return Property("cell", span => Standing(span, onCells));
        }

        if (bodies.FindAll(placed => placed.Layer.Kind == LayerKind.Network) is { Count: > 0 } onNetworks)
        {
            yield return Property("node", span => Standing(span, onNetworks));
            yield return Property("edge", span => Where(onNetworks) is { Layer: { } network }
                ? new BoundIntrinsic(span, new EntityType(network.Edges!).Optional(), Intrinsic.EdgeOf, [agent], network)
                : new BoundError(span));
        }
    }

    private Member[] PlaceMembers(Func<Located?> locate)
    {
        Member Coordinate(string name, Intrinsic ofCell, Intrinsic ofVector) => Property(name, span => locate() switch
        {
            null => new BoundError(span),
            { Layer.Kind: LayerKind.Grid } place =>
                new BoundIntrinsic(span, MarsType.Int, ofCell, [CellAt(span, place, place.Layer)], place.Layer),
            var place => new BoundIntrinsic(span, place.Length, ofVector, [PositionOf(span, place)]),
        });

        return
        [
            Property("position", span => PositionOf(span, locate())),
            Coordinate("x", Intrinsic.CellX, Intrinsic.VectorX),
            Coordinate("y", Intrinsic.CellY, Intrinsic.VectorY),
        ];
    }

    private Member[] CellMembers(BoundExpression cell, LayerSymbol layer) =>
    [
        Property("position", span => PositionOf(span, Locate(new Place(cell)))),
        Method("x", MarsType.Int, Intrinsic.CellX, layer, cell),
        Method("y", MarsType.Int, Intrinsic.CellY, layer, cell),
        .. layer.Kind == LayerKind.Grid ? new[] { Method("isEmpty", MarsType.Bool, Intrinsic.CellIsEmpty, layer, cell) } : [],
    ];

    private Member[] FeatureMembers(BoundExpression feature, LayerSymbol layer) =>
    [
        .. PlaceMembers(() => Locate(new Place(feature))),
        Method("length", BuiltInUnits.Metres, Intrinsic.FeatureLength, layer, feature),
        Method("area", Squared(feature.Span, BuiltInUnits.Metres), Intrinsic.FeatureArea, layer, feature),
        Method("randomPoint", new VectorType(BuiltInUnits.Metres), Intrinsic.FeatureRandomPoint, layer, feature),
        new("contains", use =>
            Match(use, ["place"]) is [{ } written] && BindPlace(written, layer) is { } place && Fits(place, layer)
            ? new BoundIntrinsic(use.Span, MarsType.Bool, Intrinsic.FeatureContains, [feature, ShapeOf(place)], layer)
            : new BoundError(use.Span)),
        new("intersects", use => WithValues(use, ["feature"], values =>
            new BoundIntrinsic(use.Span, MarsType.Bool, Intrinsic.FeatureIntersects, [feature, AsFeature(values[0])], layer))),
    ];

    private static BoundExpression ShapeOf(Located place) =>
        place.Place.Value is { Type: EntityType { Symbol.Kind: EntityKind.Feature } } feature
            ? feature
            : PositionOf(place.Span, place);

    private Member[] NodeMembers(BoundExpression node, LayerSymbol layer) =>
    [
        .. PlaceMembers(() => Locate(new Place(node))),
        Property("neighbours", span => new Source(span, new NeighbourSource(node, layer, YieldsEdges: false), node.Type)),
        Property(
            "edges", span => new Source(span, new NeighbourSource(node, layer, YieldsEdges: true), new EntityType(layer.Edges!))),
    ];

    private Member[] EdgeMembers(BoundExpression edge, LayerSymbol layer) =>
    [
        Method("from", new EntityType(layer.Nodes!), Intrinsic.EdgeFrom, layer, edge),
        Method("to", new EntityType(layer.Nodes!), Intrinsic.EdgeTo, layer, edge),
        new("length", use =>
            Invoke(use, model.IsUsable(layer, use.Span) ? layer.Length : MarsType.Error, Intrinsic.EdgeLength, layer, edge)),
    ];

    private BoundActivation? BindActivation(ActivationSyntax syntax)
    {
        var agent = syntax.Owner is not null ? Open(Bind(syntax.Owner))
            : self is { Kind: EntityKind.Agent } ? new BoundSelf(syntax.Body.Span, self)
            : Fail(NameDiagnostics.Misplaced(
                syntax.Body.Span, syntax.Body.Text, "alone inside an agent", $"Say whose body it is: 'x.{syntax.Body.Text}'."));
        agent = Demand(agent, agent.Type is EntityType { Symbol.Kind: EntityKind.Agent }, "an agent");
        if (agent.Type is not EntityType { Symbol: var type })
        {
            return null;
        }

        switch (model.FindMember(type, syntax.Body.Text))
        {
            case BodySymbol named:
                return new BoundActivation(syntax.Span, agent, model.Refer(syntax.Body, named), syntax.Activates);
            case { } other:
                model.Report(NameDiagnostics.WrongKind(syntax.Body.Span, other.Name, other.Described(), "a body"));
                return null;
            default:
                model.ReportUnknownMember(
                    type, syntax.Body, type.AllBodies.Where(other => !other.IsImplicit).Select(other => other.Name));
                return null;
        }
    }
}
