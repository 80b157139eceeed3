namespace ModelDsl.Compiler.Semantics;

internal abstract record MarsType
{
    public static MarsType Int { get; } = new PrimitiveType("int");

    public static MarsType Bool { get; } = new PrimitiveType("bool");

    public static MarsType Text { get; } = new PrimitiveType("text");

    public static MarsType Date { get; } = new PrimitiveType("date");

    /// <summary>The result of a function that returns nothing.</summary>
    public static MarsType Nothing { get; } = new PrimitiveType("nothing");

    /// <summary>The type of whatever has already been reported. It fits everywhere, so errors do not cascade.</summary>
    public static MarsType Error { get; } = new PrimitiveType("?");

    public static RealType Real { get; } = new(Unit.Plain);

    /// <summary>The type without its <c>?</c>.</summary>
    public MarsType Required => this is OptionalType optional ? optional.Inner : this;
}

internal sealed record PrimitiveType(string Name) : MarsType;

/// <summary>A plain real or a quantity. Types of one dimension are equal; the unit only says how values are shown.</summary>
internal sealed record RealType(Unit Unit) : MarsType
{
    public bool Equals(RealType? other) => other is not null && Unit.Dimension == other.Unit.Dimension;

    public override int GetHashCode() => Unit.Dimension.GetHashCode();
}

internal sealed record VectorType(RealType Component) : MarsType;

internal sealed record EnumType(EnumSymbol Symbol) : MarsType;

/// <summary>A reference to an agent, object, cell, feature, scheduled event or any other entity.</summary>
internal sealed record EntityType(EntitySymbol Symbol) : MarsType;

internal sealed record OptionalType(MarsType Inner) : MarsType;

/// <summary>Iterating a collection yields its <see cref="Item"/>s, which for a map are the keys.</summary>
internal abstract record CollectionType(MarsType Item) : MarsType;

internal sealed record ListType(MarsType Item) : CollectionType(Item);

internal sealed record QueueType(MarsType Item) : CollectionType(Item);

/// <summary>Keys are ints, bools, text, dates, enums or references, and keep their order of insertion.</summary>
internal sealed record MapType(MarsType Item, MarsType Value) : CollectionType(Item);
