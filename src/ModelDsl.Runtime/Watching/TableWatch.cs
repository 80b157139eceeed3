using ModelDsl.CompilerServices;

namespace ModelDsl.Watching;

/// <summary>Compares one table with how it stood after the last instant. Rows are matched by id, since they move.</summary>
internal sealed class TableWatch(RowTable table, StateNames names, IReadOnlyList<string> causes)
{
    private readonly FieldWatch[] _fields = [.. names.FieldsOf(table).Select(FieldWatch.Of)];
    private readonly LifeWatch? _lives = table.HoldsEvents ? null : new LifeWatch(table, names, causes.Count);
    private List<(long Id, int Row)> _before = [];
    private List<(long Id, int Row)> _now = [];

    public bool HoldsEvents => table.HoldsEvents;

    /// <summary>By <c>Type.field</c>, or by the name alone for a global.</summary>
    public IEnumerable<(string Field, string Unit)> Units =>
        from watch in _fields
        where watch.Field.Unit != ""
        from kind in Enumerable.Range(0, table.KindNames.Length)
        where watch.Field.BelongsTo(kind)
        select ($"{names.TypeOf(table, kind)}.{watch.Field.Name}".TrimStart('.'), watch.Field.Unit);

    public LoggedThing Describe(int row) => new(NameOf(row),
    [
        .. from watch in _fields
           where watch.Field.BelongsTo(table.KindOf(row))
           select new LoggedField(watch.Field.Name, watch.Now(row)),
    ]);

    public void Report(LogEntry entry, bool isFirst)
    {
        ListRows();
        ReportLives(entry, isFirst);
        if (isFirst)
        {
            ReportState(entry.State);
        }
        else
        {
            ReportChanges(entry.Changes);
        }

        Array.ForEach(_fields, watch => watch.Remember());
        (_before, _now) = (_now, _before);
    }

    private Reference NameOf(int row) => names.Name(table, table.KindOf(row), table.IdOf(row));

    private void ListRows()
    {
        _now.Clear();
        var isSorted = true;
        for (var row = 0; row < table.Count; row++)
        {
            if (table.Exists(row))
            {
                isSorted &= _now.Count == 0 || _now[^1].Id < table.IdOf(row);
                _now.Add((table.IdOf(row), row));
            }
        }

        if (!isSorted)
        {
            _now.Sort();
        }
    }

    private void ReportState(LogSection<LoggedThing> state)
    {
        state.BeginGroup();
        foreach (var (_, row) in _now)
        {
            if ((table.HasLives || _fields.Length > 0) && state.HasRoom())
            {
                state.Items.Add(Describe(row));
            }
        }
    }

    private void ReportLives(LogEntry entry, bool isFirst)
    {
        entry.Births.BeginGroup();
        entry.Deaths.BeginGroup();
        entry.Merged.BeginGroup();
        entry.Released.BeginGroup();
        foreach (var (passage, kind, id, cause) in _lives!.Take())
        {
            switch (passage)
            {
                case Passage.Born when !isFirst && entry.Births.HasRoom():
                    var row = table.Find(id);
                    entry.Births.Items.Add(row >= 0 ? Describe(row) : new LoggedThing(names.Name(table, kind, id), []));
                    break;
                case Passage.Died when entry.Deaths.HasRoom():
                    entry.Deaths.Items.Add(new LoggedDeath(names.Name(table, kind, id), cause == 0 ? null : causes[cause]));
                    break;
                case Passage.Merged when entry.Merged.HasRoom():
                    entry.Merged.Items.Add(names.Name(table, kind, id));
                    break;
                case Passage.Released when !isFirst && entry.Released.HasRoom():
                    entry.Released.Items.Add(names.Name(table, kind, id));
                    break;
            }
        }
    }

    private void ReportChanges(LogSection<LoggedChange> changes)
    {
        changes.BeginGroup();
        var next = 0;
        foreach (var (id, row) in _now)
        {
            while (next < _before.Count && _before[next].Id < id)
            {
                next++;
            }

            if (next == _before.Count || _before[next].Id != id)
            {
                continue;
            }

            var oldRow = _before[next].Row;
            foreach (var watch in _fields)
            {
                if (watch.Field.BelongsTo(table.KindOf(row)) && watch.HasChanged(oldRow, row) && changes.HasRoom())
                {
                    changes.Items.Add(new LoggedChange(NameOf(row), watch.Field.Name, watch.Before(oldRow), watch.Now(row)));
                }
            }
        }
    }
}
