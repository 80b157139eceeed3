namespace ModelDsl.CompilerServices;

// Where a process holds only a part of a table, rows from elsewhere arrive while code is running, which holds row numbers.
// So these guests are put behind the rest, out of the order of the ids, and are found through a map.
public sealed partial class RowTable
{
    private readonly Stack<int> _vacated = [];
    private Dictionary<long, int>? _guestRows;
    private int _ordered;
    private int _mapped;

    /// <summary>The rows before the first that is out of order.</summary>
    internal int OrderedRows => _guestRows is null ? Count : _ordered;

    internal List<SpatialIndex> Indexes { get; } = [];

    /// <summary>The row with an id in this process, whatever its state, or -1. The rows must not be arranged by place.</summary>
    internal int RowHere(long id)
    {
        MapGuests();
        if (_guestRows is not null && _guestRows.TryGetValue(id, out var row))
        {
            return row;
        }

        var ordered = _ids.AsSpan(0, OrderedRows);
        return ordered.IsEmpty || id > ordered[^1] ? -1 : Math.Max(-1, ordered.BinarySearch(id));
    }

    /// <summary>Brings the map up to date, after which any number of threads can read it.</summary>
    internal void MapGuests()
    {
        for (; _guestRows is not null && _mapped < Count; _mapped++)
        {
            _guestRows[_ids[_mapped]] = _mapped;
        }
    }

    /// <summary>The rows here that are not dead, from one id up to another, in that order.</summary>
    internal int[] RowsBetween(long firstId, long endId)
    {
        var (first, end) = (FirstFrom(firstId), FirstFrom(endId));
        var guests = Enumerable.Range(OrderedRows, Count - OrderedRows).Where(row => _ids[row] >= firstId && _ids[row] < endId);
        int[] rows = [.. Enumerable.Range(first, end - first).Concat(guests).Where(row => _state[row] != RowState.Dead)];
        if (_guestRows is not null)
        {
            Array.Sort(Array.ConvertAll(rows, IdOf), rows);
        }

        return rows;
    }

    /// <summary>The row with the lowest id among those that fit, or none. Guests do not count.</summary>
    internal int[] Oldest(Func<int, bool> fits) => [.. Enumerable.Range(0, Count).Where(fits).Take(1)];

    /// <summary>Gives a pack's row a place. Its fields follow, and then <see cref="CopyEntered"/>.</summary>
    internal void AddGuest(RowPack pack, int index)
    {
        if (_vacated.TryPop(out var row))
        {
            _guestRows![pack.Ids[index]] = row;
            _dead--;
        }
        else
        {
            if (_guestRows is null && Count > 0 && pack.Ids[index] <= _ids[Count - 1])
            {
                (_guestRows, _ordered, _mapped) = ([], Count, Count);
            }

            row = Count++;
        }

        Place(pack, index, row);
    }

    /// <param name="rows">Guests that no code holds any more, or -1.</param>
    internal void RemoveGuests(int[] rows)
    {
        Array.Sort(rows);
        var (count, previous) = (Count, -1);
        for (var i = rows.Length - 1; i >= 0 && rows[i] >= 0; previous = rows[i--])
        {
            if (rows[i] != previous)
            {
                RemoveGuest(rows[i]);
            }
        }

        // A newborn expects a cleared row.
        int[] freed = [.. Enumerable.Range(Count, count - Count)];
        _columns.ForEach(column => column.Clear(freed));
        (_ordered, _mapped, Acting) = (Math.Min(_ordered, Count), Math.Min(_mapped, Count), Math.Min(Acting, Count));
        Version++;
    }

    /// <summary>Once the guests have gone, restores the order of the ids, and gives back room that only they needed.</summary>
    internal void Tidy()
    {
        if (Count > OrderedRows || (Count > 0 && Count == _dead))
        {
            Compact();
        }

        CompactIfUntidy();
        _guestRows = null;
        _vacated.Clear();
        if (_state.Length > Count + (Count / 2L) + (4 * PageSize))
        {
            Shrink();
        }
    }

    /// <summary>Keeps just a little room to spare.</summary>
    internal void Shrink()
    {
        Compact();
        Resize(Math.Min(_state.Length, Count + (Count / 16) + 16));
        _kept = [];
    }

    private void RemoveGuest(int row)
    {
        if (_state[row] != RowState.Dead)
        {
            Evict(row);
        }

        _guestRows?.Remove(_ids[row]);
        if (row == Count - 1)
        {
            (Count, _dead) = (row, _dead - 1);
        }
        else if (row >= OrderedRows)
        {
            _vacated.Push(row);
        }
    }

    // After rows have changed their numbers.
    private void FindGuests()
    {
        if (_guestRows is not null)
        {
            _guestRows.Clear();
            _vacated.Clear();
            _ordered = Math.Min(1, Count);
            while (_ordered < Count && _ids[_ordered] > _ids[_ordered - 1])
            {
                _ordered++;
            }

            _mapped = _ordered;
        }
    }
}
