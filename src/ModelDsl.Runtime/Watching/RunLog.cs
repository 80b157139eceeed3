using ModelDsl.CompilerServices;

namespace ModelDsl.Watching;

/// <summary>Makes an entry for each instant by comparing the state with a copy. Create it before the run starts.</summary>
internal sealed class RunLog : IRunWatcher
{
    private readonly Engine _engine;
    private readonly int _limit;
    private readonly Action<LogEntry> _write;
    private readonly StateNames _names;
    private readonly TableWatch?[] _tables;
    private LogEntry? _open;
    private bool _hasBegun;

    /// <param name="limit">The most lines of one sort in an entry: for events in all, and otherwise for each type.</param>
    public RunLog(Engine engine, int limit, Action<LogEntry> write)
    {
        (_engine, _limit, _write, _names) = (engine, limit, write, new StateNames(engine));
        _tables = Array.ConvertAll(
            engine.Tables, table => _names.Describes(table) ? new TableWatch(table, _names, engine.Info.Causes) : null);
    }

    public IEnumerable<(string Field, string Unit)> Units => _tables.OfType<TableWatch>().SelectMany(table => table.Units);

    private LogEntry Open => _open ??= new LogEntry(Now, _engine.Clock.DateAt(_engine.Clock.Granules), _limit);

    private double Now => _engine.Clock.UnitsOf(_engine.Clock.Granules);

    // The first entry waits until here, so that a run that cannot start writes nothing.
    public void GoingOn()
    {
        if (!_hasBegun)
        {
            Close(Open);
        }
    }

    public void Approaching(long time)
    {
    }

    public void Running(RowTable table, int row)
    {
        if (Open.Events.HasRoom())
        {
            Open.Events.Items.Add(new LoggedEvent(Now, _tables[table.Index]!.Describe(row)));
        }
    }

    public void Passed()
    {
        if (_hasBegun)
        {
            Close(Open);
        }
    }

    /// <summary>Writes what had happened in the instant in which a rule stopped the run.</summary>
    public void CutShort()
    {
        if (_hasBegun)
        {
            Close(Open with { IsCutShort = true });
        }
    }

    private void Close(LogEntry entry)
    {
        foreach (var table in _tables)
        {
            if (table is { HoldsEvents: false })
            {
                table.Report(entry, isFirst: !_hasBegun);
            }
        }

        foreach (var (time, _, table, row) in _engine.Agenda.Pending())
        {
            if (entry.Pending.HasRoom())
            {
                entry.Pending.Items.Add(new LoggedEvent(_engine.Clock.UnitsOf(time), _tables[table.Index]!.Describe(row)));
            }
        }

        _names.Departed.Clear();
        (_open, _hasBegun) = (null, true);
        _write(entry);
    }
}
