using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

// Every process sees every birth and then lets go of those that are not for it, so ids need no agreement.
internal sealed partial class Partition
{
    // Without a position, agents are dealt out in runs of ids.
    private const int IdRun = 64;

    // What a worker is given at the start beyond an even share, before its stripe's newborn go to others.
    private const double Leeway = 1.2;

    // Those that a rule has kept and that were still unborn when they were swept.
    private readonly HashSet<long> _unborn = [];

    // How many each worker has been given so far, while the run is starting; the first is their total.
    private long[]? _dealt;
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

    /// <summary>After this the agents have to be sent to their stripes, and their shadows made.</summary>
    public void EndInit() => _dealt = null;

    /// <summary>False for the unborn, which have no place yet.</summary>
    [MethodImpl(Tuning.Inline)]
    private bool TryAssign(int row)
    {
        if (Table.Exists(row))
        {
            _owners.Values[row] = (short)(_dealt is null ? OwnerFor(row) : Deal(_dealt, OwnerFor(row)));
            LetGoUnlessNear(row, _dealt is null ? _halo : null);
        }

        return Table.State[row] != RowState.Unborn;
    }

    /// <summary>The members of one aggregate are rebuilt together, so they stay together.</summary>
    [MethodImpl(Tuning.Inline)]
    private int OwnerFor(int row) =>
        Table.State[row] == RowState.Merged ? 1 + (int)(Table.Engine.Detail!.HolderIdOf(Table, row) % _spread.Workers)
        : Stripes?.OwnerAt(Along(row)) ?? 1 + (int)(Table.Ids[row] / IdRun % _spread.Workers);

    /// <summary>The first stripes are cut before anyone knows where the agents will be, which may be in just one.</summary>
    [MethodImpl(Tuning.Inline)]
    private int Deal(long[] dealt, int worker)
    {
        if (dealt[worker] > Leeway * dealt[0] / _spread.Workers + _spread.PageSize)
        {
            for (var other = 1; other < dealt.Length; other++)
            {
                worker = dealt[other] < dealt[worker] ? other : worker;
            }
        }

        dealt[0]++;
        dealt[worker]++;
        return worker;
    }
}
