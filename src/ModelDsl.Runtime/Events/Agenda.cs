using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

internal readonly record struct PendingEvent(long Time, long Rank, RowTable Table, int Row);

/// <summary>The scheduled events: rows of event tables, in the order in which they will run.</summary>
public sealed class Agenda
{
    // An order is a priority's rank above a serial number; a payload is an id or pooled row above the table's number.
    private const int RankShift = 48;
    private const int TableBits = 16;

    private readonly Engine _engine;
    private readonly EventList _list = new();
    private long _scheduled;
    private int _pooled;

    internal Agenda(Engine engine) => _engine = engine;

    internal long NextTime => _list.NextTime;

    /// <summary>The earliest time for which events can still run: now, until this instant's events are over.</summary>
    internal long Earliest { get; set; }

    /// <summary>False when only cancelled events are left.</summary>
    internal bool HasPending => _pooled > 0 || Array.Exists(_engine.Tables, table => table.HoldsEvents && table.Living > 0);

    /// <param name="rank">The place of the event's priority among the model's, with 0 for the highest.</param>
    [MethodImpl(Tuning.Inline)]
    public void Add(RowTable table, int row, long time, long rank)
    {
        var isPooled = table.Lifetime == Lifetime.Pooled;
        _pooled += isPooled ? 1 : 0;
        _list.Add(Math.Max(time, Earliest),
            rank << RankShift | _scheduled++, (isPooled ? row : table.Ids[row]) << TableBits | (uint)table.Index);
    }

    /// <summary>Runs the events of this instant, and says whether there were any.</summary>
    [MethodImpl(Tuning.Inline)]
    internal bool RunDue(long now, Context context)
    {
        var hasRun = false;
        while (_list.NextTime == now)
        {
            var (table, row) = Resolve(_list.Pop());
            if (row >= 0)
            {
                hasRun = true;
                _engine.Watcher?.Running(table, row);
                Run(table, row, context);
            }
        }

        Earliest = now + 1;
        return hasRun;
    }

    /// <summary>
    /// Moves the clock from event to event, and stops between two instants when the engine has something to do.
    /// </summary>
    [MethodImpl(Tuning.Inline)]
    internal void RunUntil(long before, Clock clock, Context context)
    {
        var (now, cancellation) = (clock.Granules, _engine.Cancellation);
        for (var next = _list.NextTime; next < before; next = _list.NextTime)
        {
            if (next != now)
            {
                if (_engine.HasUntidyTables || cancellation.IsCancellationRequested)
                {
                    break;
                }

                clock.MoveTo(Earliest = now = next);
            }

            var (table, row) = Resolve(_list.Pop());
            if (row >= 0)
            {
                Run(table, row, context);
            }
        }

        Earliest = now + 1;
    }

    /// <summary>In the order in which they will run.</summary>
    internal PendingEvent[] Pending() =>
    [
        .. from entry in _list.Snapshot()
           let target = Resolve(entry.Payload)
           where target.Row >= 0
           select new PendingEvent(entry.Time, entry.Order >> RankShift, target.Table, target.Row),
    ];

    [MethodImpl(Tuning.Inline)]
    private (RowTable Table, int Row) Resolve(long payload)
    {
        var table = _engine.Tables[payload & ((1 << TableBits) - 1)];
        if (table.Lifetime == Lifetime.Pooled)
        {
            return (table, (int)(payload >> TableBits));
        }

        var row = table.RowOf(payload >> TableBits);
        return (table, table.Exists(row) ? row : -1);
    }

    [MethodImpl(Tuning.Inline)]
    private void Run(RowTable table, int row, Context context)
    {
        (context.Actor, context.Self, context.Level) = (table.Index, row, -1);
        if (table.Lifetime == Lifetime.Pooled)
        {
            _pooled--;
            _engine.RunEvent(table.Index, context, row);
            table.ReturnPooled(row);
        }
        else
        {
            // It is no longer pending while its rule runs, though the rule can still read its parameters.
            table.Kill(row, cause: 0);
            _engine.RunEvent(table.Index, context, row);
        }

        // Events that schedule each other for this very instant could go on for ever.
        context.Poll(table.Site);
    }
}
