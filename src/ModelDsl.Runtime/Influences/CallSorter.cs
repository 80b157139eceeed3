using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// Sorts calls that hold a row in the upper half and a rising number in the lower. The other threads wait meanwhile, so it
/// sorts by the digits of the row alone, in linear time.
/// </summary>
internal sealed class CallSorter
{
    private const int DigitBits = 8;
    private const int Digits = 1 << DigitBits;

    // Below this, clearing and adding up the counts costs more than comparing.
    private const int FewCalls = 128;

    private readonly List<long> _spare = [];

    [MethodImpl(Tuning.Hot)]
    public void Sort(Span<long> calls, int rowCount)
    {
        if (calls.Length < FewCalls)
        {
            calls.Sort();
            return;
        }

        CollectionsMarshal.SetCount(_spare, calls.Length);
        var from = calls;
        var to = CollectionsMarshal.AsSpan(_spare);
        for (var bit = 0; bit <= BitOperations.Log2((uint)rowCount); bit += DigitBits)
        {
            SortByDigit(from, to, 32 + bit);
            var sorted = to;
            to = from;
            from = sorted;
        }

        from.CopyTo(calls);
    }

    [MethodImpl(Tuning.Hot)]
    private static void SortByDigit(ReadOnlySpan<long> from, Span<long> to, int shift)
    {
        Span<int> starts = stackalloc int[Digits];
        starts.Clear();
        foreach (var call in from)
        {
            starts[(byte)(call >> shift)]++;
        }

        for (int digit = 0, start = 0; digit < Digits; digit++)
        {
            (starts[digit], start) = (start, start + starts[digit]);
        }

        foreach (var call in from)
        {
            to[starts[(byte)(call >> shift)]++] = call;
        }
    }
}
