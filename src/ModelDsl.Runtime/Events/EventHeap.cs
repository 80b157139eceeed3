namespace ModelDsl.CompilerServices;

/// <summary>The binary heap behind the <see cref="EventList"/>, for the entries that suit neither of its faster parts.</summary>
internal struct EventHeap()
{
    private EventEntry[] _entries = [];

    public int Count { get; private set; }

    public long NextTime { get; private set; } = long.MaxValue;

    /// <summary>The first is the earliest.</summary>
    public readonly ReadOnlySpan<EventEntry> Entries => _entries.AsSpan(0, Count);

    public void Add(EventEntry entry)
    {
        Reserve(Count + 1);
        Settle(Count++, entry);
    }

    public long Pop()
    {
        var entries = _entries;
        var payload = entries[0].Payload;
        var count = --Count;
        if (count == 0)
        {
            NextTime = long.MaxValue;
            return payload;
        }

        // The last entry nearly always belongs at the bottom again, so the gap sinks all the way before it is compared.
        var gap = 0;
        for (var child = 1; child < count; child = 2 * gap + 1)
        {
            ref var left = ref entries[child];
            ref var right = ref entries[child + 1];
            child += left.Time != right.Time ? (right.Time < left.Time ? 1 : 0) : (right.Order < left.Order ? 1 : 0);
            if (child == count)
            {
                break;
            }

            entries[gap] = entries[child];
            gap = child;
        }

        Settle(gap, entries[count]);
        return payload;
    }

    /// <summary>Empties the heap, and lends out its array at this length with the former entries first.</summary>
    public Span<EventEntry> Surrender(int length)
    {
        Reserve(length);
        Count = 0;
        NextTime = long.MaxValue;
        return _entries.AsSpan(0, length);
    }

    private void Settle(int gap, EventEntry entry)
    {
        var entries = _entries;
        for (; gap > 0 && entry.IsBefore(entries[(gap - 1) >> 1]); gap = (gap - 1) >> 1)
        {
            entries[gap] = entries[(gap - 1) >> 1];
        }

        entries[gap] = entry;
        NextTime = entries[0].Time;
    }

    private void Reserve(int count)
    {
        if (count > _entries.Length)
        {
            Array.Resize(ref _entries, Math.Max(count, 2 * _entries.Length));
        }
    }
}
