using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace ModelDsl.CompilerServices;

/// <summary>Hints to the processor's cache. A hint reads nothing, so a wrong or stale address does no harm.</summary>
internal static unsafe class Cache
{
    [MethodImpl(Tuning.Inline)]
    public static void Prefetch<T>(T[] values, ReadOnlySpan<int> rows)
    {
        for (var i = 0; Sse.IsSupported && i < rows.Length; i++)
        {
            Prefetch(values, rows[i]);
        }
    }

    [MethodImpl(Tuning.Inline)]
    public static void Prefetch<T>(T[] values, int index)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(
                (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(values)) + (long)index * Unsafe.SizeOf<T>());
        }
    }
}
