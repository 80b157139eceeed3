namespace ModelDsl.CompilerServices;

// Values on their way to or from a checkpoint or another process.
public partial class Column<T>
{
    internal override void Shift(ReadOnlySpan<RowShift> shifts, int count, int oldCount)
    {
        Shift(Values, shifts, count, oldCount);
        if (IsBuffered)
        {
            Shift(Pending, shifts, count, oldCount);
        }

        InvalidateIndexes();
    }

    internal override void Clear(ReadOnlySpan<int> rows)
    {
        foreach (var row in rows)
        {
            Values[row] = Pending[row] = default!;
        }
    }

    internal override void Write(StateWriter writer, int[] rows)
    {
        writer.Write(Values, rows);
        var isOpen = IsBuffered && Array.Exists(rows, row => !EqualityComparer<T>.Default.Equals(Values[row], Pending[row]));
        writer.Write(isOpen);
        if (isOpen)
        {
            writer.Write(Pending, rows);
        }
    }

    internal override void Read(StateReader reader, int[] rows)
    {
        reader.Read(Values, rows);
        if (reader.Read<bool>())
        {
            reader.Read(Pending, rows);
        }
        else if (IsBuffered)
        {
            Array.ForEach(rows, row => Pending[row] = Duplicate(Values[row]));
        }
    }

    internal override void ReadAndSet(StateReader reader, int row)
    {
        var value = reader.Read<T>();
        if (Table.Exists(row))
        {
            SetNow(row, value);
        }

        if (IsMirrored)
        {
            Table.InvalidateIndexes();
        }
    }

    /// <summary>Whether a test passes for some rows, with their pending values.</summary>
    internal bool Holds(IEnumerable<int> rows, Func<T, bool> test) =>
        rows.All(row => test(Values[row]) && (!IsBuffered || test(Pending[row])));

    internal override bool HoldsBoxed(IEnumerable<int> rows, Func<object?, bool> test) => Holds(rows, value => test(value));

    internal override void WritePending(StateWriter writer, int[] rows) => writer.Write(Pending, rows);

    internal override void ReadPending(StateReader reader, int[] rows) => reader.Read(Pending, rows);

    internal override Action<int[]> Remember(int[] rows)
    {
        var saved = Array.ConvertAll(rows, row => Duplicate(Pending[row]));
        return numbers => Array.ForEach(numbers, number => Pending[rows[number]] = Duplicate(saved[number]));
    }

    private protected virtual T Duplicate(T value) => value;
}
