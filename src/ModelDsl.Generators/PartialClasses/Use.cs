using Microsoft.CodeAnalysis;

namespace ModelDsl.Generators.PartialClasses;

internal enum UseKind
{
    ForeignRandom,
    WallClock,
    StaticWrite,

    /// <summary>Of a field of the model.</summary>
    Write,

    /// <summary>From the run's own random stream.</summary>
    Draw,
}

/// <summary>Something that code does, and that may be a fault depending on who calls the code.</summary>
/// <param name="Receiver">For a write, the slot that holds the entity written to.</param>
internal sealed record Use(UseKind Kind, ISymbol Member, Location Location, Slots Receiver = default)
{
    public string Name => Member is IMethodSymbol { MethodKind: MethodKind.Constructor }
        ? $"new {Member.ContainingType.Name}"
        : $"{Member.ContainingType.Name}.{Member.Name}";
}

/// <param name="Passed">For the callee's <c>this</c> and then each of its parameters, the caller's slot that is passed.</param>
internal sealed record Call(ISymbol Target, IReadOnlyList<Slots> Passed);

/// <summary>A set of the places in which a method is handed an object: its <c>this</c> and its parameters.</summary>
internal readonly record struct Slots(ulong Bits)
{
    public static Slots This => At(0);

    /// <summary>0 is <c>this</c>, and the parameters follow.</summary>
    public static Slots At(int index) => new(index < 64 ? 1UL << index : 0);

    public bool Overlaps(Slots other) => (Bits & other.Bits) != 0;

    public Slots With(Slots other) => new(Bits | other.Bits);
}
