namespace ModelDsl.CompilerServices;

public enum RuleMode
{
    InTurn,
    Simultaneous,

    /// <summary>
    /// Simultaneous, on one thread, because it keeps references to what it creates and so needs their ids in order.
    /// </summary>
    SimultaneousInOrder,
}

/// <summary>A periodic rule of some agents. The generated engine runs its loop as pass number <see cref="Pass"/>.</summary>
public sealed class Rule(int pass, int site, ulong key, RuleMode mode, Selection members, Level[] levels, Timing timing)
{
    /// <summary>The loop counts through the rows itself, rather than following <see cref="Context.Order"/>.</summary>
    public bool CountsRows { get; init; }

    /// <summary>The agent's own fields that the rule may write, if they need a commit.</summary>
    public Column[] Writes { get; init; } = [];

    /// <summary>All that the rule may write, and whether it posts influences: what workers have to tell each other.</summary>
    public Column[] Changes { get; init; } = [];

    public bool PostsInfluences { get; init; }

    /// <summary>Indexes that an <c>in turn</c> rule disturbs and never asks, so that following it would be wasted.</summary>
    public SpatialIndex[] Neglects { get; init; } = [];

    /// <summary>
    /// An index of just these agents, whose order keeps neighbours in the cache. Only for rules without influences.
    /// </summary>
    public SpatialIndex? Order { get; init; }

    /// <summary>Whether the rows may be kept in that order, since no rule depends on theirs.</summary>
    public bool MayArrange { get; init; }

    /// <summary>With an <see cref="Order"/>, the fields that the rule reads of the neighbours.</summary>
    public Column[] Sees { get; init; } = [];

    internal int Pass { get; } = pass;

    internal int Site { get; } = site;

    internal ulong Key { get; } = key;

    internal RuleMode Mode { get; } = mode;

    internal Selection Members { get; } = members;

    /// <summary>Several for a spirit, whose rules run when any of its bodies begins a step.</summary>
    internal Level[] Levels { get; } = levels;

    internal Timing Timing { get; } = timing;

    internal Workload Workload { get; } = new();
}
