namespace ModelDsl.Compiler.Semantics;

/// <summary>Small questions that several checks ask of a node.</summary>
internal static class BoundFacts
{
    /// <summary>The type that an expression refers to, as it was before any conversion to a base type.</summary>
    public static EntitySymbol? Entity(this BoundExpression? expression) =>
        (expression?.Bare().Type.Required as EntityType)?.Symbol;

    public static BoundExpression Bare(this BoundExpression expression)
    {
        while (expression is BoundConversion or BoundUnwrap)
        {
            expression = (BoundExpression)expression.Children().First();
        }

        return expression;
    }

    /// <summary>The places whose position a node itself uses.</summary>
    public static IEnumerable<Place> Places(this BoundNode node) => node switch
    {
        BoundPosition position => [position.Place],
        BoundCellAt cell => [cell.Place],
        BoundDistance distance => [distance.From, distance.To],
        BoundOffset offset => [offset.From, offset.To],
        BoundQuery { Near: { } near } => [near.Centre],
        BoundMove move => [move.Target],
        BoundCreate { At: { } at } => [at],
        _ => [],
    };

    /// <summary>The layers that a node itself names or reads.</summary>
    public static IEnumerable<LayerSymbol> Layers(this BoundNode node)
    {
        LayerSymbol?[] layers = node switch
        {
            BoundIntrinsic { Subject: LayerSymbol layer } => [layer],
            BoundIntrinsic { Subject: FieldSymbol column } => [column.Owner.Layer],
            BoundSingleton singleton => [singleton.Entity.Layer],
            BoundField field => [field.Field.Owner.Layer],
            BoundCall call => [call.Function.Owner?.Layer],
            BoundCellAt cell => [cell.Layer],
            BoundDistance distance => [distance.Space],
            BoundOffset offset => [offset.Space],
            BoundQuery query => [(query.Source as EntitySource)?.Entity.Layer, query.Near?.Space],
            BoundCreate create => [create.Entity.Layer],
            _ => [],
        };
        return Array.Exists(layers, layer => layer is not null) ? layers.OfType<LayerSymbol>() : [];
    }

    /// <summary>Whether a field is one that an agent with <c>body</c> blocks keeps to itself.</summary>
    public static bool IsSpiritField(this BoundField read) =>
        read.Field.Body is null && read.Target.Entity()?.AllBodies.Any(body => !body.IsImplicit) == true;
}
