using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>
/// One process's part of a split table: the agents that it owns, shadows of those that its own can find, and guests, which it
/// has asked for.
/// </summary>
internal sealed partial class Partition
{
    // A rough size of a row, with its id, its state and its place in an index.
    private const long BytesPerValue = 16;
    private const int OwnColumns = 3;

    private readonly Spread _spread;
    private readonly Home? _home;
    private readonly Column<short> _owners;
    private readonly List<long> _deaths = [];
    private readonly List<long> _guests = [];

    // A newborn's owner is 0 until it is swept, and the manager must not take that for itself.
    private readonly int _ownMark;

    /// <param name="halo">How far beyond its stripe a worker looks for these agents, if at all.</param>
    public Partition(Spread spread, RowTable table, TableSplit split, Home? home, Stripes? stripes, double? halo)
    {
        (_spread, Table, _home, Stripes, _halo) = (spread, table, home, stripes, halo);
        _ownMark = spread.Rank == 0 ? -1 : spread.Rank;
        Column[] switches = [.. table.Bodies.Select(body => body.Inactive).OfType<Column>()];
        Stored = RowPack.StoredColumns(table);
        Seen = Merges ? Stored : [.. split.Seen, .. switches];
        IsLively = split.IsLively || Merges || (halo is not null && switches.Length > 0);
        _dealt = new long[spread.Workers + 1];
        _owners = new Column<short>(table, "owner", null, isBuffered: false) { IsState = false };
        (Loans, Errands) = (new Loans(spread, this), new Errands(spread, this));
        table.HoldPart(this);
    }

    public RowTable Table { get; }

    public Stripes? Stripes { get; }

    public Column[] Stored { get; }

    /// <summary>Whether it holds members or aggregates, which any process may have to rebuild.</summary>
    public bool Merges => Table.HoldsMembers || Table.HoldsAggregates;

    /// <summary>What a shadow holds.</summary>
    public Column[] Seen { get; }

    public Loans Loans { get; }

    public Errands Errands { get; }

    /// <summary>Whether every process could hold all the agents for a while. All come to the same answer.</summary>
    public bool FitsWhole => Table.Living * (Stored.Length + OwnColumns) * BytesPerValue <= _spread.SpareBytes;

    /// <summary>Once the host has been given views, they last wherever their agents go.</summary>
    public bool KeepsViews { get; set; }

    public int Guests => _guests.Count;

    public int OwnRows => Enumerable.Range(0, Table.Count).Count(IsOwnAndAlive);

    private int Rank => _spread.Rank;

    [MethodImpl(Tuning.Inline)]
    public bool Owns(int row) => _owners.Values[row] == _ownMark;

    public bool IsOwnAndAlive(int row) => Table.Exists(row) && Owns(row);

    /// <summary>The rank that has an agent which is here, or else -1.</summary>
    public int OwnerOf(long id)
    {
        if (id == 0)
        {
            return -1;
        }

        Table.OrderById();
        return Table.RowHere(id) is var row && Table.Exists(row) ? _owners.Values[row] : -1;
    }

    /// <summary>The row of an agent, wherever it lives.</summary>
    public int Find(long id) => id == 0 ? -1 : _spread.IsDivided ? Errands.Find(id) : Loans.Find(id, isPartial: false);

    /// <summary>The lowest id among the own agents and those that have no owner yet.</summary>
    public long OldestAtHand() =>
        Table.Oldest(IsOwnAndAlive).Select(Table.IdOf).Concat(Unowned()).DefaultIfEmpty(long.MaxValue).Min();

    /// <summary>The owners are about to change their agents, so no copy can be trusted. No row changes its number.</summary>
    public void Outdate()
    {
        CatchUp(Table.LastId);
        Loans.Close();
        Errands.Outdate();
    }

    /// <summary>Also lets go of the guests. No running code may hold a row.</summary>
    public void Recall()
    {
        Outdate();
        Dismiss(firstGuest: 0);
        Table.Tidy();
    }

    /// <summary>Takes in rows that other workers own, in place of any older copies. No row changes its number.</summary>
    public List<long> Welcome(List<(int Rank, StateReader Reader)> batches, Column[] columns)
    {
        var packs = batches.ConvertAll(batch => new RowPack(batch.Reader));
        var arrivals = RowPack.ById(packs);
        Table.EnsureCapacity((long)Table.Count + arrivals.Length);
        foreach (var (id, pack, index) in arrivals)
        {
            if (Table.RowHere(id) is var row && Table.Exists(row))
            {
                Table.CopyLeaving(pack.Rows[index] = row);
            }
            else
            {
                Table.AddGuest(pack, index);
                _guests.Add(id);
            }
        }

        foreach (var (pack, (rank, _)) in packs.Zip(batches))
        {
            pack.ReadColumns(columns);
            foreach (var row in pack.Rows)
            {
                _owners.Values[row] = (short)rank;
                Table.CopyEntered(row);
            }
        }

        return [.. arrivals.Select(arrival => arrival.Id)];
    }

    public void Dismiss(int firstGuest)
    {
        if (firstGuest < _guests.Count)
        {
            Table.RemoveGuests([.. _guests.Skip(firstGuest).Select(Table.RowHere)]);
            _guests.RemoveRange(firstGuest, _guests.Count - firstGuest);
        }
    }

    /// <summary>Any other death is one that all processes have seen.</summary>
    public void NoteDeath(int row, int cause)
    {
        if (_spread.IsAtOwners)
        {
            _deaths.AddRange(Table.Ids[row], Table.KindOf(row), cause);
        }
    }

    public void NoteOccupancy(GridPlacement placement, int cell, int change)
    {
        if (_spread.IsAtOwners)
        {
            _spread.Occupancy.Note(placement, cell, change);
        }
    }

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
            if (Table.RowHere(deaths[i]) is var shadow && Table.Exists(shadow))
            {
                Table.Evict(shadow);
            }
        }
    }

    [MethodImpl(Tuning.Inline)]
    private double Along(int row) => _home!.Along(row);
}
