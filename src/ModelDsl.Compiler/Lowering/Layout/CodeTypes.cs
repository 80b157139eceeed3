using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>
/// The C# types of the model's types. A reference is a row while code runs (-1 for none) and an id wherever it is stored
/// (0 for none). An enum is the number of its value.
/// </summary>
internal static class CodeTypes
{
    public static string Running(MarsType type) => type.Required is EntityType ? "int" : Stored(type);

    public static string Stored(MarsType type) => type switch
    {
        OptionalType optional => Stored(optional.Inner) + (IsNullableValue(type) ? "?" : ""),
        EntityType => "long",
        EnumType => "int",
        RealType => "double",
        VectorType => "Vec",
        MapType map => $"ModelMap<{Stored(map.Item)}, {Stored(map.Value)}>",
        CollectionType list => $"ModelList<{Stored(list.Item)}>",
        _ when type == MarsType.Int => "long",
        _ when type == MarsType.Bool => "bool",
        _ when type == MarsType.Text => "string",
        _ when type == MarsType.Date => "DateTime",
        _ => "void",
    };

    /// <summary>Whether the type is a C# <c>Nullable</c>, as opposed to a class or a reference with its own none.</summary>
    public static bool IsNullableValue(MarsType type) =>
        type is OptionalType { Inner: not (EntityType or CollectionType) } optional && optional.Inner != MarsType.Text;

    /// <summary>None, or for a required type a placeholder that nobody reads.</summary>
    public static Code None(MarsType type) => type.Required is EntityType ? -1 : Code.Default(Stored(type));

    /// <summary>The stored value of a field that has neither been given one nor has a default.</summary>
    public static Code Empty(MarsType type) =>
        type is CollectionType ? Code.New(Stored(type)) : type == MarsType.Text ? Code.Text("") : Code.Default(Stored(type));

    public static Unit UnitOf(MarsType type) => type.Required switch
    {
        RealType real => real.Unit,
        VectorType vector => vector.Component.Unit,
        _ => Unit.Plain,
    };

    /// <summary>A real or a vector in its type's unit, from SI.</summary>
    public static Code FromSi(Code value, Unit unit) => Scaled(value, unit.Denominator, unit.Numerator);

    public static Code ToSi(Code value, Unit unit) => Scaled(value, unit.Numerator, unit.Denominator);

    public static Code Scaled(Code value, double numerator, double denominator)
    {
        var multiplied = numerator == 1 || numerator == denominator ? value : value * numerator;
        return denominator == 1 || numerator == denominator ? multiplied : multiplied / denominator;
    }

    public static Code Date(DateTime date) => Code.New("DateTime", date.Ticks, Code.Name("DateTimeKind.Utc"));

    /// <summary>The type that carries several values together, such as the arguments of a waiting call.</summary>
    public static string Bundle(IReadOnlyList<string> types) => types.Count switch
    {
        0 => "ValueTuple",
        1 => types[0],
        _ => $"({string.Join(", ", types)})",
    };

    public static Code Bundle(IReadOnlyList<Code> values) => values.Count switch
    {
        0 => Code.Default("ValueTuple"),
        1 => values[0],
        _ => new TupleCode(values),
    };

    public static Code[] Unbundle(Code bundle, int count) =>
        count == 1 ? [bundle]
            : [.. Enumerable.Range(1, count).Select(item => bundle.Dot(FormattableString.Invariant($"Item{item}")))];
}
