using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// The rows of one type and all its subtypes. Subtypes are numbered depth first, so each is a range of kinds.
/// Running code holds row numbers, which are stable within an instant; stored references are ids, with 0 for none.
/// </summary>
public sealed partial class RowTable
{
    internal const int MaxRows = 1_000_000_000;

    private readonly Engine _engine;
    private readonly List<Column> _columns = [];
    private readonly int[] _alive;
    private readonly int[] _merged;
    private Column[] _placements = [];
    private RowState[] _state = [];
    private long[] _ids = [];
    private ushort[] _kinds = [];
    private int[] _free = [];
    private int _freeCount;

    public RowTable(Engine engine, Lifetime lifetime, int site, params string[] kindNames)
    {
        (_engine, Lifetime, Site, KindNames) = (engine, lifetime, site, kindNames);
        _alive = new int[kindNames.Length];
        _merged = new int[kindNames.Length];
        Census = new Census(kindNames.Length);
        Index = engine.Register(this);
    }

    public int Index { get; }

    /// <summary>The rows in use, dead ones included.</summary>
    public int Count { get; private set; }

    public RowState[] State => _state;

    /// <summary>Empty unless the table is mortal.</summary>
    public long[] Ids => _ids;

    /// <summary>Empty unless the type has subtypes.</summary>
    public ushort[] Kinds => _kinds;

    public Census Census { get; }

    /// <summary>Set by an agent's own <c>die</c> in a simultaneous rule. Others see it alive until the reaction.</summary>
    public Column<bool>? Dying { get; set; }

    /// <summary>True for agents and objects, whose births and deaths are reported.</summary>
    public bool HasLives { get; init; }

    public bool HoldsEvents { get; init; }

    /// <summary>True where there is one row, which error messages name without a number.</summary>
    public bool IsSingleton { get; init; }

    internal bool HoldsAggregates { get; set; }

    /// <summary>Whether an aggregation takes its members from here.</summary>
    internal bool HoldsMembers { get; set; }

    internal Lifetime Lifetime { get; }

    internal int Site { get; }

    internal string[] KindNames { get; }

    internal IReadOnlyList<Column> Columns => _columns;

    internal Body[] Bodies { get; set; } = [];

    /// <summary>The positions on grids that count their occupants.</summary>
    internal GridPlacement[] Counted { get; set; } = [];

    /// <summary>Rows from here on were born in this step's rules and first act in the next.</summary>
    internal int Acting { get; set; }

    /// <summary>The most that ever lived at once. Indexes size themselves by it, since it cannot oscillate.</summary>
    internal int Peak { get; private set; }

    /// <summary>Rows that are alive or merged.</summary>
    internal int Living { get; private set; }

    internal bool HasMerged => _merged.AsSpan().ContainsAnyExcept(0);

    /// <summary>Changes whenever a row comes, goes or changes its number.</summary>
    internal long Version { get; private set; }

    internal long Bytes => _state.Length + 8L * _ids.Length + _columns.Sum(column => column.Bytes);

    /// <summary>The most rows that this process has ever had room for.</summary>
    internal int PeakCapacity { get; private set; }

    internal long LastId { get; private set; }

    [MethodImpl(Tuning.Inline)]
    public int KindOf(int row) => _kinds.Length == 0 ? 0 : _kinds[row];

    [MethodImpl(Tuning.Inline)]
    public bool IsKind(int row, int first, int last) => (uint)(_kinds[row] - first) <= (uint)(last - first);

    /// <summary>Whether a row, perhaps -1 for none, can be read through a reference.</summary>
    [MethodImpl(Tuning.Inline)]
    public bool Exists(int row) => row >= 0 && _state[row] <= RowState.Merged;

    [MethodImpl(Tuning.Inline)]
    public int Require(int row, int site)
    {
        if (!Exists(row))
        {
            ThrowGone(row, site);
        }

        return row;
    }

    public long CountAlive(int firstKind, int lastKind) => Sum(_alive, firstKind, lastKind);

    public long CountWithMerged(int firstKind, int lastKind) =>
        CountAlive(firstKind, lastKind) + Sum(_merged, firstKind, lastKind);

    /// <summary>A new row with cleared fields, which nobody finds until <see cref="Admit"/>.</summary>
    [MethodImpl(Tuning.Inline)]
    public int Reserve(int kind)
    {
        if (Count == _state.Length)
        {
            MakeRoom();
        }

        var row = Count;
        Count = row + 1;
        _state[row] = RowState.Unborn;
        LastId++;
        if (Lifetime == Lifetime.Mortal)
        {
            _ids[row] = LastId;
        }

        if (_kinds.Length != 0)
        {
            _kinds[row] = (ushort)kind;
        }

        return row;
    }

    /// <summary>A reserved row is born, at the positions that have been written to it.</summary>
    [MethodImpl(Tuning.Inline)]
    public void Admit(int row, int kind)
    {
        _state[row] = RowState.Alive;
        _alive[kind]++;
        Census.CountBirths(kind, 1);
        if (++Living > Peak)
        {
            RaisePeak();
        }

        CountOccupant(row, 1);
        Entered(row);
    }

    /// <summary>Unlike a kill of the dead, one of the unborn would be lost although it matters.</summary>
    public void RefuseUnborn(int row, int site)
    {
        if (row >= 0 && _state[row] == RowState.Unborn)
        {
            ThrowGone(row, site);
        }
    }

    /// <summary>Refuses, before the first of them, more births than a table can hold.</summary>
    public void Expect(long births, int site)
    {
        if (births > MaxRows)
        {
            throw TooMany(site);
        }
    }

    /// <summary>Adds the rows of cells, features or a singleton all at once.</summary>
    public void AddRows(long count)
    {
        if (Count + count > _state.Length)
        {
            Grow(Count + count);
        }

        RowsAtStart = Count += (int)count;
        LastId += count;
        _alive[0] += (int)count;
        Peak = Living += (int)count;
        Version++;
    }

    /// <summary>
    /// Does nothing to none or to the dead. A cause is an index into the model's causes, with 0 for none given.
    /// </summary>
    [MethodImpl(Tuning.Hot)]
    public void Kill(int row, int cause)
    {
        if (row < 0 || _state[row] != RowState.Alive)
        {
            return;
        }

        if (HoldsAggregates)
        {
            _engine.Detail!.Dissolve(this, row);
        }

        var kind = KindOf(row);
        Partition?.NoteDeath(row, cause);
        CountOccupant(row, -1);
        Leaving(row);
        CountDeath(kind, cause);
        Discard(row);
    }

    /// <summary>Gives up a row that is not alive, such as a reserved one whose birth has fallen through.</summary>
    [MethodImpl(Tuning.Inline)]
    public void Discard(int row)
    {
        _state[row] = RowState.Dead;
        if (++_dead > MinimumDead && _dead * 4L > Count)
        {
            _engine.HasUntidyTables = true;
        }
    }

    /// <summary>Takes a row into an aggregate, or gives it back.</summary>
    internal void SetMerged(int row, bool isMerged)
    {
        var (kind, change) = (KindOf(row), isMerged ? 1 : -1);
        _alive[kind] -= change;
        _merged[kind] += change;
        CountOccupant(row, -change);
        if (isMerged)
        {
            Leaving(row);
            _state[row] = RowState.Merged;
        }
        else
        {
            _state[row] = RowState.Alive;
            Entered(row);
        }
    }

    [MethodImpl(Tuning.Inline)]
    public int TakePooled(int kind)
    {
        var row = _freeCount > 0 ? _free[--_freeCount] : Reserve(kind);
        if (_kinds.Length != 0)
        {
            _kinds[row] = (ushort)kind;
        }

        return row;
    }

    /// <summary>Empties a table of collected calls.</summary>
    internal void Clear() => (Count, Living, LastId, _alive[0], Version) = (0, 0, 0, 0, Version + 1);

    internal void ReturnPooled(int row) => _free[_freeCount++] = row;

    internal void Register(Column column) => _columns.Add(column);

    /// <summary>Has these positions told of every row that comes or goes.</summary>
    internal void RegisterPlacement(Column positions) => _placements = [.. _placements.Append(positions).Distinct()];

    internal void InvalidateIndexes() => Array.ForEach(_placements, placement => placement.InvalidateIndexes());

    internal void Touch() => Version++;

    internal string Describe(int row) =>
        IsSingleton || HoldsEvents ? KindNames[KindOf(row)] : $"{KindNames[KindOf(row)]} {IdOf(row)}";

    private static long Sum(int[] counts, int first, int last)
    {
        long sum = 0;
        for (var kind = first; kind <= last; kind++)
        {
            sum += counts[kind];
        }

        return sum;
    }

    private void RaisePeak()
    {
        // Indexes choose a new lattice at each power of two.
        if (BitOperations.IsPow2(Peak++))
        {
            InvalidateIndexes();
        }
    }

    /// <summary>For an agent that comes or goes in the model, as opposed to a copy that does so in this process.</summary>
    [MethodImpl(Tuning.Inline)]
    internal void CountOccupant(int row, int change)
    {
        foreach (var placement in Counted)
        {
            placement.Count(row, change);
        }
    }

    [MethodImpl(Tuning.Inline)]
    internal void Entered(int row)
    {
        Version++;
        foreach (var placement in _placements)
        {
            placement.Enter(row);
        }
    }

    [MethodImpl(Tuning.Inline)]
    internal void Leaving(int row)
    {
        Version++;
        foreach (var placement in _placements)
        {
            placement.Leave(row);
        }
    }

    // A worker sees every birth, and most are not for it.
    private void MakeRoom()
    {
        if (Partition is { Loans.IsOpen: false } part)
        {
            part.Sweep(LastId);
            Compact();
        }

        if (Count >= _state.Length - _state.Length / 8)
        {
            Grow(_state.Length + 1L);
        }
    }

    private void Grow(long needed)
    {
        if (needed > MaxRows)
        {
            throw TooMany(Site);
        }

        // Workers are there to save memory, so their tables grow in smaller steps.
        var roomy = _state.Length + (long)(Partition is null ? _state.Length : _state.Length / 4);
        try
        {
            Resize((int)Math.Min(MaxRows, Math.Max(needed, IsSingleton ? 1 : Math.Max(16, roomy))));
        }
        catch (OutOfMemoryException)
        {
            throw Room.LackingFor(Site, $"{needed:N0} of {KindNames[0]}");
        }
    }

    private void Resize(int capacity)
    {
        Array.Resize(ref _ids, Lifetime == Lifetime.Mortal ? capacity : 0);
        Array.Resize(ref _free, Lifetime == Lifetime.Pooled ? capacity : 0);
        Array.Resize(ref _kinds, KindNames.Length > 1 ? capacity : 0);
        _columns.ForEach(column => column.Resize(capacity));
        Array.Resize(ref _state, capacity);
        PeakCapacity = Math.Max(PeakCapacity, capacity);
    }

    private RuleException TooMany(int site) =>
        new(site, FormattableString.Invariant($"there would be more than {MaxRows:N0} of {KindNames[0]}"));

    private void ThrowGone(int row, int site) => RuleException.ThrowAbsent(
        site,
        row >= 0 && _state[row] == RowState.Unborn
            ? $"this {KindNames[0]} is used before it is born, which is at the end of the step"
            : $"this {KindNames[0]} no longer exists; open the reference with 'if let' if it can be gone");
}
