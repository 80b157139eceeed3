using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// The level of detail: merges agents into aggregates and splits them again. A merged member keeps its row. What
/// <c>restore</c> writes is saved at the merge, so the row can be rebuilt for every reader without leaving a trace.
/// </summary>
internal sealed class Detail(Engine engine, Aggregation[] aggregations, int splitCause)
{
    private const long InProgress = -1;

    private readonly Merger _merger = new(engine, aggregations);
    private readonly Lock _refreshing = new();
    private long _reading = 1;

    public IReadOnlyList<Aggregation> Aggregations => aggregations;

    /// <summary>The work that finding groups has taken so far.</summary>
    public long Visits => aggregations.SelectMany(aggregation => aggregation.Roles).Sum(role => role.Candidates?.Visits ?? 0);

    /// <summary>The third phase of an instant: splits, then merges rank by rank.</summary>
    [MethodImpl(Tuning.Hot)]
    public void Update(Context context)
    {
        foreach (var aggregation in aggregations)
        {
            if (aggregation.IsDue)
            {
                SplitAndMerge(context);
                return;
            }
        }
    }

    public bool IsFree(RowTable table, int row) =>
        table.State[row] == RowState.Alive && table.Dying?.Values[row] != true
        && HolderOf(table, row, spirits: true, out _) is null;

    /// <summary>Splits whatever holds a merged row, because something is aimed at it. Returns the row.</summary>
    public int Release(RowTable table, int row, Context context)
    {
        if (HolderOf(table, row, spirits: false, out var aggregate) is { } aggregation)
        {
            Release(aggregation.Result, aggregate, context);
            engine.Reaction.Flush(aggregation.Result, aggregate, context);
            aggregation.Result.Kill(aggregate, splitCause);
        }

        return row;
    }

    /// <summary>An aggregate gives its members back however it ends, so that none is lost.</summary>
    public void Dissolve(RowTable table, int aggregate)
    {
        foreach (var aggregation in aggregations)
        {
            if (aggregation.Result == table && aggregation.MadeBy.Values[aggregate] == aggregation.Number + 1)
            {
                engine.Reaction.CommitRow(table, aggregate);

                // Members that keep acting get their own spirits back first, for restore to write to.
                if (aggregation.MergesSpiritsOnly)
                {
                    aggregation.Hold(aggregate, isHeld: false);
                }

                Rebuild(aggregation, aggregate, engine.Main);
                if (!aggregation.MergesSpiritsOnly)
                {
                    aggregation.Hold(aggregate, isHeld: false);
                }
            }
        }
    }

    /// <summary>Makes a merged row read as <c>restore</c> would rebuild it. Safe on any thread. Returns the row.</summary>
    public int Refresh(RowTable table, int row, Context context)
    {
        if (HolderOf(table, row, spirits: false, out var aggregate) is { } aggregation
            && !IsFresh(aggregation, aggregate, context))
        {
            lock (_refreshing)
            {
                if (aggregation.RefreshedAt.Values[aggregate] != InProgress && !IsFresh(aggregation, aggregate, context))
                {
                    Refresh(aggregation.Result, aggregate, context);
                    Rebuild(aggregation, aggregate, context);
                }
            }
        }

        return row;
    }

    public void RefreshAll(Context context)
    {
        var mode = context.Mode;
        context.Mode = Mode.Observing;
        BeginReading();
        foreach (var table in engine.Tables)
        {
            for (var row = table.HasMerged ? 0 : table.Count; row < table.Count; row++)
            {
                _ = table.State[row] == RowState.Merged ? Refresh(table, row, context) : 0;
            }

            if (table.HasMerged)
            {
                table.InvalidateIndexes();
            }
        }

        context.Mode = mode;
    }

    /// <summary>Visible state may have changed before this call, and does not again until the pass ends.</summary>
    public void BeginReading() => _reading++;

    // Code with immediate effect may have changed the aggregate at any point.
    private bool IsFresh(Aggregation aggregation, int aggregate, Context context) =>
        context.Mode != Mode.Immediate && Volatile.Read(ref aggregation.RefreshedAt.Values[aggregate]) == _reading;

    private void Rebuild(Aggregation aggregation, int aggregate, Context context)
    {
        aggregation.RefreshedAt.Values[aggregate] = InProgress;
        try
        {
            engine.Restore(aggregation.Number, context, aggregate);
        }
        finally
        {
            Volatile.Write(ref aggregation.RefreshedAt.Values[aggregate], context.Mode == Mode.Immediate ? 0 : _reading);
        }
    }

    /// <param name="spirits">Whether to look among the aggregations of spirits only, or among the others.</param>
    private Aggregation? HolderOf(RowTable table, int row, bool spirits, out int aggregate)
    {
        foreach (var aggregation in aggregations)
        {
            foreach (var role in aggregation.Roles)
            {
                if (aggregation.MergesSpiritsOnly == spirits && role.Table == table
                    && role.Holder.Values[row] is not 0 and var id)
                {
                    aggregate = aggregation.Result.RowOf(id);
                    return aggregation;
                }
            }
        }

        aggregate = -1;
        return null;
    }

    private void SplitAndMerge(Context context)
    {
        (context.Level, context.Mode) = (-1, Mode.Immediate);
        for (var i = aggregations.Length - 1; i >= 0; i--)
        {
            if (aggregations[i].IsDue)
            {
                SplitThoseDue(aggregations[i], context);
            }
        }

        for (var i = 0; i < aggregations.Length && !engine.Options.FullDetail; i++)
        {
            if (aggregations[i].IsDue)
            {
                _merger.Propose(aggregations[i], context);
            }

            if (i + 1 == aggregations.Length || aggregations[i + 1].Rank != aggregations[i].Rank)
            {
                _merger.MergeBest(context);
            }
        }

        // A new aggregate may have switched a body in 'on create'.
        engine.Reaction.TakeAtOwners(Stage.Activation);
    }

    [MethodImpl(Tuning.Hot)]
    private void SplitThoseDue(Aggregation aggregation, Context context)
    {
        var table = aggregation.Result;
        for (var row = 0; row < table.Count; row++)
        {
            if (table.State[row] == RowState.Alive && aggregation.MadeBy.Values[row] == aggregation.Number + 1)
            {
                (context.Actor, context.Self) = (table.Index, row);
                if (aggregation.IsDepleted(row) || engine.Splits(aggregation.Number, context, row))
                {
                    engine.Reaction.Flush(table, row, context);
                    table.Kill(row, splitCause);
                }
            }
        }
    }
}
