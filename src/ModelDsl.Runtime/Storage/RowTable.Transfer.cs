using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelDsl.Spreading;

namespace ModelDsl.CompilerServices;

/// <summary>A run of rows that changes its place in a table.</summary>
internal readonly record struct RowShift(int From, int To, int Count);

// Rows that come from a checkpoint or another process, or go there. The table's counts stay those of the whole run.
public sealed partial class RowTable
{
    /// <summary>A page is the rows of this many consecutive ids, so it is the same however they are stored.</summary>
    internal const int PageSize = 1 << 16;

    /// <summary>Set where this process holds only a part of the rows.</summary>
    internal Partition? Partition { get; private set; }

    /// <summary>The cells, features or singleton that every run starts with.</summary>
    internal int RowsAtStart { get; private set; }

    /// <summary>The rows up to a state, a page at a time in the order of their ids. Each is valid until the next.</summary>
    /// <param name="isPartial">Whether the fields of a shadow will do.</param>
    internal IEnumerable<int[]> Pages(RowState last, bool isPartial = false)
    {
        OrderById();
        var page = new List<int>();
        foreach (var rows in Partition?.Loans.Pages(PageSize, isPartial).Cast<IEnumerable<int>>() ?? [Enumerable.Range(0, Count)])
        {
            foreach (var row in rows.Where(row => _state[row] <= last).Append(-1))
            {
                if (page.Count > 0 && (row < 0 || IdOf(row) / PageSize != IdOf(page[0]) / PageSize))
                {
                    yield return [.. page];
                    page.Clear();
                }

                if (row >= 0)
                {
                    page.Add(row);
                }
            }
        }
    }

    internal void HoldPart(Partition partition)
    {
        Partition = partition;
        Reindex();
    }

    /// <summary>The first of the ordered rows whose id is not below this one.</summary>
    internal int FirstFrom(long id)
    {
        OrderById();
        return Lifetime != Lifetime.Mortal ? (int)Math.Clamp(id - 1, 0, Count)
            : _ids.AsSpan(0, OrderedRows).BinarySearch(id) is var found && found < 0 ? ~found
            : found;
    }

    /// <summary>Lets go of a row that lives on in another process.</summary>
    internal void Evict(int row)
    {
        CopyLeaving(row);
        Discard(row);
    }

    /// <summary>Before a copy of another process's row goes, or is overwritten.</summary>
    [MethodImpl(Tuning.Inline)]
    internal void CopyLeaving(int row)
    {
        if (_state[row] == RowState.Alive)
        {
            Leaving(row);
        }
        else
        {
            MergedHaveChanged();
        }
    }

    internal void CopyEntered(int row)
    {
        if (_state[row] == RowState.Alive)
        {
            Entered(row);
        }
        else
        {
            MergedHaveChanged();
        }
    }

    [MethodImpl(Tuning.Inline)]
    internal void CountDeath(int kind, int cause)
    {
        _alive[kind]--;
        Living--;
        Census.CountDeath(kind, cause);
    }

    internal void DropRows()
    {
        _columns.ForEach(column => column.Compact([], Count));
        (Count, _dead) = (0, 0);
        Reindex();
    }

    /// <summary>Adds rows whose ids are above all that are here.</summary>
    internal void Append(RowPack pack)
    {
        Audit.Require(
            pack.Kinds.All(kind => (uint)kind < KindNames.Length) && pack.States.All(state => (uint)state < (uint)RowState.Dead),
            $"a row of {KindNames[0]}");
        EnsureCapacity(Count + (long)pack.Ids.Length);
        for (var i = 0; i < pack.Ids.Length; i++)
        {
            var isInOrder = Lifetime == Lifetime.Pooled
                || (Lifetime == Lifetime.Immortal ? pack.Ids[i] == Count + 1 : pack.Ids[i] > IdOf(Count - 1));
            Place(isInOrder ? pack : throw Disorder(), i, Count++);
        }
    }

    /// <summary>Squeezes out the dead and sorts new rows in among the rest, moving each run of rows only once.</summary>
    internal void Splice(IReadOnlyList<RowPack> packs)
    {
        var arrivals = RowPack.ById(packs);
        if (IsArranged)
        {
            FillGaps(arrivals);
            Reindex();
            InvalidateIndexes();
            return;
        }

        var (shifts, from, to) = (new List<RowShift>(), 0, 0);
        foreach (var arrival in arrivals)
        {
            PlanShifts(shifts, ref from, ref to, FirstFrom(arrival.Id));
            arrival.Pack.Rows[arrival.Index] = to++;
        }

        PlanShifts(shifts, ref from, ref to, Count);
        EnsureCapacity(to);
        var planned = CollectionsMarshal.AsSpan(shifts);
        Column.Shift(_state, planned, to, Count);
        Column.Shift(_ids, planned, to, Count);
        Column.Shift(_kinds, _kinds.Length == 0 ? [] : planned, 0, 0);
        foreach (var column in _columns)
        {
            column.Shift(planned, to, Count);
            packs.ToList().ForEach(pack => column.Clear(pack.Rows));
        }

        (Count, _dead) = (to, 0);
        Array.ForEach(arrivals, arrival => Place(arrival.Pack, arrival.Index, arrival.Pack.Rows[arrival.Index]));
        Reindex();
        ForgetDeadViews();
    }

    internal void WriteCounts(StateWriter writer)
    {
        writer.WriteAll([LastId, Serial, Peak]);
        writer.WriteAll(_alive);
        writer.WriteAll(_merged);
        Census.Write(writer, _engine.Info.Causes);
    }

    internal void ReadCounts(StateReader reader)
    {
        DropRows();
        var numbers = reader.ReadAll<long>();
        (LastId, Serial, Peak) = (numbers[0], numbers[1], (int)numbers[2]);
        reader.ReadAll<int>().CopyTo(_alive, 0);
        reader.ReadAll<int>().CopyTo(_merged, 0);
        Living = _alive.Sum() + _merged.Sum();
        Census.Read(reader, _engine.Info.Causes);
    }

    internal void FinishReading()
    {
        // The events may have been pooled where they were written and not here, or the other way round.
        for (var kind = 0; HoldsEvents && kind < _alive.Length; kind++)
        {
            _alive[kind] = Lifetime == Lifetime.Pooled
                ? 0
                : Enumerable.Range(0, Count).Count(row => KindOf(row) == kind && Exists(row));
            Living = _alive.Sum();
        }

        if (Lifetime == Lifetime.Immortal && LastId != Count)
        {
            throw Disorder();
        }

        if (Lifetime == Lifetime.Mortal)
        {
            Reindex();
        }
        else
        {
            (_firstRecentId, _firstRecentRow) = (1, 0);
        }

        for (var row = 0; _placements.Length + Counted.Length > 0 && row < Count; row++)
        {
            if (_state[row] == RowState.Alive)
            {
                // A split table has counted each page as it came.
                CountOccupant(row, Partition is null ? 1 : 0);
                Entered(row);
            }
        }
    }

    private void MergedHaveChanged()
    {
        Version++;
        foreach (var index in Indexes.Where(index => index.Members.IncludesMerged))
        {
            index.Invalidate();
        }
    }

    private SimulationException Disorder() => Checkpoint.Refusal(Lifetime == Lifetime.Immortal
        ? $"some of {KindNames[0]} have died, and the model's rules no longer let them"
        : $"its rows of {KindNames[0]} are out of order");

    // The last step's shadows have left gaps just where the new ones belong, so the table need not grow.
    private void FillGaps((long Id, RowPack Pack, int Index)[] arrivals)
    {
        EnsureCapacity((long)Count + Math.Max(0, arrivals.Length - _dead));
        var row = 0;
        foreach (var (_, pack, index) in arrivals)
        {
            row = _dead > 0 ? row + _state.AsSpan(row..Count).IndexOf(RowState.Dead) : Count++;
            _dead = Math.Max(0, _dead - 1);
            Place(pack, index, row);
        }
    }

    private void PlanShifts(List<RowShift> shifts, ref int from, ref int to, int end)
    {
        while (from < end)
        {
            var living = _state.AsSpan(from..end).IndexOf(RowState.Dead) is >= 0 and var dead ? dead : end - from;
            shifts.Add(new RowShift(from, to, living));
            (from, to) = (Math.Min(end, from + living + 1), to + living);
        }
    }

    private void Place(RowPack pack, int index, int row)
    {
        pack.Rows[index] = row;
        _state[row] = pack.States.Length == 0 ? RowState.Alive : (RowState)pack.States[index];
        if (Lifetime == Lifetime.Mortal)
        {
            _ids[row] = pack.Ids[index];
        }

        if (_kinds.Length != 0)
        {
            _kinds[row] = (ushort)(pack.Kinds.Length == 0 ? 0 : pack.Kinds[index]);
        }
    }

    internal void EnsureCapacity(long rows)
    {
        if (rows > _state.Length)
        {
            Grow(rows);
        }
    }
}
