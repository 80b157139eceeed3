namespace ModelDsl.CompilerServices;

/// <summary>The columns that hold pending writes, until the reactions that make them visible.</summary>
internal sealed class Commits(Engine engine)
{
    private readonly List<Waiting> _waiting = [];

    /// <param name="writers">Whose rows may have been written; null for anyone's.</param>
    public void Expect(Column column, Selection? writers)
    {
        var version = column.Table.Version;
        for (var i = 0; i < _waiting.Count; i++)
        {
            if (_waiting[i].Column == column)
            {
                _waiting[i] = _waiting[i].Writers == writers ? _waiting[i] : new Waiting(column, null, version);
                return;
            }
        }

        _waiting.Add(new Waiting(column, writers, version));
    }

    public void CommitDue()
    {
        var kept = 0;
        for (var i = 0; i < _waiting.Count; i++)
        {
            if (!TryCommit(_waiting[i]))
            {
                _waiting[kept++] = _waiting[i];
            }
        }

        _waiting.RemoveRange(kept, _waiting.Count - kept);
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

    private bool TryCommit(Waiting waiting)
    {
        var (column, table) = (waiting.Column, waiting.Column.Table);
        var (due, kinds) = (0, table.KindNames.Length);
        for (var kind = 0; kind < kinds; kind++)
        {
            due += IsDue(column, kind) ? 1 : 0;
        }

        if (due == kinds)
        {
            CommitAll(waiting);
            return true;
        }

        // A base type's field, whose subtypes live in different levels.
        for (var row = 0; due > 0 && row < table.Count; row++)
        {
            if (IsDue(column, table.KindOf(row)))
            {
                column.Commit([row]);
            }
        }

        return false;
    }

    private static void CommitAll(Waiting waiting)
    {
        var table = waiting.Column.Table;
        if (waiting is { Writers: { IsEveryoneAlive: false } or { Table.HasMerged: true } } && waiting.Version == table.Version
            && waiting.Writers!.Rows is var rows && rows.Count * 4L < table.Count)
        {
            waiting.Column.Commit(rows);
        }
        else
        {
            waiting.Column.Commit();
        }
    }

    private bool IsDue(Column column, int kind)
    {
        if (engine.Reaction.IsEveryLevelReacting || column.Level is { HasClock: true })
        {
            return engine.Reaction.IsEveryLevelReacting || column.Level!.IsReacting;
        }

        var hasSteps = false;
        foreach (var body in column.Table.Bodies)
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

    private readonly record struct Waiting(Column Column, Selection? Writers, long Version);
}
