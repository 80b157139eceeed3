using System.Collections;

namespace ModelDsl.CompilerServices;

// What makes a list a value: copying, equality and hashing.
public sealed partial class ModelList<T>
    : IModelCollection<ModelList<T>>, INestedCollection, IEquatable<ModelList<T>>, IReadOnlyList<T>, IHashable
{
    public ModelList<T> Copy()
    {
        var copy = new ModelList<T>();
        copy.Overwrite(this);
        return copy;
    }

    public void CopyFrom(ModelList<T> other)
    {
        if (this != other && !(CollectionItems.AreFlat<T>() && CopyStamp.AreInStep(_stamp, _items, other._stamp, other._items)))
        {
            Overwrite(other);
            _stamp.Copied(other._stamp, other._items);
        }
    }

    public bool Equals(ModelList<T>? other)
    {
        if (other?.Count != Count)
        {
            return false;
        }

        for (var i = 0; i < Count; i++)
        {
            if (!EqualityComparer<T>.Default.Equals(this[i], other[i]))
            {
                return false;
            }
        }

        return true;
    }

    public override bool Equals(object? obj) => Equals(obj as ModelList<T>);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        for (var i = 0; i < Count; i++)
        {
            hash.Add(this[i]);
        }

        return hash.ToHashCode();
    }

    public void Hash(ref StateHasher hasher)
    {
        hasher.Add(Count);
        for (var i = 0; i < Count; i++)
        {
            hasher.AddValue(this[i]);
        }
    }

    public IEnumerator<T> GetEnumerator()
    {
        for (var i = 0; i < Count; i++)
        {
            yield return this[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    object INestedCollection.CopyInto(object? spare)
    {
        var copy = (ModelList<T>?)spare ?? new();
        copy.CopyFrom(this);
        return copy;
    }

    private void Overwrite(ModelList<T> other)
    {
        if (CollectionItems.AreFlat<T>())
        {
            Clear();
            Reserve(other.Count);
            other.CopyItemsTo(_items);
        }
        else
        {
            Reserve(other.Count);
            Truncate(other.Count);
            for (var i = 0; i < other.Count; i++)
            {
                At(i) = CollectionItems.Copy(other[i], At(i));
            }
        }

        Count = other.Count;
    }
}
