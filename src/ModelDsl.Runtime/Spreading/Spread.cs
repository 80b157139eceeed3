using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// One process's share of a run. All processes go through the same instants in lockstep, and run events, births and whatever
/// else happens one at a time identically. Only simultaneous passes are divided; after each, the processes join their
/// influences in the order of the senders' ids, which is the order that one process would have.
/// </summary>
internal sealed partial class Spread(Engine engine, IExchange exchange)
{
    private const int BalancedEvery = 128;

    // Small enough that the tests' few agents fill several pages.
    private const int TestPageSize = 16;

    private readonly SpreadPlan _plan = new();
    private readonly Dictionary<object, Stripes> _stripes = [];
    private readonly List<Partition> _partitions = [];
    private long _steps;
    private bool _hasFarAgents;

    public Peers Peers { get; } = new(exchange, engine.Formats);

    public int Rank => Peers.Rank;

    public int Workers => Peers.Size - 1;

    public bool HasParts => _partitions.Count > 0;

    /// <summary>Code that all processes run borrows what it comes upon, which they must all do in one order.</summary>
    public bool NeedsOneThread => _hasFarAgents && !IsDivided;

    /// <summary>Whether each worker is applying deaths or switches to its own agents alone.</summary>
    public bool IsAtOwners { get; private set; }

    /// <summary>The memory that the smallest process can spare for holding a split table whole.</summary>
    public long SpareBytes { get; set; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8;

    public Occupancy Occupancy { get; private set; } = null!;

    public bool HoldsTooMany => _partitions.Exists(partition => partition.Loans.HoldsTooMany);

    /// <summary>Null unless the members and aggregates of the model's aggregations are split.</summary>
    public SpreadDetail? Detail { get; private set; }

    /// <summary>Takes what the running code looks at, while that is wanted.</summary>
    public Footprint? Footprint { get; set; }

    /// <summary>How many consecutive ids a loop or survey has at hand.</summary>
    public int PageSize => engine.Team.AlwaysShares ? TestPageSize : RowTable.PageSize;

    /// <summary>Once the spaces are open, and before there are agents.</summary>
    public void Divide()
    {
        engine.PlanSpread(engine.Main, _plan);
        var splits = _plan.CallsCSharp && ExternCode.ListsAgents(engine) ? [] : _plan.Splits;
        if (splits.Keys.Any(table => table.HoldsMembers))
        {
            Detail = new SpreadDetail(engine, this, _plan);
            engine.Detail!.Aggregations.SelectMany(aggregation => aggregation.Roles).ToList()
                .ForEach(role => role.Candidates?.Spread());
        }

        foreach (var (table, split) in splits.OrderBy(pair => pair.Key.Index))
        {
            var home = _plan.Homes.GetValueOrDefault(table);
            var stripes = home is null ? null : StripesOf(table) ?? (_stripes[home.Space] = new Stripes(home, Workers));
            var halo = _plan.Passes.Values.Max(needs => needs.Halos.TryGetValue(table, out var radius) ? radius : (double?)null);
            _partitions.Add(new Partition(this, table, split, home, stripes, halo) { KeepsToStripes = SearchesInvolve(table) });
            _hasFarAgents |= split.IsFar;
        }

        Occupancy = new Occupancy(Peers, [.. _partitions.SelectMany(partition => partition.Table.Counted)]);
        SpareBytes = Peers.Pool([SpareBytes]).Min();
    }

    public void EndInit()
    {
        Recall();
        _partitions.ForEach(partition => partition.EndInit());
        Rebalance();
        Renew(_partitions);
        _partitions.ForEach(partition => partition.Table.Shrink());
    }

    /// <summary>In a long loop, at a point where the code holds no rows.</summary>
    /// <param name="pinned">The tables of which it does.</param>
    public void LetGo(params ReadOnlySpan<RowTable> pinned)
    {
        foreach (var partition in _partitions)
        {
            if (partition.Loans.HoldsTooMany && !pinned.Contains(partition.Table))
            {
                partition.Recall();
            }
        }
    }

    /// <summary>Before the owners change their agents in a reaction.</summary>
    public void Outdate() => _partitions.ForEach(partition => partition.Outdate());

    /// <summary>Before a step's rules: agents go to the workers whose stripes they are in, and shadows are renewed.</summary>
    public void Prepare()
    {
        Recall();
        var isBalancing = _steps++ % BalancedEvery == 0;
        var moved = isBalancing ? Rebalance() : [];
        Renew(_partitions.FindAll(
            partition => partition.IsRestless || (isBalancing && partition.IsLively) || moved.Contains(partition.Stripes!)));
    }

    /// <summary>No row is valid across this.</summary>
    public void SendToStripes(IEnumerable<RowTable> tables)
    {
        Recall();
        Renew(_partitions.FindAll(partition => tables.Contains(partition.Table)));
    }

    /// <summary>
    /// Says whether the deaths or switches that follow are applied by the owners alone. Only an owner knows whether a kill has
    /// met a living agent, and everyone counts the dead and the cells' occupants, so afterwards they tell each other.
    /// </summary>
    public void SetAtOwners(bool isAtOwners)
    {
        if (IsAtOwners && !isAtOwners)
        {
            var batch = Peers.NewBatch();
            _partitions.ForEach(partition => partition.WriteDeaths(batch));
            Occupancy.WriteChanges(batch);
            foreach (var (_, reader) in Peers.Broadcast(batch))
            {
                _partitions.ForEach(partition => partition.ReadDeaths(reader));
                Occupancy.ReadChanges(reader);
            }
        }

        IsAtOwners = isAtOwners;
    }

    private bool SearchesInvolve(RowTable table) => engine.Stepper.Rules.Any(rule =>
        _plan.Passes.TryGetValue(rule.Pass, out var needs) && needs.Halos.Keys.Concat(needs.Sought)
            .Any(searched => searched == table || rule.Members.Table == table));

    private Stripes? StripesOf(RowTable table) =>
        _plan.Homes.TryGetValue(table, out var home) ? _stripes.GetValueOrDefault(home.Space) : null;

    private void Recall() => _partitions.ForEach(partition => partition.Recall());

    private void Renew(List<Partition> partitions)
    {
        partitions = partitions.FindAll(partition => partition.Stripes is not null);
        if (partitions.Count > 0)
        {
            var batches = Peers.NewBatches();
            partitions.ForEach(partition => partition.Send(batches));
            var received = Peers.Scatter(batches);
            partitions.ForEach(partition => partition.Receive(received));
        }
    }

    /// <summary>The stripes whose cuts have moved.</summary>
    private List<Stripes> Rebalance()
    {
        if (_stripes.Count == 0)
        {
            return [];
        }

        var (batch, all) =
            (Peers.NewBatch(), _partitions.Select(partition => partition.Stripes).OfType<Stripes>().Distinct().ToList());
        var loads = all.ConvertAll(stripes =>
        {
            var load = new long[Home.Bins];
            _partitions.FindAll(partition => partition.Stripes == stripes).ForEach(partition => partition.AddLoad(load));
            batch.WriteAll(load);
            return load;
        });
        foreach (var (_, reader) in Peers.Broadcast(batch))
        {
            loads = loads.ConvertAll(load => load.Zip(reader.ReadAll<long>(), (a, b) => a + b).ToArray());
        }

        return [.. all.Where((stripes, i) => stripes.Balance(loads[i]))];
    }
}
