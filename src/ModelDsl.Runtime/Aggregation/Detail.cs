using System.Runtime.CompilerServices;
using ModelDsl.Spreading;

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

    /// <summary>Set where the members and aggregates are split among workers.</summary>
    private SpreadDetail? Spread => engine.Spread?.Detail;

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
                Spread?.BorrowKin(table, [table.IdOf(aggregate)]);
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
        if (Spread is not null && !engine.Spread!.IsDivided)
        {
            // A manager on its own borrows members that their workers have rebuilt.
            if (!engine.Spread.IsLockstep)
            {
                Spread.RequireRebuilt(table, row);
                return row;
            }

            Spread.BorrowKin(table, [table.IdOf(row)]);
        }

        if (HolderOf(table, row, spirits: false, out var aggregate) is { } aggregation && aggregate >= 0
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

    /// <summary>Between instants, the manager has asked split members' workers to do this.</summary>
    public void RefreshAll(Context context)
    {
        if (Spread is null || engine.Spread!.IsLockstep)
        {
            RefreshOwn(context);
        }
        else if (engine.Spread.Rank == 0)
        {
            Spread.RequireAllRebuilt();
        }
    }

    /// <summary>Where the members are split, all processes call this together.</summary>
    public void RefreshOwn(Context context)
    {
        var mode = context.Mode;
        context.Mode = Mode.Observing;
        BeginReading();
        foreach (var table in engine.Tables)
        {
            if (table.HasMerged)
            {
                RefreshOwn(table, context);
                table.InvalidateIndexes();
            }
        }

        context.Mode = mode;
    }

    public bool IsHeld(RowTable table, int row) => HoldersOf(table, row).Any();

    /// <summary>The id of the aggregate that a merged row is in.</summary>
    public long HolderIdOf(RowTable table, int row) => HoldersOf(table, row).First().Id;

    /// <summary>The aggregate that a row is in, and the row's own members. A row of -1 has none.</summary>
    public IEnumerable<(RowTable Table, long Id)> KinOf(RowTable table, int row) => !table.Exists(row) ? [] :
    [
        .. HoldersOf(table, row),
        .. from aggregation in aggregations
           where aggregation.Result == table && aggregation.MadeBy.Values[row] == aggregation.Number + 1
           from role in aggregation.Roles
           from id in role.Members.Values[row]
           select (role.Table, id),
    ];

    /// <summary>Visible state may have changed before this call, and does not again until the pass ends.</summary>
    public void BeginReading() => _reading++;

    private void RefreshOwn(RowTable table, Context context)
    {
        if (Spread is not null)
        {
            RefreshOnWorkers(table, context);
            return;
        }

        for (var row = 0; row < table.Count; row++)
        {
            _ = table.State[row] == RowState.Merged ? Refresh(table, row, context) : 0;
        }
    }

    // Apart, so that a run in one process allocates no closure.
    private void RefreshOnWorkers(RowTable table, Context context) =>
        Spread!.RefreshMembers(table, row => Refresh(table, row, context));

    private IEnumerable<(RowTable Table, long Id)> HoldersOf(RowTable table, int row) =>
        from aggregation in aggregations
        from role in aggregation.Roles
        where role.Table == table && role.Holder.Values[row] != 0
        select (aggregation.Result, role.Holder.Values[row]);

    // Code with immediate effect may have changed the aggregate at any point, and borrowing replaces what has been rebuilt.
    private bool IsFresh(Aggregation aggregation, int aggregate, Context context) =>
        context.Mode != Mode.Immediate && (Spread is null || engine.Spread!.IsDivided)
        && Volatile.Read(ref aggregation.RefreshedAt.Values[aggregate]) == _reading;

    private void Rebuild(Aggregation aggregation, int aggregate, Context context)
    {
        aggregation.RefreshedAt.Values[aggregate] = InProgress;
        try
        {
            engine.Restore(aggregation.Number, context, aggregate);
        }
        finally
        {
            var lasts = context.Mode != Mode.Immediate && !context.HasMissed;
            Volatile.Write(ref aggregation.RefreshedAt.Values[aggregate], lasts ? _reading : 0);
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
        engine.Reaction.Take(Stage.Activation);
    }

    [MethodImpl(Tuning.Hot)]
    private void SplitThoseDue(Aggregation aggregation, Context context)
    {
        if (Spread is not null)
        {
            SplitOnWorkers(aggregation, context);
            return;
        }

        for (var row = 0; row < aggregation.Result.Count; row++)
        {
            SplitIfDue(aggregation, row, context);
        }
    }

    private void SplitOnWorkers(Aggregation aggregation, Context context)
    {
        foreach (var row in Spread!.MaySplit(aggregation, row => IsDue(aggregation, row, context)))
        {
            SplitIfDue(aggregation, row, context);
        }
    }

    [MethodImpl(Tuning.Inline)]
    private void SplitIfDue(Aggregation aggregation, int row, Context context)
    {
        if (aggregation.HasMade(row) && IsDue(aggregation, row, context))
        {
            engine.Reaction.Flush(aggregation.Result, row, context);
            aggregation.Result.Kill(row, splitCause);
        }
    }

    [MethodImpl(Tuning.Inline)]
    private bool IsDue(Aggregation aggregation, int row, Context context)
    {
        (context.Actor, context.Self) = (aggregation.Result.Index, row);
        return aggregation.IsDepleted(row) || engine.Splits(aggregation.Number, context, row);
    }
}
