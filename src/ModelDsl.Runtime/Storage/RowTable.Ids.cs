using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

// Finding a row by its id, and squeezing out the dead, which is what separates the two.
public sealed partial class RowTable
{
    private const int MinimumDead = 64;

    private int _dead;
    private int[] _kept = [];

    // Rows added since the last compaction follow their ids one to one. Older ones are looked up in a map over their
    // range of ids or, where that would be mostly holes, by bisection.
    private long _firstRecentId = 1;
    private int _firstRecentRow;
    private int[] _oldRows = [];
    private long _firstOldId;
    private int _oldRange;

    /// <summary>Whether the model stores references to these rows, which makes finding one by id worth a map.</summary>
    public bool IsReferenced { get; init; }

    /// <summary>The id of a row, or 0 for none.</summary>
    [MethodImpl(Tuning.Inline)]
    public long IdOf(int row) => Lifetime != Lifetime.Mortal ? row + 1 : row < 0 ? 0 : _ids[row];

    /// <summary>The row with this id, whatever its state, or -1 if it has been squeezed out.</summary>
    [MethodImpl(Tuning.Inline)]
    public int RowOf(long id)
    {
        if (id >= _firstRecentId)
        {
            return (int)(id - _firstRecentId) + _firstRecentRow;
        }

        return (ulong)(id - _firstOldId) < (ulong)_oldRange ? _oldRows[id - _firstOldId] : SearchOld(id);
    }

    /// <summary>
    /// The row that a stored reference means, or -1. The dead are none whether or not they have been squeezed out.
    /// </summary>
    [MethodImpl(Tuning.Inline)]
    public int Find(long id)
    {
        var row = RowOf(id);
        return row >= 0 && _state[row] != RowState.Dead ? row : -1;
    }

    [MethodImpl(Tuning.Inline)]
    public int OrNone(int row) => row >= 0 && _state[row] != RowState.Dead ? row : -1;

    /// <summary>
    /// One try at a uniformly random row, or -1. It draws an id rather than a row, so that the outcome does not depend on
    /// when the dead were squeezed out.
    /// </summary>
    public int RandomRow(ref Rng rng)
    {
        if (Partition is { } part && Living > 0)
        {
            // After a miss, further tries would only ask for agents that are not needed.
            return part.Errands.HasMissed ? -1
                : RowOf(rng.UniformInt(Borrows ? part.Loans.Oldest() : part.Errands.Oldest, LastId, Site));
        }

        var oldest = _state.AsSpan(0, Count).IndexOfAnyExcept(RowState.Dead);
        return oldest < 0 ? -1 : RowOf(rng.UniformInt(IdOf(oldest), LastId, Site));
    }

    /// <summary>Numbers the random streams of a table of events.</summary>
    [MethodImpl(Tuning.Inline)]
    public long NextSerial() => ++Serial;

    internal long Serial { get; private set; }

    internal void CompactIfUntidy()
    {
        if (_dead > MinimumDead && _dead * 4L > Count)
        {
            Compact();
        }
    }

    [MethodImpl(Tuning.Hot)]
    internal void Compact()
    {
        ReserveKept();
        var count = RowScan.UpTo(RowState.Unborn, _state.AsSpan(0, Count), _kept);
        var kept = _kept.AsSpan(0, count);
        KeepOwnColumns(kept);
        foreach (var column in _columns)
        {
            column.Compact(kept, Count);
        }

        (Count, _dead) = (count, 0);
        Reindex();
        ForgetDeadViews();
    }

    private void ReserveKept() => _kept = _kept.Length < Count ? new int[_state.Length] : _kept;

    // A part of a split table has gaps among its recent ids too, and changes too often to be worth a map.
    private void Reindex()
    {
        (_firstRecentId, _firstRecentRow, _oldRange) = (Partition is null ? LastId + 1 : long.MaxValue, Count, 0);
        Version++;
        FindGuests();
        if (Partition is null && !IsArranged && Lifetime == Lifetime.Mortal)
        {
            MapOldRows();
        }
    }

    [MethodImpl(Tuning.Hot)]
    private void KeepOwnColumns(ReadOnlySpan<int> kept)
    {
        var (state, ids, kinds) = (_state, _ids, _kinds);
        for (var row = 0; row < kept.Length; row++)
        {
            state[row] = state[kept[row]];
            ids[row] = ids[kept[row]];
        }

        for (var row = 0; kinds.Length != 0 && row < kept.Length; row++)
        {
            kinds[row] = kinds[kept[row]];
        }
    }

    [MethodImpl(Tuning.Hot)]
    private void MapOldRows()
    {
        if (!IsReferenced || Count == 0 || _ids[Count - 1] - _ids[0] >= Math.Min(MaxRows, 16L * Count + 1024))
        {
            return;
        }

        (_firstOldId, _oldRange) = (_ids[0], (int)(_ids[Count - 1] - _ids[0]) + 1);
        if (_oldRows.Length < _oldRange)
        {
            _oldRows = new int[_oldRange + _oldRange / 2];
        }

        _oldRows.AsSpan(0, _oldRange).Fill(-1);
        for (var row = 0; row < Count; row++)
        {
            _oldRows[_ids[row] - _firstOldId] = row;
        }
    }

    private int SearchOld(long id) =>
        Partition?.Find(id) ?? (id == 0 || _oldRange > 0 ? -1 : Math.Max(-1, _ids.AsSpan(0, _firstRecentRow).BinarySearch(id)));
}
