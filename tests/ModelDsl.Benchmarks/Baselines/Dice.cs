using System.Runtime.CompilerServices;

namespace ModelDsl.Benchmarks.Baselines;

/// <summary>SplitMix64 (Steele et al. 2014). A hot loop copies it to a local, which keeps the state in a register.</summary>
internal struct Dice(long seed)
{
    private ulong _state = Scramble((ulong)seed);

    /// <summary>From 0 up to, but not including, the bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int bound) => (int)(((Next() >> 32) * (uint)bound) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Fraction() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential(double mean) => -mean * Math.Log(1 - Fraction());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shuffle<T>(Span<T> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = Below(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    private static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next() => Scramble(_state += 0x9E3779B97F4A7C15);
}
