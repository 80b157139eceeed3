using System.Runtime.CompilerServices;

namespace ModelDsl.Benchmarks.Baselines;

/// <summary>
/// All desks share one binary heap of events. An event's successor takes its place at the top, which saves a removal. Only
/// events of different desks fall on the same time, so ties need no order.
/// </summary>
internal sealed class Queues : IBaseline
{
    private const double MeanGap = 1.25;
    private const double MeanService = 1;

    private readonly double _until;
    private readonly Queue<double>[] _waiting;
    private readonly Event[] _heap;
    private int _pending;
    private Dice _dice;
    private long _served;
    private double _totalStay;

    private Queues(long seed, int desks, double until)
    {
        (_dice, _until, _waiting) = (new Dice(seed), until, new Queue<double>[desks]);

        // Free places hold an event that never comes, so that every event with a child has two.
        _heap = new Event[2 * desks + 1];
        Array.Fill(_heap, Event.Never);
        for (var desk = 0; desk < desks; desk++)
        {
            _waiting[desk] = new Queue<double>();
            Schedule(new Event(1, desk, IsArrival: true));
        }
    }

    public static Queues For(Row row, long seed) =>
        row.Scenario == "One" ? new(seed, desks: 1, until: 1_250_000) : new(seed, desks: 1000, until: 1250);

    public void Run()
    {
        while (_heap[0].Time <= _until)
        {
            RunFirst();
        }
    }

    public double Read(string statistic) => statistic switch
    {
        "served" => _served,
        "meanStay" => _totalStay / _served,
        _ => throw new ArgumentOutOfRangeException(nameof(statistic)),
    };

    private void RunFirst()
    {
        var (now, desk, isArrival) = _heap[0];
        var waiting = _waiting[desk];
        if (isArrival)
        {
            ReplaceFirst(new Event(now + _dice.Exponential(MeanGap), desk, IsArrival: true));
            waiting.Enqueue(now);
            if (waiting.Count == 1)
            {
                Schedule(Departure(now, desk));
            }
        }
        else
        {
            _totalStay += now - waiting.Dequeue();
            _served++;
            ReplaceFirst(waiting.Count > 0 ? Departure(now, desk) : TakeLast());
        }
    }

    private Event Departure(double now, int desk) => new(now + _dice.Exponential(MeanService), desk, IsArrival: false);

    private Event TakeLast()
    {
        var last = _heap[--_pending];
        _heap[_pending] = Event.Never;
        return last;
    }

    private void Schedule(Event added)
    {
        var place = _pending++;
        for (; place > 0 && _heap[(place - 1) / 2].Time > added.Time; place = (place - 1) / 2)
        {
            _heap[place] = _heap[(place - 1) / 2];
        }

        _heap[place] = added;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReplaceFirst(Event added)
    {
        var (heap, place) = (_heap, 0);
        for (var child = 1; child < _pending; child = 2 * place + 1)
        {
            child += heap[child + 1].Time < heap[child].Time ? 1 : 0;
            if (heap[child].Time >= added.Time)
            {
                break;
            }

            heap[place] = heap[child];
            place = child;
        }

        heap[place] = added;
    }

    private readonly record struct Event(double Time, int Desk, bool IsArrival)
    {
        public static Event Never => new(double.PositiveInfinity, 0, IsArrival: false);
    }
}
