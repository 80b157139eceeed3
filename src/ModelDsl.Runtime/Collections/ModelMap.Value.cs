using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace ModelDsl.CompilerServices;

// What makes a map a value: copying, equality and hashing.
[SuppressMessage("Naming", "CA1710", Justification = "It is named after the language's type.")]
public sealed partial class ModelMap<TKey, TValue>
    : IModelCollection<ModelMap<TKey, TValue>>, INestedCollection, IEquatable<ModelMap<TKey, TValue>>,
        IReadOnlyDictionary<TKey, TValue>, IHashable
{
    public IEnumerable<TKey> Keys => this.Select(pair => pair.Key);

    public IEnumerable<TValue> Values => this.Select(pair => pair.Value);

    public TValue this[TKey key] =>
        TryGet(key, out var value) ? value : throw new KeyNotFoundException($"There is no key {key}.");

    public ModelMap<TKey, TValue> Copy()
    {
        var copy = new ModelMap<TKey, TValue>();
        copy.Overwrite(this);
        return copy;
    }

    public void CopyFrom(ModelMap<TKey, TValue> other)
    {
        var isFlat = CollectionItems.AreFlat<TKey>() && CollectionItems.AreFlat<TValue>();
        if (this != other && !(isFlat && CopyStamp.AreInStep(_stamp, _entries, other._stamp, other._entries)))
        {
            Overwrite(other);
            _stamp.Copied(other._stamp, other._entries);
        }
    }

    /// <summary>The same keys with the same values, in any order.</summary>
    public bool Equals(ModelMap<TKey, TValue>? other)
    {
        if (other?.Count != Count)
        {
            return false;
        }

        foreach (ref var entry in _entries.AsSpan(0, Slots))
        {
            if (entry.Hash != 0
                && !(other.TryGet(entry.Key, out var value) && EqualityComparer<TValue>.Default.Equals(entry.Value, value)))
            {
                return false;
            }
        }

        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as ModelMap<TKey, TValue>);

    public override int GetHashCode()
    {
        var sum = 0;
        foreach (ref var entry in _entries.AsSpan(0, Slots))
        {
            sum += entry.Hash == 0 ? 0 : HashCode.Combine(entry.Hash, entry.Value);
        }

        return sum;
    }

    /// <summary>Includes the order, since a rule can see it.</summary>
    public void Hash(ref StateHasher hasher)
    {
        hasher.Add(Count);
        foreach (ref var entry in _entries.AsSpan(0, Slots))
        {
            if (entry.Hash != 0)
            {
                hasher.AddValue(entry.Key);
                hasher.AddValue(entry.Value);
            }
        }
    }

    public IEnumerator<KeyValuePair<TKey, TValue>> GetEnumerator()
    {
        for (var slot = 0; slot < Slots; slot++)
        {
            if (IsUsed(slot))
            {
                yield return new(KeyAt(slot), ValueAt(slot));
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    bool IReadOnlyDictionary<TKey, TValue>.ContainsKey(TKey key) => Contains(key);

    bool IReadOnlyDictionary<TKey, TValue>.TryGetValue(TKey key, [MaybeNullWhen(false)] out TValue value) =>
        TryGet(key, out value);

    object INestedCollection.CopyInto(object? spare)
    {
        var copy = (ModelMap<TKey, TValue>?)spare ?? new();
        copy.CopyFrom(this);
        return copy;
    }

    private void Overwrite(ModelMap<TKey, TValue> other)
    {
        var oldSlots = Slots;
        Restart(other.Count);
        foreach (ref var entry in other._entries.AsSpan(0, other.Slots))
        {
            if (entry.Hash != 0)
            {
                ref var spare = ref _entries[Slots];
                Append(CollectionItems.Copy(entry.Key, spare.Key), CollectionItems.Copy(entry.Value, spare.Value), entry.Hash);
            }
        }

        _entries.AsSpan(Slots, Math.Max(oldSlots - Slots, 0)).Clear();
    }
}
