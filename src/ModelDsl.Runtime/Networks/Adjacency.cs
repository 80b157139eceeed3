using System.Runtime.InteropServices;

namespace ModelDsl.CompilerServices;

/// <summary>An ordered list of numbers for each node. All share one array, so a large graph is a few objects.</summary>
internal sealed class Adjacency
{
    private readonly List<(int Start, int Count, int Capacity)> _lists = [];
    private int[] _items = [];
    private int _used;

    public ReadOnlySpan<int> this[int node]
    {
        get
        {
            var list = _lists[node];
            return _items.AsSpan(list.Start, list.Count);
        }
    }

    public void AddNode() => _lists.Add(default);

    public void Add(int node, int item)
    {
        ref var list = ref CollectionsMarshal.AsSpan(_lists)[node];
        if (list.Count == list.Capacity)
        {
            // The list moves to the end. What it leaves behind never adds up to more than its new room.
            list.Capacity = Math.Max(2 * list.Capacity, 4);
            if (_used + list.Capacity > _items.Length)
            {
                Array.Resize(ref _items, (int)Math.Min(2L * (_used + list.Capacity), Array.MaxLength));
            }

            Array.Copy(_items, list.Start, _items, _used, list.Count);
            list.Start = _used;
            _used += list.Capacity;
        }

        _items[list.Start + list.Count++] = item;
    }

    /// <summary>Does nothing if the item is not in the node's list.</summary>
    public void Remove(int node, int item)
    {
        ref var list = ref CollectionsMarshal.AsSpan(_lists)[node];
        var items = _items.AsSpan(list.Start, list.Count);
        var index = items.IndexOf(item);
        if (index >= 0)
        {
            items[(index + 1)..].CopyTo(items[index..]);
            list.Count--;
        }
    }
}
