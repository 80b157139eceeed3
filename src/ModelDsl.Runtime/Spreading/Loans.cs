using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// Lets code that runs one thing at a time get at any agent of a split table. In lockstep, all processes come to the same
/// need at the same point: the owners lend copies to everyone, and what the code then does to them, it does to the originals
/// too. So every decision here must follow from what all processes know. Between instants the manager borrows on its own.
/// </summary>
internal sealed class Loans(Spread spread, Partition partition)
{
    /// <summary>More scans than this between two steps are probably nested in a loop.</summary>
    public const int MostScans = 16;

    // An exchange takes about as long as sending a page's rows divided by this.
    private const int ExchangesPerPage = 256;

    private const int MostHostRanges = 256;

    private readonly HashSet<long> _ids = [];
    private readonly List<long> _idsInOrder = [];
    private readonly List<(long First, long End, bool IsPartial)> _ranges = [];
    private readonly Dictionary<(int Index, Vec Centre), double> _radii = [];
    private readonly Matches _found = new();
    private bool _hasAll;
    private long _oldest;

    // What asking piecemeal has cost, as a share of what borrowing all would.
    private double _rent;

    private enum Request
    {
        Range,

        /// <summary>With only the fields that a shadow has.</summary>
        PartialRange,

        /// <summary>The number of ids, the ids, and circles.</summary>
        Many,
        Oldest,
    }

    /// <summary>Whether running code may hold the rows of agents that are not this process's own.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>Whether it is time to let go of the newborn and the borrowed. All processes come to the same answer.</summary>
    public bool HoldsTooMany => IsOpen && (_hasAll ? !partition.FitsWhole : partition.Newborn + _ids.Count > spread.PageSize);

    private RowTable Table => partition.Table;

    private double OneExchange => (double)Math.Max(1, spread.PageSize / ExchangesPerPage) / Table.Living;

    public void Open()
    {
        if (!spread.IsLockstep)
        {
            spread.StandApart();
        }

        if (!IsOpen)
        {
            // The youngest may be in mid-birth.
            Table.OrderById();
            partition.CatchUp(Table.LastId - 1);
            IsOpen = true;
        }
    }

    public void Close()
    {
        _ids.Clear();
        _idsInOrder.Clear();
        _ranges.Clear();
        _radii.Clear();
        (IsOpen, _hasAll, _rent, _oldest) = (false, false, 0, 0);
    }

    /// <summary>Whether the agent is here and up to date, if it is alive.</summary>
    public bool Has(long id, bool isPartial = false)
    {
        var has = _hasAll || partition.IsUnowned(id) || _ids.Contains(id);
        for (var i = _ranges.Count - 1; !has && i >= 0; i--)
        {
            has = id >= _ranges[i].First && id < _ranges[i].End && (isPartial || !_ranges[i].IsPartial);
        }

        return has;
    }

    /// <param name="isPartial">Whether the fields of a shadow will do.</param>
    public int Find(long id, bool isPartial)
    {
        Open();
        if (Has(id, isPartial))
        {
            return Table.RowHere(id);
        }

        if (spread.IsWithHost)
        {
            BorrowForHost(id, isPartial);
        }
        else if (!Buys(OneExchange))
        {
            Borrow([id], [], site: 0);
        }

        return Table.RowHere(id);
    }

    /// <summary>The lowest id among the living, of which there must be some.</summary>
    public long Oldest()
    {
        if (!Table.Exists(partition.Find(_oldest)))
        {
            Open();
            _oldest = Fetch(Request.Oldest).Concat(partition.Unowned()).Min();
        }

        return _oldest;
    }

    /// <summary>After this, the index finds there just what it would in one process.</summary>
    public void BorrowNear(SpatialIndex index, Vec centre, double radius, int site)
    {
        Open();
        var circle = new Circle(Table.Indexes.IndexOf(index), centre, radius);
        if (!_hasAll && !(_radii.GetValueOrDefault((circle.Index, centre), double.NaN) >= radius) && !Buys(OneExchange))
        {
            Borrow([], [circle], site);
        }
    }

    /// <summary>In one exchange, what code that all processes are about to run will probably need.</summary>
    public void BorrowMany(List<long> ids, List<Circle> circles)
    {
        Open();
        var lacking = ids.FindAll(id => !Has(id));
        if (!_hasAll && lacking.Count + circles.Count > 0)
        {
            Borrow(lacking, circles, site: 0);
            foreach (var (index, centre, radius) in circles)
            {
                _radii[(index, centre)] = Math.Max(radius, _radii.GetValueOrDefault((index, centre)));
            }
        }
    }

    public void BorrowAll()
    {
        Open();
        var step = Table.Living <= RowTable.PageSize ? Table.LastId + 1 : RowTable.PageSize;
        for (var first = 0L; !_hasAll && Table.Living > 0 && first <= Table.LastId; first += step)
        {
            Fetch(Request.Range, first, first + step);
        }

        _hasAll = true;
    }

    /// <summary>The rows for a loop in the model.</summary>
    /// <param name="forgets">Whether the loop keeps no row from one round to the next.</param>
    public IEnumerable<int> Scan(bool forgets)
    {
        Open();
        if (!Buys(1.0 / MostScans) && !forgets)
        {
            BorrowAll();
        }

        return Pages(spread.PageSize, isPartial: false).SelectMany(page => page);
    }

    /// <summary>All rows in the order of their ids. What has been borrowed during one page goes with it.</summary>
    public IEnumerable<int[]> Pages(int size, bool isPartial)
    {
        Open();
        var (end, ids, ranges, guests) = (Table.LastId + 1, _idsInOrder.Count, _ranges.Count, partition.Guests);
        if (Table.Living <= size)
        {
            BorrowAll();
        }

        var first = 0L;
        for (; first < end && !_hasAll; first += size)
        {
            BorrowRange(first, first + size, isPartial);
            yield return Table.RowsBetween(first, Math.Min(end, first + size));
            if (!_hasAll)
            {
                _ids.ExceptWith(_idsInOrder.Skip(ids));
                _idsInOrder.RemoveRange(ids, _idsInOrder.Count - ids);
                _ranges.RemoveRange(ranges, _ranges.Count - ranges);
                _radii.Clear();
                partition.Dismiss(guests);
            }
        }

        yield return first < end ? Table.RowsBetween(first, end) : [];
    }

    /// <summary>Writes the own agents that a request means and that are not lent already, and gives their ids.</summary>
    public List<long> Lend(StateWriter writer, ReadOnlySpan<long> request)
    {
        Table.OrderById();
        var wanted = (Request)request[0] switch
        {
            _ when spread.Rank == 0 => [],
            Request.Oldest => Table.Oldest(partition.IsOwnAndAlive),
            Request.Many => RowsOf(request.Slice(2, (int)request[1]).ToArray(), request[(2 + (int)request[1])..].ToArray()),
            _ => Table.RowsBetween(request[1], request[2]),
        };
        var own = Array.FindAll(wanted, partition.Owns);
        if ((Request)request[0] == Request.Oldest)
        {
            writer.WriteAll(own.Select(Table.IdOf));
        }
        else
        {
            own = Array.FindAll(own, row => !Has(Table.Ids[row]));
            RowPack.Write(writer, Table, own, ColumnsOf((Request)request[0]));
        }

        return [.. own.Select(Table.IdOf)];
    }

    private Column[] ColumnsOf(Request request) => request == Request.PartialRange ? partition.Seen : partition.Stored;

    private int[] RowsOf(long[] ids, long[] circles) =>
    [
        .. ids.Select(Table.RowHere).Where(Table.Exists)
            .Union(circles.Chunk(Circle.PackedLength).SelectMany(circle => RowsIn(Circle.Unpack(circle), site: 0))),
    ];

    private int[] RowsIn(Circle circle, int site)
    {
        Table.Indexes[circle.Index].Near(_found, circle.Centre, circle.Radius, site);
        return _found.Rows[.._found.Count];
    }

    private void Borrow(List<long> ids, List<Circle> circles, int site)
    {
        var doubtful = circles.SelectMany(circle => RowsIn(circle, site)).Where(row => !partition.Owns(row)).Distinct().ToList();
        Note([.. ids, .. Fetch(Request.Many, [ids.Count, .. ids, .. circles.SelectMany(circle => circle.Packed)])]);

        // An old copy that its owner has not sent again is of an agent that has moved on.
        doubtful.FindAll(row => !Has(Table.Ids[row])).ForEach(Table.Evict);
    }

    /// <summary>Once asking piecemeal has cost as much as borrowing all, it does that if they fit, and says so.</summary>
    private bool Buys(double cost)
    {
        if ((_rent += cost) > 1 && partition.FitsWhole)
        {
            BorrowAll();
        }

        return _hasAll;
    }

    // A host holds no rows, so all can go at any time. One that counts through the agents is given many at once.
    private void BorrowForHost(long id, bool isPartial)
    {
        var many = spread.PageSize / 16;
        var goesOn = _ranges.Count > 0 && id >= _ranges[^1].End && id < _ranges[^1].End + many;
        if (Table.Count > spread.PageSize || _ranges.Count > MostHostRanges)
        {
            partition.Recall();
            Open();
        }

        BorrowRange(id, id + (goesOn ? many : 1), isPartial);
    }

    private void BorrowRange(long first, long end, bool isPartial)
    {
        Fetch(isPartial ? Request.PartialRange : Request.Range, first, end);
        _ranges.Add((first, end, isPartial));
    }

    private void Note(List<long> ids) => _idsInOrder.AddRange(ids.FindAll(_ids.Add));

    /// <summary>Gives the ids that the workers have answered with.</summary>
    private List<long> Fetch(Request request, params long[] arguments)
    {
        var (batch, own) = (spread.Peers.NewBatch(), new List<long>());
        if (spread.IsLockstep)
        {
            own = Lend(batch, [(long)request, .. arguments]);
        }

        var replies = spread.IsLockstep ? spread.Peers.Broadcast(batch) : spread.AskForRows(Table, [(long)request, .. arguments]);
        own.AddRange(request == Request.Oldest
            ? replies.SelectMany(reply => reply.Reader.ReadAll<long>())
            : partition.Welcome(replies, ColumnsOf(request)));
        return own;
    }
}
