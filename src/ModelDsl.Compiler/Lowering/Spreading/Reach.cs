using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>A distance that is at most the sum of some lengths, which are fixed for the run.</summary>
internal sealed record Bound(Bound? Before, BoundExpression? Length)
{
    // Functions that call each other with ever further agents would have no end.
    private const int MostLengths = 6;

    public static Bound Zero { get; } = new(null, null);

    public IEnumerable<BoundExpression> Lengths => Before is null ? [] : Before.Lengths.Append(Length!);

    /// <summary>Null, here as in the arguments, is a distance without a bound.</summary>
    public static Bound? Sum(Bound? first, Bound? second) =>
        second?.Lengths.Aggregate(first, (sum, length) => sum?.Plus(length));

    public Bound? Plus(BoundExpression? length) =>
        length is not null && RoutineLowerer.IsFixedAndSafe(length) && Lengths.Count() < MostLengths ? new(this, length) : null;
}

/// <summary>The agents that a piece of code can get at, through all that it calls. Types stand for their families.</summary>
internal sealed class Reach
{
    /// <summary>Searches that stay near where the agent stood when its step began.</summary>
    public HashSet<(EntitySymbol Found, Bound Distance)> Halos { get; } = [];

    /// <summary>What any other query goes through.</summary>
    public HashSet<EntitySymbol> Sought { get; } = [];

    /// <summary>Those among the sought that it goes through from end to end.</summary>
    public HashSet<EntitySymbol> Scanned { get; } = [];

    /// <summary>What the references that it reads refer to.</summary>
    public HashSet<EntitySymbol> Followed { get; } = [];

    /// <summary>What it only counts, alive, born or dead.</summary>
    public HashSet<EntitySymbol> Counted { get; } = [];

    /// <summary>What it reaches in a way that only works where all are at hand.</summary>
    public HashSet<EntitySymbol> NeededWhole { get; } = [];

    /// <summary>What has bodies that it switches on or off.</summary>
    public HashSet<EntitySymbol> Switched { get; } = [];

    /// <summary>What it creates or schedules and then goes on using.</summary>
    public HashSet<EntitySymbol> Kept { get; } = [];

    /// <summary>The actions whose calls wait for a reaction.</summary>
    public HashSet<FunctionSymbol> Calls { get; } = [];

    /// <summary>The claims on cells whose <c>else</c> may run in a reaction.</summary>
    public List<BoundMove> Fallbacks { get; } = [];

    public bool CallsCSharp { get; set; }

    /// <summary>Whether it dies or kills an agent. Cancelling an event does not count.</summary>
    public bool EndsLives { get; set; }

    public IEnumerable<EntitySymbol> Searched => Sought.Concat(Halos.Select(halo => halo.Found));

    public IEnumerable<EntitySymbol> Met => Searched.Concat(Followed);

    /// <summary>
    /// Whether all processes may run such a rule together: because its newborn need their ids in one order, or because a few
    /// agents that go through a population can then borrow it in pages.
    /// </summary>
    public bool MayRunTogether => Kept.Count > 0 || (Scanned.Count > 0 && Halos.Count == 0);

    public static IEnumerable<EntitySymbol> AgentsIn(MarsType type) => type switch
    {
        OptionalType optional => AgentsIn(optional.Inner),
        MapType map => AgentsIn(map.Item).Concat(AgentsIn(map.Value)),
        CollectionType collection => AgentsIn(collection.Item),
        EntityType { Symbol.Kind: EntityKind.Agent } agent => [agent.Symbol.Root],
        _ => [],
    };
}
