namespace ModelDsl.CompilerServices;

/// <summary>
/// A fingerprint of everything that rules can read. It is independent of the layout in memory and of observers.
/// </summary>
internal static class StateHash
{
    public static string Of(Engine engine)
    {
        var hasher = default(StateHasher);
        hasher.Add(engine.Clock.Granules);
        foreach (var table in engine.Tables.Where(table => !table.HoldsEvents))
        {
            hasher.Add(table.LastId);
            foreach (var page in table.Pages(RowState.Merged))
            {
                hasher.Add(page.Length);
                AddRows(ref hasher, table, page);
            }
        }

        foreach (var (time, _, table, row) in engine.Agenda.Pending())
        {
            hasher.Add(time);
            AddRows(ref hasher, table, [row]);
        }

        foreach (var level in engine.Levels)
        {
            level.Hash(ref hasher);
        }

        foreach (var part in engine.OtherState)
        {
            part.Hash(ref hasher);
        }

        return hasher.Finish();
    }

    private static void AddRows(ref StateHasher hasher, RowTable table, ReadOnlySpan<int> rows)
    {
        foreach (var row in rows)
        {
            hasher.Add(table.HoldsEvents ? table.Index : table.IdOf(row));
            hasher.Add(table.KindOf(row));
        }

        foreach (var column in table.Columns.Where(column => column.IsState))
        {
            column.Hash(ref hasher, rows);
        }
    }
}
