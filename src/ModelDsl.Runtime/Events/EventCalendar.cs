using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// The middle part of the <see cref="EventList"/>: a ring of buckets, each for a span of time that is a power of two. It
/// refuses what lies more than one turn ahead, so a bucket never mixes turns.
/// </summary>
internal struct EventCalendar()
{
    private const int BucketsPerEntry = 8;
    private const int MaxBuckets = 1 << 23;

    // Each bucket is a chain of nodes, newest first; node 0 is never used and ends a chain. A bit marks each used bucket.
    private Node[] _nodes = [];
    private int[] _buckets = [];
    private ulong[] _marks = [];
    private int _nodesUsed;
    private int _freeNode;
    private int _bucketCount;
    private int _shift;

    public int Count { get; private set; }

    /// <summary>The last time before the first bucket.</summary>
    public long Horizon { get; private set; } = long.MaxValue;

    /// <summary>Each bucket is for a single time, so narrower ones would not spread the entries.</summary>
    public readonly bool IsFinest => _shift == 0;

    /// <summary>Drops all entries, and refuses new ones.</summary>
    public void Close()
    {
        Array.Clear(_buckets, 0, _bucketCount);
        Array.Clear(_marks, 0, _bucketCount / 64);
        Count = _nodesUsed = _freeNode = _bucketCount = 0;
        Horizon = long.MaxValue;
    }

    /// <summary>Drops all entries, and starts again with buckets that are 2^<paramref name="shift"/> wide.</summary>
    public void Open(long earliest, int shift, int expectedCount)
    {
        Close();
        var wanted = Math.Clamp((long)expectedCount * BucketsPerEntry, 256, MaxBuckets);
        _bucketCount = (int)BitOperations.RoundUpToPowerOf2((uint)wanted);
        if (_bucketCount > _buckets.Length)
        {
            _buckets = new int[_bucketCount];
            _marks = new ulong[_bucketCount / 64];
        }

        _shift = shift;
        Horizon = (earliest >> shift << shift) - 1;
    }

    /// <summary>Moves an empty calendar on, so that it starts with the bucket after this time's.</summary>
    public void StartAfter(long time) => Horizon = time | ((1L << _shift) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(long time, long order, long payload)
    {
        if (time <= Horizon || (time - Horizon - 1) >> _shift >= _bucketCount)
        {
            return false;
        }

        var index = _freeNode != 0 ? _freeNode : NewNode();
        var bucket = (int)(time >> _shift) & (_bucketCount - 1);
        ref var node = ref _nodes[index];
        ref var newest = ref _buckets[bucket];
        _freeNode = node.Next;
        node.Entry = new EventEntry(time, order, payload);
        node.Next = newest;
        newest = index;
        _marks[bucket >> 6] |= 1UL << bucket;
        Count++;
        return true;
    }

    /// <summary>
    /// Moves the horizon past the first used bucket, which must exist, and returns its chain for <see cref="Take"/>.
    /// The waste grows with the number of empty buckets that were passed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OpenNextBucket(out int waste)
    {
        var mask = _bucketCount - 1;
        var start = (Horizon >> _shift) + 1;
        var number = start;
        ulong marks;
        while ((marks = _marks[((int)number & mask) >> 6] >> (int)number) == 0)
        {
            number = (number | 63) + 1;
        }

        number += BitOperations.TrailingZeroCount(marks);
        waste = (int)(number - start) >> 6;
        StartAfter(number << _shift);
        var bucket = (int)number & mask;
        var chain = _buckets[bucket];
        _buckets[bucket] = 0;
        _marks[bucket >> 6] &= ~(1UL << bucket);
        return chain;
    }

    /// <summary>Removes a chain's first entry, which stays readable until the next addition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly EventEntry Take(scoped ref int chain)
    {
        ref var node = ref _nodes[chain];
        (chain, node.Next, _freeNode) = (node.Next, _freeNode, chain);
        Count--;
        return ref node.Entry;
    }

    public readonly void CopyTo(Span<EventEntry> target)
    {
        var count = 0;
        for (var word = 0; count < Count; word++)
        {
            for (var marks = _marks[word]; marks != 0; marks &= marks - 1)
            {
                for (var node = _buckets[word * 64 + BitOperations.TrailingZeroCount(marks)]; node != 0; node = _nodes[node].Next)
                {
                    target[count++] = _nodes[node].Entry;
                }
            }
        }
    }

    private int NewNode()
    {
        if (++_nodesUsed >= _nodes.Length)
        {
            Array.Resize(ref _nodes, Math.Max(2 * _nodes.Length, 64));
        }

        _nodes[_nodesUsed].Next = 0;
        return _nodesUsed;
    }

    private struct Node
    {
        public EventEntry Entry;
        public int Next;
    }
}
