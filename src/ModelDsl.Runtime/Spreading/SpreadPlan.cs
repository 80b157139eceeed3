namespace ModelDsl.CompilerServices;

/// <summary>
/// What the compiler has worked out about spreading a model. A table that is not split is whole in every process.
/// </summary>
public sealed class SpreadPlan
{
    internal Dictionary<RowTable, PlanePlacement> Homes { get; } = [];

    internal Dictionary<RowTable, TableSplit> Splits { get; } = [];

    internal Dictionary<RowTable, double> Halos { get; } = [];

    /// <summary>The position that decides which worker runs an agent's rules.</summary>
    public void Home(PlanePlacement placement) => Homes[placement.Table] = placement;

    public void Split(RowTable table, TableSplit split) => Splits[table] = split;

    /// <summary>A radius within which rules look for the table's agents.</summary>
    public void Halo(RowTable table, double radius) => Halos[table] = double.MaxNumber(radius, Halos.GetValueOrDefault(table));
}

/// <param name="Seen">What other agents read, which is all that a shadow holds.</param>
/// <param name="IsLively">Whether the position or any of that can change.</param>
/// <param name="IsWholeInInit">Whether <c>init</c> goes back to agents that it has created.</param>
/// <param name="IsObservedWhole">Whether an observer needs more than one pass over the agents, one at a time.</param>
public sealed record TableSplit(Column[] Seen, bool IsLively, bool IsWholeInInit, bool IsObservedWhole);
