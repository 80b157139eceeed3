namespace ModelDsl.CompilerServices;

/// <summary>A column of lists, queues or maps. They change in place, so a pending value is a copy of its own.</summary>
public sealed class CollectionColumn<T>(RowTable table, string name, Level? level, bool isBuffered)
    : Column<T>(table, name, level, isBuffered)
    where T : class, IModelCollection<T>
{
    public override void SetNow(int row, T value)
    {
        Pending[row] = IsBuffered ? value?.Copy()! : value;
        Values[row] = value!;
    }

    internal override void Commit()
    {
        for (var row = 0; IsBuffered && row < Table.Count; row++)
        {
            CommitRow(row);
        }
    }

    internal override void Commit(ReadOnlySpan<int> rows)
    {
        for (var i = 0; IsBuffered && i < rows.Length; i++)
        {
            CommitRow(rows[i]);
        }
    }

    private protected override T Duplicate(T value) => value?.Copy()!;

    // An optional collection, or one that a row's type does not have, is null.
    private void CommitRow(int row)
    {
        if (Values[row] is { } visible && Pending[row] is { } pending)
        {
            visible.CopyFrom(pending);
        }
        else
        {
            Values[row] = Pending[row]?.Copy()!;
        }
    }
}
