namespace ModelDsl.CompilerServices;

/// <summary>Forms the groups of one rank of aggregations: the best affinity first, and of equals the lowest id.</summary>
internal sealed class Merger(Engine engine)
{
    private readonly PriorityQueue<(Aggregation Aggregation, int Anchor), (double Worst, long Id, int Number)> _proposals = new();

    public void Propose(Aggregation aggregation, Context context)
    {
        foreach (var anchor in aggregation.Anchors.Rows)
        {
            Enqueue(aggregation, anchor, Try(aggregation, anchor, context));
        }
    }

    // A group may have lost members to a better one, so each is formed again when its turn comes.
    public void MergeBest(Context context)
    {
        while (_proposals.TryDequeue(out var proposal, out var priority))
        {
            var affinity = Try(proposal.Aggregation, proposal.Anchor, context);
            if (affinity >= -priority.Worst)
            {
                Merge(proposal.Aggregation, context);
            }
            else
            {
                Enqueue(proposal.Aggregation, proposal.Anchor, affinity);
            }
        }
    }

    private void Enqueue(Aggregation aggregation, int anchor, double affinity)
    {
        if (affinity > aggregation.Threshold)
        {
            _proposals.Enqueue((aggregation, anchor), (-affinity, aggregation.Anchors.Table.IdOf(anchor), aggregation.Number));
        }
    }

    /// <summary>The affinity of the group around an anchor, which the roles then hold; NaN if there is none.</summary>
    private double Try(Aggregation aggregation, int anchor, Context context)
    {
        if (!engine.Detail!.IsFree(aggregation.Anchors.Table, anchor))
        {
            return double.NaN;
        }

        aggregation.BeginGroup();
        (context.Actor, context.Self) = (aggregation.Anchors.Table.Index, anchor);
        return engine.Propose(aggregation.Number, context, anchor);
    }

    private void Merge(Aggregation aggregation, Context context)
    {
        var aggregate = engine.Merge(aggregation.Number, context);
        aggregation.MadeBy.Values[aggregate] = aggregation.Number + 1;
        aggregation.Hold(aggregate, isHeld: true);
        engine.Announce(aggregation.Number, context, aggregate);
    }
}
