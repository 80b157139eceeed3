using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// What a worker has fetched of one split table during <see cref="Attempts"/>, and what its code still misses: agents by id,
/// all in some bands of a space, or everyone. What has been fetched holds until the owners change their agents.
/// </summary>
internal sealed class Errands(Spread spread, Partition partition)
{
    private readonly Bands[] _bands = [.. partition.Table.Indexes.Select(index => new Bands(index))];
    private readonly Dictionary<Needs, Use> _lastUses = [];
    private readonly HashSet<long> _ids = [];
    private readonly List<long> _missedIds = [];
    private Needs? _needs;
    private Use? _use;
    private Order _order = new([], [], IsForAll: false);
    private int[]? _all;
    private bool _hasFetched;

    /// <summary>The lowest id among the living, where the running code picks or searches them.</summary>
    public long Oldest { get; private set; }

    public bool HasMissed => _needs is not null && Context.HasMissed;

    private RowTable Table => partition.Table;

    private Context Context => Access.ContextOf(Table.Engine);

    private Column[] Columns => _needs!.IsSurvey ? partition.Stored : partition.Seen;

    /// <summary>The same code will probably want what it used the last time, so that is asked for first.</summary>
    public void Begin(Needs needs)
    {
        _needs = needs;
        _use = !needs.Sought.Contains(Table) ? null
            : _lastUses.GetValueOrDefault(needs) ?? (_lastUses[needs] = new Use(_bands.Length));
    }

    public void ForgetUse() => _use?.Clear();

    public void End() => (_needs, _use) = (null, null);

    public void Outdate()
    {
        if (_hasFetched)
        {
            Array.ForEach(_bands, bands => bands.Uncover());
            _ids.Clear();
            (_all, _hasFetched) = (null, false);
        }
    }

    /// <summary>Code that follows no references looks up only those whom it has found.</summary>
    public int Find(long id)
    {
        spread.Footprint?.Add(Table, id);
        var row = Table.RowHere(id);
        if (_needs is null || _all is not null || partition.IsOwnAndAlive(row) || _ids.Contains(id) || partition.Loans.Has(id))
        {
            return row;
        }

        lock (_missedIds)
        {
            _missedIds.Add(id);
        }

        Context.Miss();
        return -1;
    }

    /// <summary>After a miss the code is no longer on its true course, so only its references are worth fetching.</summary>
    public void Search(SpatialIndex index, Vec centre, double radius)
    {
        if (_use is null || HasMissed)
        {
            return;
        }

        var number = Table.Indexes.IndexOf(index);
        spread.Footprint?.Add(Table, new Circle(number, centre, radius));
        if (!_bands[number].Cover(centre, radius, _use.Bands[number]) && _all is null)
        {
            Context.Miss();
        }
    }

    /// <summary>All rows in the order of their ids.</summary>
    public IEnumerable<int> Scan()
    {
        if (HasMissed)
        {
            return [];
        }

        _use!.IsOfAll = true;
        if (_all is null)
        {
            Context.Miss();
        }

        return _all ?? [];
    }

    /// <summary>Writes what this worker wants, and says whether it wants anything.</summary>
    /// <param name="isImpatient">Whether to take all, if they fit, rather than a few more by id.</param>
    public bool Ask(StateWriter writer, bool isImpatient)
    {
        var wantsAll = _all is null && (_use?.IsOfAll == true || (isImpatient && _missedIds.Count > 0 && partition.FitsWhole));
        var bands = _bands.Select(
            (own, number) => wantsAll || _all is not null || _use is null ? [] : own.Lacking(_use.Bands[number]));
        _order = new Order(wantsAll ? [] : [.. _missedIds.Distinct()], [.. bands], wantsAll);
        _missedIds.Clear();
        Oldest = _use is null ? 0 : partition.OldestAtHand();
        writer.Write(Oldest);
        writer.WriteAll(_order.Ids);
        Array.ForEach(_order.Bands, writer.WriteAll);
        writer.Write(_order.IsForAll);
        return !_order.IsEmpty;
    }

    /// <summary>Writes the own agents that another worker wants, and says whether it wants anything.</summary>
    public bool Answer(StateReader reader, StateWriter writer)
    {
        Oldest = Math.Min(Oldest, reader.Read<long>());
        var order = new Order(reader.ReadAll<long>(), Array.ConvertAll(_bands, _ => reader.ReadAll<int>()), reader.Read<bool>());
        var rows = spread.Rank == 0 ? [] : order.Ids.Select(Table.RowHere).Concat(RowsIn(order));
        RowPack.Write(writer, Table, [.. rows.Where(partition.IsOwnAndAlive).Distinct()], Columns);
        return !order.IsEmpty;
    }

    public void Take(List<(int Rank, StateReader Reader)> answers)
    {
        if (spread.Rank == 0)
        {
            return;
        }

        var copies = RowsIn(_order).Where(row => Table.Exists(row) && !partition.Owns(row)).Distinct().ToList();
        _ids.UnionWith([.. _order.Ids, .. partition.Welcome(answers, Columns)]);

        // An old copy that its owner has not sent again is of an agent that has moved on.
        copies.FindAll(row => !_ids.Contains(Table.Ids[row])).ForEach(Table.Evict);
        foreach (var (bands, wanted) in _bands.Zip(_order.Bands))
        {
            bands.NoteCovered(wanted);
        }

        _all = _order.IsForAll ? Table.RowsBetween(0, long.MaxValue) : _all;
        _hasFetched = true;
    }

    private IEnumerable<int> RowsIn(Order order) => order.IsForAll
        ? Enumerable.Range(0, Table.Count)
        : _bands.Zip(order.Bands).SelectMany(pair => pair.First.RowsIn(pair.Second));

    /// <param name="Bands">For each of the table's indexes, the numbers of the bands.</param>
    private sealed record Order(long[] Ids, int[][] Bands, bool IsForAll)
    {
        public bool IsEmpty => !IsForAll && Ids.Length == 0 && Array.TrueForAll(Bands, wanted => wanted.Length == 0);
    }

    /// <summary>What some code has looked at. Threads only ever set these flags.</summary>
    private sealed class Use(int indexes)
    {
        public bool[][] Bands { get; } = [.. Enumerable.Range(0, indexes).Select(_ => new bool[Home.Bins])];

        public bool IsOfAll { get; set; }

        public void Clear()
        {
            Array.ForEach(Bands, Array.Clear);
            IsOfAll = false;
        }
    }
}
