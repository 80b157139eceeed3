using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

/// <summary>Forms the groups of one rank of aggregations: the best affinity first, and of equals the lowest id.</summary>
internal sealed class Merger(Engine engine, Aggregation[] aggregations)
{
    private const double DefaultAffinity = 1;

    // By negated affinity, the anchor's id and the aggregation's number.
    private readonly Ranking _proposals = new();

    public void Propose(Aggregation aggregation, Context context)
    {
        foreach (var role in aggregation.Roles)
        {
            role.Candidates?.Outdate();
        }

        // Where all groups are equally good, none needs to be formed before its turn.
        double? sameForAll = aggregation.HasAffinity ? null : DefaultAffinity;
        if (engine.Spread?.Detail is { } spread)
        {
            ProposeOnWorkers(spread, aggregation, context, sameForAll);
            return;
        }

        foreach (var anchor in (ReadOnlySpan<int>)aggregation.Anchors.Rows)
        {
            Enqueue(aggregation, anchor, sameForAll ?? Try(aggregation, anchor, context));
        }
    }

    // A group may have lost members to a better one, so each is formed again when its turn comes.
    public void MergeBest(Context context)
    {
        var spread = engine.Spread?.Detail;
        while (_proposals.TryTake(out var proposal))
        {
            spread?.BorrowFor(proposal, _proposals);
            var aggregation = aggregations[proposal.Item];
            var anchor = aggregation.Anchors.Table.RowOf(proposal.Tie);
            var affinity = Try(aggregation, anchor, context);
            if (affinity >= -proposal.Score)
            {
                Merge(aggregation, context);
            }
            else
            {
                Enqueue(aggregation, anchor, affinity);
            }
        }

        spread?.EndMerging();
    }

    private void ProposeOnWorkers(SpreadDetail spread, Aggregation aggregation, Context context, double? sameForAll)
    {
        foreach (var (id, affinity) in spread.Propose(aggregation, anchor => Try(aggregation, anchor, context), sameForAll))
        {
            _proposals.Add(-affinity, id, aggregation.Number);
        }
    }

    private void Enqueue(Aggregation aggregation, int anchor, double affinity)
    {
        if (affinity > aggregation.Threshold)
        {
            _proposals.Add(-affinity, aggregation.Anchors.Table.IdOf(anchor), aggregation.Number);
        }
    }

    /// <summary>The affinity of the group around an anchor, which the roles then hold; NaN if there is none.</summary>
    private double Try(Aggregation aggregation, int anchor, Context context)
    {
        if (anchor < 0 || !engine.Detail!.IsFree(aggregation.Anchors.Table, anchor))
        {
            return double.NaN;
        }

        aggregation.BeginGroup(anchor);
        (context.Actor, context.Self) = (aggregation.Anchors.Table.Index, anchor);
        return engine.Propose(aggregation.Number, context, anchor);
    }

    private void Merge(Aggregation aggregation, Context context)
    {
        aggregation.Result.Hold();
        var aggregate = engine.Merge(aggregation.Number, context);
        aggregation.MadeBy.Values[aggregate] = aggregation.Number + 1;
        aggregation.Hold(aggregate, isHeld: true);
        (context.Actor, context.Self) = (aggregation.Result.Index, aggregate);
        engine.Announce(aggregation.Number, context, aggregate);
    }
}
