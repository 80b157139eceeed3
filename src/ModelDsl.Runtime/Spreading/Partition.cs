using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// One process's part of a split table: the agents that it owns, and shadows of those that its own can find. Every process
/// sees every birth and then lets go of those that are not for it, so ids need no agreement.
/// </summary>
internal sealed partial class Partition
{
    // Without a position, agents are dealt out in runs of ids.
    private const int IdRun = 64;

    private readonly Spread _spread;
    private readonly TableSplit _split;
    private readonly PlanePlacement? _home;
    private readonly double? _halo;
    private readonly Column<bool> _isShadow;
    private readonly Column[] _stored;
    private readonly List<long> _deaths = [];
    private long _sweptId;

    public Partition(Spread spread, RowTable table, TableSplit split, PlanePlacement? home, Stripes? stripes, double? halo)
    {
        (_spread, Table, _split, _home, Stripes, _halo) = (spread, table, split, home, stripes, halo);
        _stored = RowPack.StoredColumns(table);
        _isShadow = new Column<bool>(table, "shadow", null, isBuffered: false) { IsState = false };
        table.HoldPart(this);
    }

    public RowTable Table { get; }

    public Stripes? Stripes { get; }

    /// <summary>Whether its agents move, or change what their shadows hold.</summary>
    public bool IsLively => _split.IsLively && Stripes is not null;

    public int OwnRows => Enumerable.Range(0, Table.Count).Count(row => Table.State[row] == RowState.Alive && Owns(row));

    private int Rank => _spread.Rank;

    [MethodImpl(Tuning.Inline)]
    public bool Owns(int row) => !_isShadow.Values[row];

    /// <summary>Sorts the newborn into own agents, shadows and those to let go. Says whether rows can be let go yet.</summary>
    [MethodImpl(Tuning.Hot)]
    public bool Sweep()
    {
        if (_spread.IsInInit && _split.IsWholeInInit)
        {
            return false;
        }

        var first = Table.Count;
        while (first > 0 && Table.Ids[first - 1] > _sweptId)
        {
            first--;
        }

        for (var row = first; row < Table.Count; row++)
        {
            _sweptId = Table.Ids[row];
            if (Table.State[row] == RowState.Alive)
            {
                Settle(row);
            }
        }

        Table.CompactIfUntidy();
        return true;
    }

    public void NoteDeath(int row, int cause) => _deaths.AddRange(Table.Ids[row], Table.KindOf(row), cause);

    public void WriteDeaths(StateWriter writer)
    {
        writer.WriteAll(_deaths);
        _deaths.Clear();
    }

    public void ReadDeaths(StateReader reader)
    {
        var deaths = reader.ReadAll<long>();
        for (var i = 0; i < deaths.Length; i += 3)
        {
            Table.OrderById();
            Table.CountDeath((int)deaths[i + 1], (int)deaths[i + 2]);
            if (Table.Find(deaths[i]) is >= 0 and var shadow)
            {
                Table.Evict(shadow);
            }
        }
    }

    [MethodImpl(Tuning.Hot)]
    public void AddLoad(long[] loadByBin)
    {
        for (var row = 0; row < Table.Count; row++)
        {
            if (Table.State[row] == RowState.Alive && Owns(row))
            {
                loadByBin[Stripes!.BinOf(Along(row))]++;
            }
        }
    }

    /// <summary>
    /// Writes for each worker the agents that move to it and the shadows that it needs. Old shadows are dropped.
    /// </summary>
    [MethodImpl(Tuning.Hot)]
    public void Send(StateWriter[] batches)
    {
        var (migrants, shadows) = (NewLists(batches.Length), NewLists(batches.Length));
        var (low, high) = Stripes!.Interior(Rank, _halo ?? 0);
        var (states, leaving) = (Table.State, new List<int>());
        Table.InvalidateIndexes();
        for (var row = 0; row < Table.Count; row++)
        {
            if (states[row] != RowState.Alive || (Owns(row) && Along(row) > low && Along(row) < high))
            {
                continue;
            }

            if (!Owns(row))
            {
                Table.Evict(row);
                continue;
            }

            var owner = Stripes.OwnerAt(Along(row));
            for (var worker = 1; worker < batches.Length; worker++)
            {
                if (worker != Rank && (worker == owner || Reaches(worker, row)))
                {
                    (worker == owner ? migrants : shadows)[worker].Add(row);
                }
            }

            leaving.Add(row);
        }

        for (var worker = 1; worker < batches.Length; worker++)
        {
            batches[worker].Write(Packed(migrants[worker], _stored));
            batches[worker].Write(Packed(shadows[worker], _split.Seen));
        }

        leaving.ForEach(Settle);
    }

    public void Receive(IEnumerable<StateReader> batches)
    {
        var packs = batches.SelectMany(batch => new[] { Unpacked(batch.Read<byte[]>()), Unpacked(batch.Read<byte[]>()) })
            .ToList();
        Table.Splice(packs);
        for (var i = 0; i < packs.Count; i++)
        {
            var areShadows = i % 2 == 1;
            packs[i].ReadColumns(areShadows ? _split.Seen : _stored);
            Array.ForEach(packs[i].Rows, row => _isShadow.Values[row] = areShadows);
        }

        _sweptId = Table.LastId;
    }

    private byte[] Packed(List<int> rows, Column[] columns)
    {
        var writer = new StateWriter(Table.Engine.Formats);
        RowPack.Write(writer, Table, [.. rows], columns);
        return writer.Take();
    }

    private RowPack Unpacked(byte[] bytes) => new(new StateReader(Table.Engine.Formats, bytes));

    private static List<int>[] NewLists(int count) => [.. Enumerable.Range(0, count).Select(_ => new List<int>())];

    [MethodImpl(Tuning.Inline)]
    private double Along(int row) => Stripes!.Along(_home!.Values[row]);

    private bool Reaches(int worker, int row) => _halo is { } halo && Stripes!.Reaches(worker, Along(row), halo);

    [MethodImpl(Tuning.Hot)]
    private void Settle(int row)
    {
        var owner = Stripes?.OwnerAt(Along(row)) ?? 1 + (int)(Table.Ids[row] / IdRun % _spread.Workers);
        _isShadow.Values[row] = owner != Rank;
        if (owner != Rank && !Reaches(Rank, row))
        {
            Table.Evict(row);
        }
    }
}
