using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// A stream of random numbers: SplitMix64, whose whole state is a counter. A stream is so cheap to start that each agent
/// gets a new one whenever it acts, which is why draws do not depend on threads.
/// </summary>
public partial struct Rng(ulong state)
{
    internal const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    // Streams and their draws are the two axes of one counter, which is mixed only once. Two streams would meet only if
    // both their ids and their lengths differed by about 2^32.
    private const ulong StreamStep = 0xD1B54A32D192ED03;
    private const double RealStep = 1.0 / (1L << 53);

    /// <summary>All there is to save: a stream made from this value continues where this one is.</summary>
    public ulong State { readonly get; private set; } = state;

    /// <summary>Makes one key of two. Their order matters, and neither need look random.</summary>
    [MethodImpl(Tuning.Inline)]
    public static ulong Key(ulong a, ulong b) => Mix(Mix(a + GoldenRatio) ^ (b * 0xD1342543DE82EF95));

    /// <summary>The stream of one id under a key that came from <see cref="Key"/>.</summary>
    [MethodImpl(Tuning.Inline)]
    public static Rng For(ulong key, long id) => new(key + (ulong)id * StreamStep);

    [MethodImpl(Tuning.Inline)]
    public ulong Next() => Mix(State += GoldenRatio);

    /// <summary>Uniform from 0 up to, but not including, 1.</summary>
    [MethodImpl(Tuning.Inline)]
    public double Real() => ToReal(Next());

    /// <summary>Uniform from 0 to <paramref name="n"/> - 1, with a relative bias below 2^-32.</summary>
    [MethodImpl(Tuning.Inline)]
    public int Below(int n)
    {
        // The top of a 64 by 32 bit product, in halves, since Math.BigMul goes through memory.
        var bits = Next();
        return (int)(((bits >> 32) * (uint)n + ((uint)bits * (ulong)(uint)n >> 32)) >> 32);
    }

    public void Shuffle(Span<int> items) => Shuffle<int>(items);

    [MethodImpl(Tuning.Hot)]
    internal void Shuffle<T>(Span<T> items)
    {
        // A local copy stays in a register.
        var stream = this;
        var last = items.Length - 1;
        for (; last > 0xFFF; last--)
        {
            Swap(items, last, stream.Below(last + 1));
        }

        // Two positions of 12 bits leave 24 of a draw's 48 to spare, so no order is noticeably more likely.
        for (; last > 0; last -= 2)
        {
            var first = (stream.Next() >> 16) * (uint)(last + 1);
            Swap(items, last, (int)(first >> 48));
            Swap(items, last - 1, (int)((first & 0xFFFF_FFFF_FFFF) * (uint)last >> 48));
        }

        this = stream;
    }

    /// <summary>Uniform above 0 and up to 1, so that it has a logarithm.</summary>
    [MethodImpl(Tuning.Inline)]
    internal double PositiveReal() => 1 - Real();

    /// <summary>
    /// A new stream for a method that is not inlined. Passing this one by reference would pin it to memory throughout the
    /// caller's loop.
    /// </summary>
    [MethodImpl(Tuning.Inline)]
    internal Rng Fork() => new(Next());

    /// <summary>Uses the top 53 bits, and leaves the others free for another choice.</summary>
    [MethodImpl(Tuning.Inline)]
    internal static double ToReal(ulong bits) => (long)(bits >> 11) * RealStep;

    /// <summary>Stafford's variant 13 of the MurmurHash3 finaliser: a bijection in which every bit affects every other.</summary>
    [MethodImpl(Tuning.Inline)]
    internal static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(Tuning.Inline)]
    private static void Swap<T>(Span<T> items, int a, int b) => (items[a], items[b]) = (items[b], items[a]);
}
