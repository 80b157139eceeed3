using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>One field of every row of a table.</summary>
public abstract class Column
{
    private protected Column(RowTable table, string name, Level? level) => (Table, Name, Level) = (table, name, level);

    public RowTable Table { get; }

    internal string Name { get; }

    /// <summary>The level whose reaction commits this field; null for the earliest of its agent's levels.</summary>
    internal Level? Level { get; }

    /// <summary>False for bookkeeping that can be derived from the rest.</summary>
    public bool IsState { get; init; } = true;

    internal abstract long Bytes { get; }

    internal bool IsBuffered { get; private protected init; }

    /// <summary>Whether an index holds a copy of the values, which only C# can outdate.</summary>
    internal bool IsMirrored { get; set; }

    /// <summary>For positions, the size of their space, without which they mean nothing.</summary>
    internal virtual string? Frame => null;

    /// <summary>Moves runs of rows, whose order stays as it is, and clears what is left over at the end.</summary>
    internal static void Shift<T>(T[] values, ReadOnlySpan<RowShift> shifts, int count, int oldCount)
    {
        foreach (var (from, to, length) in shifts)
        {
            Array.Copy(values, from, values, to, to < from ? length : 0);
        }

        for (var i = shifts.Length - 1; i >= 0; i--)
        {
            Array.Copy(values, shifts[i].From, values, shifts[i].To, shifts[i].To > shifts[i].From ? shifts[i].Count : 0);
        }

        values.AsSpan(count, Math.Max(0, oldCount - count)).Clear();
    }

    internal abstract void Shift(ReadOnlySpan<RowShift> shifts, int count, int oldCount);

    internal abstract void Clear(ReadOnlySpan<int> rows);

    /// <summary>Writes the values, then the pending ones if they differ.</summary>
    internal abstract void Write(StateWriter writer, int[] rows);

    /// <summary>Leaves it to the caller to tell the indexes.</summary>
    internal abstract void Read(StateReader reader, int[] rows);

    /// <summary>Takes over a host's write, unless the row is not here.</summary>
    internal abstract void ReadAndSet(StateReader reader, int row);

    internal abstract bool HoldsBoxed(IEnumerable<int> rows, Func<object?, bool> test);

    internal abstract void WritePending(StateWriter writer, int[] rows);

    internal abstract void ReadPending(StateReader reader, int[] rows);

    /// <summary>Copies the pending values of some rows. The result puts some back, by their numbers in that list.</summary>
    internal abstract Action<int[]> Remember(int[] rows);

    internal abstract void Resize(int capacity);

    /// <summary>Moves the kept rows to the front, in order, and clears the rest.</summary>
    internal abstract void Compact(ReadOnlySpan<int> kept, int oldCount);

    /// <summary>Keeps these rows, in this order.</summary>
    internal abstract void Reorder(ReadOnlySpan<int> rows);

    /// <param name="spare">Takes the values, and is replaced by the array that held them.</param>
    [MethodImpl(Tuning.Hot)]
    internal static void Reorder<T>(ref T[] values, ref T[] spare, ReadOnlySpan<int> rows)
    {
        var (from, to) = (values, spare.Length == values.Length ? spare : new T[values.Length]);
        for (var row = 0; row < rows.Length; row++)
        {
            to[row] = from[rows[row]];
        }

        to.AsSpan(rows.Length).Clear();
        (values, spare) = (to, from);
    }

    /// <summary>Makes the pending values of all rows visible.</summary>
    internal abstract void Commit();

    internal abstract void Commit(ReadOnlySpan<int> rows);

    internal abstract void Hash(ref StateHasher hasher, ReadOnlySpan<int> rows);

    /// <summary>Asks the processor for these rows, which may include -1, before a pass gets to them.</summary>
    internal abstract void Prefetch(ReadOnlySpan<int> rows, bool pending);

    /// <summary>A column of positions is told when a row starts and stops being present.</summary>
    internal virtual void Enter(int row)
    {
    }

    internal virtual void Leave(int row)
    {
    }

    internal virtual void InvalidateIndexes()
    {
    }
}

/// <summary>
/// Simultaneous rules write <see cref="Pending"/> while everyone else reads <see cref="Values"/>; outside an open step
/// the two are equal. Where the compiler has shown that nobody could tell, they are the same array.
/// </summary>
public partial class Column<T> : Column
{
    private T[] _spare = [];
    private Chore<Column<T>>? _committing;

    public Column(RowTable table, string name, Level? level, bool isBuffered)
        : base(table, name, level)
    {
        IsBuffered = isBuffered;
        table.Register(this);
    }

    public T[] Values { get; private set; } = [];

    public T[] Pending { get; private set; } = [];

    internal override long Bytes => ((long)Values.Length * (IsBuffered ? 2 : 1) + _spare.Length) * Unsafe.SizeOf<T>();

    /// <summary>A write that takes effect at once.</summary>
    public virtual void SetNow(int row, T value) => Values[row] = Pending[row] = value;

    /// <summary>Takes over the values of a table whose rows come from a file.</summary>
    public void Fill(ReadOnlySpan<T> values)
    {
        values.CopyTo(Values);
        values.CopyTo(Pending);
    }

    internal override void Resize(int capacity)
    {
        Values = Resized(Values, capacity);
        Pending = IsBuffered ? Resized(Pending, capacity) : Values;
    }

    internal override void Compact(ReadOnlySpan<int> kept, int oldCount)
    {
        Gather(Values, kept, oldCount);
        if (IsBuffered)
        {
            Gather(Pending, kept, oldCount);
        }
    }

    internal override void Reorder(ReadOnlySpan<int> rows)
    {
        var (values, pending) = (Values, Pending);
        Reorder(ref values, ref _spare, rows);
        if (IsBuffered)
        {
            Reorder(ref pending, ref _spare, rows);
        }

        (Values, Pending) = (values, IsBuffered ? pending : values);
        InvalidateIndexes();
    }

    [MethodImpl(Tuning.Hot)]
    internal override void Commit()
    {
        if (IsBuffered)
        {
            (_committing ??= new(this, Table.Engine)).ForRows(
                Table.Count,
                static (column, first, end) => column.Pending.AsSpan(first..end).CopyTo(column.Values.AsSpan(first)));
        }
    }

    [MethodImpl(Tuning.Hot)]
    internal override void Commit(ReadOnlySpan<int> rows)
    {
        var (values, pending) = (Values, Pending);
        foreach (var row in rows)
        {
            values[row] = pending[row];
        }
    }

    internal override void Hash(ref StateHasher hasher, ReadOnlySpan<int> rows)
    {
        foreach (var row in rows)
        {
            hasher.AddValue(Values[row]);
        }
    }

    [MethodImpl(Tuning.Hot)]
    internal override void Prefetch(ReadOnlySpan<int> rows, bool pending) => Cache.Prefetch(pending ? Pending : Values, rows);

    private static T[] Resized(T[] values, int capacity)
    {
        Array.Resize(ref values, capacity);
        return values;
    }

    [MethodImpl(Tuning.Hot)]
    private static void Gather(Span<T> values, ReadOnlySpan<int> kept, int oldCount)
    {
        for (var row = 0; row < kept.Length; row++)
        {
            values[row] = values[kept[row]];
        }

        values[kept.Length..oldCount].Clear();
    }
}
