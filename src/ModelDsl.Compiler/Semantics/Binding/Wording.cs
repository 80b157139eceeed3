using System.Globalization;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Types, symbols and values in the words of a message.</summary>
internal static class Wording
{
    /// <summary>The type as it is written in a model.</summary>
    public static string Written(this MarsType type) => type switch
    {
        RealType real => real.Unit.Name.Length == 0 ? "real" : real.Unit.Name,
        VectorType vector => vector.Component.Unit.Name.Length == 0 ? "vector" : $"vector<{vector.Component.Unit.Name}>",
        EnumType named => named.Symbol.Name,
        EntityType entity => entity.Symbol.Written(),
        OptionalType optional => optional.Inner.Written() + "?",
        ListType list => $"list<{list.Item.Written()}>",
        QueueType queue => $"queue<{queue.Item.Written()}>",
        MapType map => $"map<{map.Item.Written()}, {map.Value.Written()}>",
        _ => ((PrimitiveType)type).Name,
    };

    public static string Written(this EntitySymbol entity) => entity.Kind switch
    {
        EntityKind.Cell or EntityKind.Node or EntityKind.Edge => $"{entity.Layer!.Name}.{entity.Kind.Word()}",
        EntityKind.Feature => entity.Layer!.Name,
        _ => entity.Name,
    };

    /// <summary>The type with its article: "a length (km)".</summary>
    public static string Described(this MarsType type) => type switch
    {
        PrimitiveType { Name: "int" } => "a whole number",
        PrimitiveType { Name: "bool" } => "a truth value (true or false)",
        RealType { Unit: var unit } when unit.Dimension == Dimension.None => "a plain number",
        RealType { Unit: var unit } =>
            QuantityName(unit.Dimension) is { } name ? $"{name} ({unit.Name})" : $"a quantity in {unit.Name}",
        OptionalType optional => $"{optional.Inner.Described()} or none",
        EntityType { Symbol.Kind: EntityKind.Feature } feature => $"a feature of {feature.Written()}",
        EntityType { Symbol.Kind: EntityKind.Call } => "a collected call",
        _ => WithArticle(type.Written()),
    };

    public static string Described(this Symbol symbol) => symbol switch
    {
        { Noun: { } noun } => noun,
        EntitySymbol { Kind: EntityKind.Agent or EntityKind.Object or EntityKind.Event } entity =>
            $"a type of {entity.Kind.Word()}",
        EntitySymbol entity => WithArticle(entity.Kind.Word()),
        LayerSymbol layer => $"a {layer.Kind.Word()} layer",
        LevelSymbol => "a level",
        EnumSymbol => "an enum",
        ParameterSymbol parameter => parameter.IsSettable ? "a parameter" : "a constant",
        FieldSymbol field => field.Owner.Kind == EntityKind.Model ? "a global variable" : "a field",
        FunctionSymbol function => function.IsAction ? "an action" : "a function",
        TallySymbol => "a tally",
        BodySymbol => "a body",
        _ => "a value",
    };

    public static string Word(this Enum kind) => kind.ToString().ToLowerInvariant();

    public static string WrittenName(this Intrinsic operation) =>
        operation.Word().Substring(0, 1) + operation.ToString().Substring(1);

    /// <summary>A number that is held in SI, in its type's unit.</summary>
    public static string Shown(object value, MarsType type) => (value, type) switch
    {
        (double si, RealType { Unit: var unit }) =>
            $"{(si * unit.Denominator / unit.Numerator).ToString("G12", CultureInfo.InvariantCulture)} {unit.Name}".TrimEnd(),
        (DateTime date, _) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static string WithArticle(string noun) => ("aeiouAEIOU".Contains(noun[0]) ? "an " : "a ") + noun;

    private static string? QuantityName(Dimension dimension) => dimension.Key switch
    {
        "m^1" => "a length",
        "m^2" => "an area",
        "m^3" => "a volume",
        "s^1" => "a duration",
        "s^-1" => "a rate",
        "kg^1" => "a mass",
        "m^1 s^-1" => "a speed",
        "degC^1" or "K^1" => "a temperature",
        _ => null,
    };
}
