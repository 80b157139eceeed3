using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// The future events, by time and then order. It has three parts. The front is a short sorted array of the next entries,
/// and is all that a small list uses. The calendar holds later ones in unsorted buckets, each of which becomes the front
/// in its turn. A heap takes whatever fits neither, so no pattern of times costs much more than a heap would. The work
/// that a better calendar might have saved is counted, and pays for cutting it anew.
/// </summary>
internal sealed class EventList
{
    private const int ShortFront = 16;
    private const int Samples = 64;

    // Latest first, from index 1. Index 0 is later than anything, which ends searches and is the time of an empty front.
    // The front is empty only if the calendar is.
    private EventEntry[] _front = new EventEntry[ShortFront + 1];
    private int _frontCount;
    private EventCalendar _calendar = new();
    private EventHeap _heap = new();
    private long _credit = ShortFront;

    public EventList() => _front[0] = new EventEntry(long.MaxValue, long.MaxValue, 0);

    public int Count => _frontCount + _calendar.Count + _heap.Count;

    /// <summary><see cref="long.MaxValue"/> if there is no entry.</summary>
    public long NextTime
    {
        [MethodImpl(Tuning.Inline)]
        get => Math.Min(_front[_frontCount].Time, _heap.NextTime);
    }

    /// <summary>Neither the time nor the order is negative, and no two entries have the same order.</summary>
    [MethodImpl(Tuning.Inline)]
    public void Add(long time, long order, long payload)
    {
        if (time <= _calendar.Horizon && _frontCount < ShortFront)
        {
            AddToFront(time, order, payload);
        }
        else
        {
            AddBehindFront(time, order, payload);
        }
    }

    /// <summary>Removes the first entry, which must exist, and returns its payload.</summary>
    [MethodImpl(Tuning.Inline)]
    public long Pop() => (_calendar.Count | _heap.Count) == 0 ? _front[_frontCount--].Payload : PopOfMany();

    /// <summary>All entries, in the order in which they would be popped.</summary>
    public EventEntry[] Snapshot()
    {
        var entries = new EventEntry[Count];
        _front.AsSpan(1, _frontCount).CopyTo(entries);
        _heap.Entries.CopyTo(entries.AsSpan(_frontCount));
        _calendar.CopyTo(entries.AsSpan(_frontCount + _heap.Count));
        Array.Sort(entries);
        return entries;
    }

    [MethodImpl(Tuning.Inline)]
    private void AddToFront(long time, long order, long payload)
    {
        var front = _front;
        var index = _frontCount++;
        for (; front[index].IsBefore(time, order); index--)
        {
            front[index + 1] = front[index];
        }

        front[index + 1] = new EventEntry(time, order, payload);
    }

    [MethodImpl(Tuning.Apart)]
    private void AddBehindFront(long time, long order, long payload)
    {
        if (_frontCount == 0)
        {
            _calendar.StartAfter(time);
            AddToFront(time, order, payload);
        }
        else if (!_calendar.TryAdd(time, order, payload))
        {
            _heap.Add(new EventEntry(time, order, payload));
            Spend(1);
        }
    }

    [MethodImpl(Tuning.Apart)]
    private long PopOfMany()
    {
        ref var first = ref _front[_frontCount];
        if (_heap.NextTime <= first.Time && _heap.Count > 0 && !first.IsBefore(_heap.Entries[0]))
        {
            return _heap.Pop();
        }

        var payload = first.Payload;
        if (--_frontCount == 0 && _calendar.Count > 0)
        {
            Spend(Refill());
        }

        return payload;
    }

    /// <summary>Makes the calendar's next bucket the front, and returns the work that was wasted on the way.</summary>
    [MethodImpl(Tuning.Inline)]
    private int Refill()
    {
        var node = _calendar.OpenNextBucket(out var waste);
        _front[1] = _calendar.Take(ref node);
        _frontCount = 1;
        while (node != 0)
        {
            if (_frontCount == ShortFront)
            {
                return waste + RefillLong(node);
            }

            ref readonly var entry = ref _calendar.Take(ref node);
            AddToFront(entry.Time, entry.Order, entry.Payload);
        }

        return waste + (_calendar.IsFinest ? 0 : _frontCount & ~3);
    }

    [MethodImpl(Tuning.Hot)]
    private int RefillLong(int node)
    {
        // Simultaneous events mostly come out of their bucket in order already.
        var isSorted = true;
        while (node != 0)
        {
            if (++_frontCount == _front.Length)
            {
                Array.Resize(ref _front, 2 * _front.Length);
            }

            _front[_frontCount] = _calendar.Take(ref node);
            isSorted &= _front[_frontCount].IsBefore(_front[_frontCount - 1]);
        }

        if (!isSorted)
        {
            _front.AsSpan(1, _frontCount).Sort();
            _front.AsSpan(1, _frontCount).Reverse();
        }

        return _calendar.IsFinest ? 0 : _frontCount;
    }

    [MethodImpl(Tuning.Inline)]
    private void Spend(int waste)
    {
        if ((_credit -= waste) < 0)
        {
            Rebuild();
        }
    }

    [MethodImpl(Tuning.Hot)]
    private void Rebuild()
    {
        // The heap's array serves as scratch: it is refilled no faster than it is read.
        var (count, inHeap) = (Count, _heap.Count);
        var entries = _heap.Surrender(count);
        _front.AsSpan(1, _frontCount).CopyTo(entries[inHeap..]);
        _calendar.CopyTo(entries[(inHeap + _frontCount)..]);
        _frontCount = 0;
        _credit = 2L * count + Samples;
        CutCalendar(entries);
        foreach (var entry in entries)
        {
            if (entry.Time <= _calendar.Horizon)
            {
                AddToFront(entry.Time, entry.Order, entry.Payload);
            }
            else if (!_calendar.TryAdd(entry.Time, entry.Order, entry.Payload))
            {
                _heap.Add(entry);
            }
        }

        if (_calendar.Count > 0)
        {
            Refill();
        }
    }

    /// <summary>Makes a bucket about as wide as the gaps among the earliest entries, whatever outliers follow.</summary>
    private void CutCalendar(ReadOnlySpan<EventEntry> entries)
    {
        if (entries.Length <= ShortFront / 2)
        {
            _calendar.Close();
            return;
        }

        var earliest = long.MaxValue;
        foreach (ref readonly var entry in entries)
        {
            earliest = Math.Min(earliest, entry.Time);
        }

        Span<long> times = stackalloc long[Math.Min(Samples, entries.Length)];
        for (var i = 0; i < times.Length; i++)
        {
            times[i] = entries[(int)((long)i * entries.Length / times.Length)].Time;
        }

        times.Sort();

        // If many entries are simultaneous, the median still tells how far apart the others are.
        var share = times[times.Length / 4] > earliest ? 4 : 2;
        var gap = (times[times.Length / share] - earliest) / (entries.Length / share);
        _calendar.Open(earliest, BitOperations.Log2((ulong)gap), entries.Length);
    }
}
