using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

// Every process sees every birth and then lets go of those that are not for it, so ids need no agreement.
internal sealed partial class Partition
{
    // Without a position, agents are dealt out in runs of ids.
    private const int IdRun = 64;

    // Those that a rule has kept and that were still unborn when they were swept.
    private readonly HashSet<long> _unborn = [];
    private long _sweptId;
    private long _birthsSeen;

    /// <summary>How many have been born since the last sweep.</summary>
    public long Newborn => Table.LastId - _sweptId;

    /// <summary>Whether an agent has no owner yet, and so is still in every process.</summary>
    public bool IsUnowned(long id) => id > _sweptId || _unborn.Contains(id);

    /// <summary>The ids of those that are, without the dead.</summary>
    public IEnumerable<long> Unowned() => Table.RowsBetween(_sweptId + 1, long.MaxValue).Select(Table.IdOf)
        .Concat(_unborn.Where(id => Table.OrNone(Table.RowHere(id)) >= 0));

    /// <summary>Sorts the newborn up to an id into own agents, shadows and those to let go. No row changes its number.</summary>
    [MethodImpl(Tuning.Hot)]
    public void Sweep(long lastId)
    {
        if (lastId <= _sweptId)
        {
            return;
        }

        var (ids, first) = (Table.Ids, Table.OrderedRows);
        while (first > 0 && ids[first - 1] > _sweptId)
        {
            first--;
        }

        for (var row = first; row < Table.Count; row++)
        {
            if (ids[row] > _sweptId && ids[row] <= lastId && !TryAssign(row))
            {
                _unborn.Add(ids[row]);
            }
        }

        _sweptId = lastId;
    }

    /// <summary>Each process sweeps when its table is full. After this, which all do together, they are at one point.</summary>
    public void CatchUp(long lastId)
    {
        Sweep(lastId);
        if (_unborn.Count > 0 && Table.Census.Births(0, Table.KindNames.Length - 1) is var births && births != _birthsSeen)
        {
            _unborn.RemoveWhere(id => Table.RowHere(id) is var row && (row < 0 || TryAssign(row)));
            _birthsSeen = births;
        }
    }

    /// <summary>Keeps this process's share of a checkpoint's page.</summary>
    public void TakePage(RowPack page)
    {
        foreach (var row in page.Rows.Where(row => Table.State[row] == RowState.Alive))
        {
            Table.CountOccupant(row, 1);
        }

        Sweep(page.Ids[^1]);
    }

    /// <summary>False for the unborn, which have no place yet.</summary>
    [MethodImpl(Tuning.Inline)]
    private bool TryAssign(int row)
    {
        if (Table.State[row] == RowState.Alive)
        {
            _owners.Values[row] = (short)(Stripes?.OwnerAt(Along(row)) ?? 1 + (int)(Table.Ids[row] / IdRun % _spread.Workers));
            LetGoUnlessNear(row, _halo);
        }

        return Table.State[row] != RowState.Unborn;
    }
}
