using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// The level of detail where members and aggregates are split. What only reads is divided: trying groups, testing for splits and
/// rebuilding members for observers. Merges and splits themselves have one order, so all processes make them together, on a
/// batch of agents at a time. Each batch borrows at once what the divided code has been seen to look at.
/// </summary>
internal sealed class SpreadDetail(Engine engine, Spread spread, SpreadPlan plan)
{
    private readonly Needs _refreshing = new() { FollowsReferences = true };

    // For this worker's own anchors or aggregates, by the aggregation's number and the id.
    private readonly Dictionary<(long Aggregation, long Id), Footprint> _footprints = [];
    private readonly HashSet<(long Aggregation, long Id)> _batch = [];

    // For each table, the members that could not be rebuilt between these two instants.
    private readonly KeptFaults[] _unbuilt = Array.ConvertAll(engine.Tables, _ => new KeptFaults());

    private int BatchSize => spread.PageSize / 4;

    private Detail Detail => engine.Detail!;

    /// <summary>The rows of the aggregates that may have to split, by id. Each is valid until the next.</summary>
    public IEnumerable<int> MaySplit(Aggregation aggregation, Func<int, bool> splits)
    {
        // A test that fails, or that an earlier split can change, is left to all processes together.
        var table = aggregation.Result;
        var due = Poll(aggregation, plan.Splitting, table, aggregation.HasMade, row =>
            UnlessFaulty(() => splits(row), otherwise: true) || plan.SplitsInterfere ? 1 : double.NaN);
        foreach (var ids in due.Select(entry => entry.Id).Chunk(BatchSize))
        {
            BorrowFootprints(ids.Select(id => ((long)aggregation.Number, id)));
            BorrowKin(table, ids);
            foreach (var id in ids)
            {
                yield return table.RowOf(id);
            }
        }

        _footprints.Clear();
    }

    /// <summary>The anchors whose groups are above the threshold.</summary>
    /// <param name="affinityOf">Tries the group around an anchor.</param>
    /// <param name="sameForAll">The affinity of every anchor, if no group needs to be tried before its turn.</param>
    public List<(long Id, double Value)> Propose(Aggregation aggregation, Func<int, double> affinityOf, double? sameForAll)
    {
        // Members that have been given back may be with any worker, which would then need candidates from everywhere.
        spread.SendToStripes(aggregation.Roles.Select(role => role.Table));
        return Poll(aggregation, plan.Grouping, aggregation.Anchors.Table, aggregation.Anchors.Contains, anchor =>
        {
            var tried = sameForAll is null ? affinityOf(anchor) : UnlessFaulty(() => affinityOf(anchor), otherwise: 0);
            return (sameForAll ?? tried) is var affinity && affinity > aggregation.Threshold ? affinity : double.NaN;
        });
    }

    /// <summary>Before a proposal's turn. No row is valid across this.</summary>
    public void BorrowFor(Ranked proposal, Ranking others)
    {
        if (_batch.Contains((proposal.Item, proposal.Tie)))
        {
            return;
        }

        List<Ranked> next = [];
        while (next.Count < BatchSize && others.TryTake(out var other))
        {
            next.Add(other);
        }

        next.ForEach(other => others.Add(other.Score, other.Tie, other.Item));
        _batch.Clear();
        _batch.UnionWith(next.Append(proposal).Select(each => (each.Item, each.Tie)));
        BorrowFootprints(_batch);
    }

    public void EndMerging()
    {
        _batch.Clear();
        _footprints.Clear();
    }

    /// <summary>Each worker rebuilds its own merged members.</summary>
    public void RefreshMembers(RowTable table, Action<int> refresh) =>
        spread.RunForOwn(_refreshing, table, row => table.State[row] == RowState.Merged, row =>
        {
            try
            {
                refresh(row);
            }
            catch (RuleException fault) when (!spread.IsLockstep && !engine.Main.HasMissed && fault.InnerException is null)
            {
                // The aggregate's other members must not pass for rebuilt.
                _unbuilt[table.Index][table.IdOf(row)] = fault;
                engine.BeginReading();
            }
        });

    public void WriteUnbuilt(StateWriter writer) => Array.ForEach(_unbuilt, faults => faults.Write(writer));

    public void ReadUnbuilt(StateReader reader) => Array.ForEach(_unbuilt, faults => faults.Read(reader));

    public void ForgetUnbuilt() => Array.ForEach(_unbuilt, faults => faults.Clear());

    /// <summary>On the manager, between two instants, throws what rebuilding a member would in one process.</summary>
    public void RequireRebuilt(RowTable table, int row)
    {
        if (_unbuilt[table.Index].TryGetValue(table.IdOf(row), out var fault))
        {
            throw fault;
        }
    }

    public void RequireAllRebuilt()
    {
        spread.StandApart();
        if (Array.Find(_unbuilt, faults => faults.Count > 0) is { } first)
        {
            throw first[first.Keys.Min()];
        }
    }

    /// <summary>
    /// Every process has the influences on a table that merges. Those that end a life or split an aggregate have to be applied by
    /// all, and only its owner knows whether a target is merged.
    /// </summary>
    public void BorrowTargets(Channel channel, int due)
    {
        var table = channel.Table!;
        var targets = Enumerable.Range(0, due).Select(number => channel.AddressOf(number).Target).Distinct();
        table.Hold();
        if (channel.Stage >= Stage.Death)
        {
            BorrowKin(table, [.. targets]);
        }
        else if (table.HasMerged)
        {
            bool IsOwnMember(int row) => table.Partition!.IsOwnAndAlive(row) && table.State[row] == RowState.Merged;
            BorrowKin(table, spread.Peers.Pool(targets.Where(id => IsOwnMember(table.RowHere(id)))));
        }
    }

    /// <summary>Borrows some agents, the aggregates that hold them, and the members of all those.</summary>
    public void BorrowKin(RowTable table, IReadOnlyList<long> ids)
    {
        var seen = new HashSet<(RowTable Table, long Id)>();
        for (var wanted = ids.Select(id => (Table: table, Id: id)).Where(seen.Add).ToList(); wanted.Count > 0;)
        {
            foreach (var same in wanted.GroupBy(agent => agent.Table, agent => agent.Id).OrderBy(same => same.Key.Index))
            {
                same.Key.Partition!.Loans.BorrowMany([.. same], []);
            }

            wanted = [.. wanted.SelectMany(agent => Detail.KinOf(agent.Table, agent.Table.RowHere(agent.Id))).Where(seen.Add)];
        }
    }

    private T UnlessFaulty<T>(Func<T> work, T otherwise)
    {
        try
        {
            return work();
        }
        catch (RuleException) when (!engine.Main.HasMissed)
        {
            return otherwise;
        }
    }

    /// <summary>Has each worker work out a number for its own agents, and gives all that are not NaN, by id.</summary>
    private List<(long Id, double Value)> Poll(
        Aggregation aggregation, Needs needs, RowTable table, Func<int, bool> applies, Func<int, double> evaluate)
    {
        if (table.CountAlive(0, table.KindNames.Length - 1) == 0)
        {
            return [];
        }

        var own = new List<(long Id, double Value)>();
        spread.RunForOwn(needs, table, applies, row =>
        {
            var footprint = spread.Footprint = new Footprint();
            footprint.Add(table, table.IdOf(row));
            if (evaluate(row) is var value && !double.IsNaN(value) && !engine.Main.HasMissed)
            {
                own.Add((table.IdOf(row), value));
                _footprints[(aggregation.Number, table.IdOf(row))] = footprint;
            }
        });
        spread.Footprint = null;
        var all = spread.Peers.Pool(own.SelectMany(entry => (long[])[entry.Id, BitConverter.DoubleToInt64Bits(entry.Value)]));
        return [.. all.Chunk(2).OrderBy(entry => entry[0]).Select(entry => (entry[0], BitConverter.Int64BitsToDouble(entry[1])))];
    }

    private void BorrowFootprints(IEnumerable<(long Aggregation, long Id)> keys)
    {
        spread.LetGo();
        var own = keys.Select(_footprints.GetValueOrDefault).OfType<Footprint>().SelectMany(footprint => footprint.Packed);
        Footprint.Borrow(engine, spread.Peers.Pool(own));
    }
}
