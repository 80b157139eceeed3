using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>What lists and maps have in common about their items.</summary>
internal static class CollectionItems
{
    public const int MaxCount = 100_000_000;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreFlat<T>() => typeof(T).IsValueType || typeof(T) == typeof(string);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Copy<T>(T item, T spare) =>
        !typeof(T).IsValueType && item is INestedCollection nested ? (T)nested.CopyInto(spare) : item;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireRoom(int count, int site)
    {
        if (count >= MaxCount)
        {
            ValueFault.OfInts(site, "a collection cannot hold more than {0:N0} items", MaxCount);
        }
    }
}
