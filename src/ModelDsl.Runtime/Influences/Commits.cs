using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>The columns that hold pending writes, until the reactions that make them visible.</summary>
internal sealed class Commits
{
    private Waiting[] _waiting = new Waiting[8];
    private int _count;

    /// <param name="writers">Whose rows may have been written; null for anyone's.</param>
    [MethodImpl(Tuning.Inline)]
    public void Expect(Column column, Selection? writers)
    {
        for (var i = 0; i < _count; i++)
        {
            ref var waiting = ref _waiting[i];
            if (waiting.Column == column && (waiting.Writers == writers || waiting.Writers is null))
            {
                return;
            }

            // One copy of the whole column serves all its rules, unless each has only a few agents.
            if (waiting.Column == column && !(AreFew(writers) && AreFew(waiting.Writers)))
            {
                waiting.Writers = null;
                return;
            }
        }

        if (_count == _waiting.Length)
        {
            Array.Resize(ref _waiting, 2 * _count);
        }

        _waiting[_count++] = new Waiting { Column = column, Writers = writers, Version = column.Table.Version };
    }

    [MethodImpl(Tuning.Apart)]
    public void CommitDue(bool isEveryLevelReacting)
    {
        var kept = 0;
        for (var i = 0; i < _count; i++)
        {
            ref var waiting = ref _waiting[i];
            var level = waiting.Column.Level;
            if (isEveryLevelReacting || level is { IsReacting: true })
            {
                CommitAll(waiting);
            }
            else if (level is { HasClock: true } || !TryCommitByKind(waiting))
            {
                _waiting[kept++] = waiting;
            }
        }

        _count = kept;
    }

    /// <summary>Commits what an action has written, except to a body that is in mid-step.</summary>
    public void CommitRows(Column column, ReadOnlySpan<int> rows)
    {
        if (column.Level is { HasClock: true, IsReacting: false })
        {
            Expect(column, null);
        }
        else
        {
            column.Commit(rows);
        }
    }

    [MethodImpl(Tuning.Hot)]
    private static bool AreFew(Selection? writers) =>
        writers is not null && (!writers.IsEveryoneAlive || writers.Table.HasMerged)
        && writers.Rows.Count * 4L < writers.Table.Count;

    [MethodImpl(Tuning.Apart)]
    private static void CommitAll(in Waiting waiting)
    {
        if (waiting.Version == waiting.Column.Table.Version && AreFew(waiting.Writers))
        {
            waiting.Column.Commit(waiting.Writers!.Rows);
        }
        else
        {
            waiting.Column.Commit();
        }
    }

    // A spirit's field, or a base type's whose subtypes live in different levels.
    [MethodImpl(Tuning.Apart)]
    private static bool TryCommitByKind(in Waiting waiting)
    {
        var (column, table) = (waiting.Column, waiting.Column.Table);
        var (due, kinds) = (0, table.KindNames.Length);
        for (var kind = 0; kind < kinds; kind++)
        {
            due += IsDue(table, kind) ? 1 : 0;
        }

        if (due == kinds)
        {
            CommitAll(waiting);
            return true;
        }

        for (var row = 0; due > 0 && row < table.Count; row++)
        {
            if (IsDue(table, table.KindOf(row)))
            {
                column.Commit([row]);
            }
        }

        return false;
    }

    [MethodImpl(Tuning.Inline)]
    private static bool IsDue(RowTable table, int kind)
    {
        var hasSteps = false;
        foreach (var body in table.Bodies)
        {
            if (body.BelongsTo(kind) && body.Level.HasClock)
            {
                hasSteps = true;
                if (body.Level.IsReacting)
                {
                    return true;
                }
            }
        }

        return !hasSteps;
    }

    private struct Waiting
    {
        public Column Column;
        public Selection? Writers;
        public long Version;
    }
}
