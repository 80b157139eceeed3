using System.Diagnostics.CodeAnalysis;

namespace ModelDsl.CompilerServices;

/// <summary>
/// A collection that is a value in the language. Generated code copies it wherever the language assigns it, also before
/// putting it into another collection. Reading never changes one, so several threads may read at once.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "Collection is the language's word for a list, queue or map.")]
public interface IModelCollection<TSelf>
{
    /// <summary>A copy that shares nothing, however deeply collections are nested.</summary>
    TSelf Copy();

    /// <summary>
    /// Becomes such a copy, in the storage it has. This costs nothing if the items are not collections and neither side
    /// has changed since one was last copied to the other.
    /// </summary>
    void CopyFrom(TSelf other);
}

/// <summary>Lets a collection copy its items without knowing what kind of collection they are.</summary>
internal interface INestedCollection
{
    /// <summary>Copies this into <paramref name="spare"/>, or into a new collection if that is null.</summary>
    object CopyInto(object? spare);
}
