using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// One process's share of a run. All processes go through the same instants in lockstep, and run events, births and whatever
/// else happens one at a time identically. Only simultaneous passes are divided; after each, the processes join their
/// influences in the order of the senders' ids, which is the order that one process would have.
/// </summary>
internal sealed partial class Spread(Engine engine, IExchange exchange)
{
    // A pass over fewer agents than this takes less time than telling the others about it.
    private const int WorthDividing = 4096;
    private const int BalancedEvery = 128;

    private readonly Peers _peers = new(exchange, engine.Formats);
    private readonly SpreadPlan _plan = new();
    private readonly Dictionary<PlaneSpace, Stripes> _stripes = [];
    private readonly List<Partition> _partitions = [];
    private int[] _owners = [];
    private long _steps;

    public int Rank => _peers.Rank;

    public int Workers => _peers.Size - 1;

    public bool IsInInit { get; private set; }

    /// <summary>
    /// Whether an influence has been aimed at a split table since this was last cleared. All ranks agree on it.
    /// </summary>
    public bool HasReachedSplitTable { get; set; }

    /// <summary>Once the spaces are open, and before there are agents.</summary>
    public void Divide()
    {
        engine.PlanSpread(engine.Main, _plan);
        foreach (var (table, split) in _plan.Splits.OrderBy(pair => pair.Key.Index))
        {
            var home = _plan.Homes.GetValueOrDefault(table);
            var stripes = home is null
                ? null
                : _stripes.GetValueOrDefault(home.Space) ?? (_stripes[home.Space] = new Stripes(home.Space, Workers));
            _partitions.Add(
                new Partition(this, table, split, home, stripes, _plan.Halos.TryGetValue(table, out var halo) ? halo : null));
        }

        IsInInit = true;
    }

    public void EndInit()
    {
        IsInInit = false;
        _partitions.ForEach(partition => partition.Sweep());
    }

    /// <summary>Before a step's rules: agents go to the workers whose stripes they are in, and shadows are renewed.</summary>
    public void Prepare()
    {
        _partitions.ForEach(partition => partition.Sweep());
        var moved = _steps++ % BalancedEvery == 0 && _stripes.Count > 0 ? Rebalance() : [];
        var changed = _partitions.FindAll(partition => partition.IsLively || moved.Contains(partition.Stripes!));
        if (changed.Count > 0)
        {
            StateWriter[] batches = [.. Enumerable.Range(0, _peers.Size).Select(_ => _peers.NewBatch())];
            changed.ForEach(partition => partition.Send(batches));
            var received = _peers.Scatter(batches);
            changed.ForEach(partition => partition.Receive(Rank == 0 ? [] : received));
        }
    }

    /// <summary>Decides whether the workers divide a pass. If not, every process runs all of it.</summary>
    [MethodImpl(Tuning.Hot)]
    public bool BeginPass(Rule rule)
    {
        var table = rule.Members.Table;
        var stripes = _plan.Homes.TryGetValue(table, out var home) ? _stripes.GetValueOrDefault(home.Space) : null;
        if (rule.Mode != RuleMode.Simultaneous
            || (table.Partition is null && stripes is null && table.Living < WorthDividing && !engine.Team.AlwaysShares))
        {
            return false;
        }

        if (table.Partition is null)
        {
            _owners = _owners.Length < table.Count ? new int[table.State.Length] : _owners;
            for (var row = 0; row < table.Count; row++)
            {
                _owners[row] = stripes?.OwnerAt(stripes.Along(home!.Values[row])) ?? 1 + (int)((long)row * Workers / table.Count);
            }
        }

        engine.Reaction.MarkChannels();
        return true;
    }

    /// <summary>Runs the part of a stretch of a pass that is this worker's.</summary>
    /// <param name="order">Null if the pass counts through the rows.</param>
    [MethodImpl(Tuning.Hot)]
    public void RunOwn(Rule rule, Context context, int[]? order, int first, int end)
    {
        var partition = rule.Members.Table.Partition;
        for (var turn = first; turn <= end; turn++)
        {
            var row = turn == end ? 0 : order?[turn] ?? turn;
            if (turn == end || (row >= 0 && !(partition?.Owns(row) ?? _owners[row] == Rank)))
            {
                if (first < turn)
                {
                    engine.RunPass(rule.Pass, context, first, turn);
                }

                first = turn + 1;
            }
        }
    }

    /// <summary>Tells everyone the influences of a divided pass and, for a table that is whole everywhere, its writes.</summary>
    public void EndPass(Rule rule)
    {
        var table = rule.Members.Table;
        Column[] written = table.Partition is not null ? [] : table.Dying is null ? rule.Changes : [.. rule.Changes, table.Dying];
        if (written.Length == 0 && !rule.PostsInfluences)
        {
            return;
        }

        var owners = _owners.AsMemory(0, written.Length == 0 ? 0 : table.Count);
        var (batch, own) = (_peers.NewBatch(), RowsOf(Rank, owners.Span));
        Array.ForEach(written, column => column.WritePending(batch, own));
        engine.Reaction.WriteFresh(batch);
        var received = _peers.Broadcast(batch);
        foreach (var (reader, worker) in received.Zip(Enumerable.Range(1, Workers).Where(worker => worker != Rank)))
        {
            var theirs = RowsOf(worker, owners.Span);
            Array.ForEach(written, column => column.ReadPending(reader, theirs));
        }

        engine.Reaction.MergeFresh(received);
    }

    /// <summary>After a round of actions on a split table.</summary>
    public void ShareInfluences()
    {
        var batch = _peers.NewBatch();
        engine.Reaction.WriteFresh(batch);
        engine.Reaction.MergeFresh(_peers.Broadcast(batch));
    }

    /// <summary>Only its owner knows whether a kill has met a living agent, and everyone counts the dead.</summary>
    public void ShareDeaths()
    {
        if (HasReachedSplitTable)
        {
            var batch = _peers.NewBatch();
            _partitions.ForEach(partition => partition.WriteDeaths(batch));
            _peers.Broadcast(batch).ForEach(reader => _partitions.ForEach(partition => partition.ReadDeaths(reader)));
        }
    }

    [MethodImpl(Tuning.Hot)]
    private static int[] RowsOf(int worker, ReadOnlySpan<int> owners)
    {
        var (rows, count) = (new int[owners.Count(worker)], 0);
        for (var row = 0; count < rows.Length; row++)
        {
            rows[count] = row;
            count += owners[row] == worker ? 1 : 0;
        }

        return rows;
    }

    /// <summary>The stripes whose cuts have moved.</summary>
    private List<Stripes> Rebalance()
    {
        var (batch, all) =
            (_peers.NewBatch(), _partitions.Select(partition => partition.Stripes).OfType<Stripes>().Distinct().ToList());
        var loads = all.ConvertAll(stripes =>
        {
            var load = new long[Stripes.Bins];
            _partitions.FindAll(partition => partition.Stripes == stripes).ForEach(partition => partition.AddLoad(load));
            batch.WriteAll(load);
            return load;
        });
        foreach (var reader in _peers.Broadcast(batch))
        {
            loads = loads.ConvertAll(load => load.Zip(reader.ReadAll<long>(), (a, b) => a + b).ToArray());
        }

        return [.. all.Where((stripes, i) => stripes.Balance(loads[i]))];
    }
}
