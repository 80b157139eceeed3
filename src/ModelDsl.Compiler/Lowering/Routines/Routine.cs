using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal enum Setting
{
    /// <summary>One at a time and with immediate effect.</summary>
    Immediate,

    /// <summary>The actor writes its own pending fields and posts influences for everything else.</summary>
    Simultaneous,

    /// <summary>A statistic or a record. It sees the members of aggregates too.</summary>
    Observer,

    /// <summary>An aggregation's clauses, which read and write merged members as they are stored.</summary>
    Detail,
}

/// <summary>
/// The circumstances that a piece of the model is lowered for. A function gets one method for each that calls it.
/// </summary>
/// <param name="Actor">In a simultaneous rule, the family of the agent whose rule it is.</param>
/// <param name="IsOutermost">Whether none of the callers holds a row of a table that is split among workers.</param>
internal sealed record Variant(Setting Setting, EntitySymbol? Actor = null, bool SelfIsActor = false, bool IsOutermost = false)
{
    public static Variant Immediate { get; } = new(Setting.Immediate);

    public static Variant Outermost { get; } = new(Setting.Immediate, IsOutermost: true);

    public static Variant Observer { get; } = new(Setting.Observer);

    public static Variant Detail { get; } = new(Setting.Detail);

    public bool IsSimultaneous => Setting == Setting.Simultaneous;

    public static Variant ActingAs(EntitySymbol actor) => new(Setting.Simultaneous, actor.Root, SelfIsActor: true);
}

/// <summary>One generated method, and what its own steps touch.</summary>
internal sealed class Routine(string name)
{
    public string Name { get; } = name;

    public HashSet<Routine> Callees { get; } = [];

    /// <summary>The actor's own columns in a simultaneous rule; otherwise only the positions that are moved.</summary>
    public HashSet<ColumnLayout> Writes { get; } = [];

    public HashSet<Code> Indexes { get; } = [];

    public bool PostsInfluences { get; set; }

    public bool KeepsNewborn { get; set; }

    /// <summary>This routine and all that it calls, directly or not.</summary>
    public List<Routine> Closure()
    {
        var (all, seen) = (new List<Routine> { this }, new HashSet<Routine> { this });
        for (var i = 0; i < all.Count; i++)
        {
            all.AddRange(all[i].Callees.Where(seen.Add));
        }

        return all;
    }
}
