namespace ModelDsl.CompilerServices;

// What a generated engine with aggregations adds. Each method takes the number of an aggregation.
public abstract partial class Engine
{
    /// <summary>Fills the roles with the group around an anchor, and gives its affinity; NaN if there is no group.</summary>
    protected internal virtual double Propose(int aggregation, Context c, int self) => double.NaN;

    /// <summary>Makes the aggregate of the group that the roles hold, and gives its row.</summary>
    protected internal virtual int Merge(int aggregation, Context c) => -1;

    /// <summary>Runs the new aggregate's <c>on create</c> rules.</summary>
    protected internal virtual void Announce(int aggregation, Context c, int self)
    {
    }

    protected internal virtual bool Splits(int aggregation, Context c, int self) => false;

    /// <summary>Rebuilds the members in their rows, from what was saved and remembered.</summary>
    protected internal virtual void Restore(int aggregation, Context c, int self)
    {
    }

    /// <param name="aggregations">In the order of their ranks.</param>
    protected void SetAggregations(int splitCause, Aggregation[] aggregations)
    {
        Detail = new Detail(this, aggregations, splitCause);
        foreach (var aggregation in aggregations)
        {
            aggregation.Result.HoldsAggregates = true;
            Array.ForEach(aggregation.Roles, role => role.Table.HoldsMembers = true);
            aggregation.RequireLevelsInStep();
        }
    }

    /// <summary>Before a read through a reference, which sees a merged member as <c>restore</c> would rebuild it.</summary>
    protected void Refresh(RowTable table, int row, Context c)
    {
        if (table.State[row] == RowState.Merged)
        {
            Detail!.Refresh(table, row, c);
        }
    }

    /// <summary>Before anything with immediate effect, which splits the aggregate that its target is in.</summary>
    protected void Release(RowTable table, int row, Context c)
    {
        if (row >= 0 && table.State[row] == RowState.Merged)
        {
            Detail!.Release(table, row, c);
        }
    }
}
