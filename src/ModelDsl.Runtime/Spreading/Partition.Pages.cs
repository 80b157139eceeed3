using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

// The manager owns no agents. To observe or store them it borrows them from the workers, a page at a time where it can.
internal sealed partial class Partition
{
    private long _nextId;
    private bool _isBorrowedWhole;

    /// <summary>Replaces the manager's rows by the next page that has any, and says whether there is one.</summary>
    public bool TurnPage(bool isFirst)
    {
        if (_isBorrowedWhole || Rank != 0)
        {
            return isFirst;
        }

        _nextId = isFirst ? 0 : _nextId;
        GiveBack();
        while (Table.Count == 0 && _nextId <= Table.LastId)
        {
            Borrow(_nextId, _nextId += RowTable.PageSize);
        }

        return Table.Count > 0;
    }

    /// <param name="always">Also if the model's observers could do with pages.</param>
    public void BorrowWhole(bool always)
    {
        if ((always || _split.IsObservedWhole) && !_isBorrowedWhole)
        {
            GiveBack();
            for (var first = 0L; first <= Table.LastId; first += RowTable.PageSize)
            {
                Borrow(first, first + RowTable.PageSize);
            }

            _isBorrowedWhole = true;
        }
    }

    public void GiveBack()
    {
        Table.DropRows();
        _isBorrowedWhole = false;
    }

    public void Lend(StateWriter writer, long firstId, long endId)
    {
        Sweep();
        var first = Table.FirstFrom(firstId);
        var rows = Enumerable.Range(first, Table.FirstFrom(endId) - first)
            .Where(row => Table.State[row] == RowState.Alive && Owns(row));
        RowPack.Write(writer, Table, [.. rows], _stored);
    }

    private void Borrow(long firstId, long endId)
    {
        var packs = _spread.AskForRows(Table, firstId, endId).Select(reader => new RowPack(reader)).ToList();
        Table.Splice(packs);
        packs.ForEach(pack => pack.ReadColumns(_stored));
    }
}
