using System.Numerics;
using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class RngTests
{
    private const int Draws = 1 << 17;

    /// <summary>The ways in which a run takes its numbers: along one stream, and across agents, instants and seeds.</summary>
    public static TheoryData<string> Sequences =>
        ["stream", "ids", "spaced ids", "second draws", "instants", "seeds", "interleaved"];

    [Fact]
    public void A_stream_is_SplitMix64()
    {
        // The published outputs of the reference implementation for this seed.
        var rng = new Rng(1234567);
        Assert.Equal((6457827717110365317UL, 3203168211198807973UL, 9817491932198370423), (rng.Next(), rng.Next(), rng.Next()));
    }

    [Fact]
    public void A_stream_resumes_from_its_state()
    {
        var rng = Rng.For(Rng.Key(1, 2), 3);
        rng.Normal(0, 1, 0);
        Assert.Equal(new Rng(rng.State).Next(), rng.Next());
    }

    [Theory]
    [MemberData(nameof(Sequences))]
    public void Every_byte_is_uniform_and_independent_of_the_draw_before(string sequence)
    {
        var draws = Sequence(sequence, Draws);
        for (var shift = 0; shift < 64; shift += 8)
        {
            Fit.Even(draws.Select(bits => (int)(bits >> shift) & 255), 256);
            Fit.Even(draws.Chunk(2).Select(pair => ((int)(pair[0] >> shift) & 31) * 32 + ((int)(pair[1] >> shift) & 31)), 1024);
        }
    }

    [Theory]
    [MemberData(nameof(Sequences))]
    public void Draws_are_not_correlated(string sequence)
    {
        var draws = Array.ConvertAll(Sequence(sequence, Draws), bits => Rng.ToReal(bits) - 0.5);
        foreach (var lag in new[] { 1, 2, 3, 4, 7, 16, 256, 1000 })
        {
            Fit.Standard(12 * draws.Zip(draws.Skip(lag), (a, b) => a * b).Sum() / Math.Sqrt(Draws - lag));
        }
    }

    [Theory]
    [MemberData(nameof(Sequences))]
    public void Birthday_spacings_repeat_as_often_as_chance_has_it(string sequence)
    {
        // With 4,096 birthdays in 2^32 days, the repeated spacings are Poisson with a mean of 4096^3 / 2^34 = 4.
        var years = Sequence(sequence, Draws).Chunk(4096).ToArray();
        foreach (var shift in new[] { 0, 16, 32 })
        {
            var repeats = years.Sum(year =>
            {
                var days = year.Select(bits => (uint)(bits >> shift)).Order().ToArray();
                return 4095 - days.Zip(days.Skip(1), (a, b) => b - a).Distinct().Count();
            });
            Fit.Standard((repeats - 4.0 * years.Length) / Math.Sqrt(4.0 * years.Length));
        }
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Each_bit_of_a_key_or_id_flips_each_bit_of_the_result_half_the_time(bool ofKey, bool inFirst)
    {
        const int Trials = 1024;
        ulong Result(ulong a, ulong b) => ofKey ? Rng.Key(a, b) : Rng.For(a, (long)b).Next();
        var flips = new int[64, 64];
        for (var trial = 0UL; trial < Trials; trial++)
        {
            var (a, b) = (trial * 7919, Rng.Mix(trial) >> 20);
            for (var bit = 0; bit < 64; bit++)
            {
                var changed = Result(a, b) ^ (inFirst ? Result(a ^ (1UL << bit), b) : Result(a, b ^ (1UL << bit)));
                for (; changed != 0; changed &= changed - 1)
                {
                    flips[bit, BitOperations.TrailingZeroCount(changed)]++;
                }
            }
        }

        Assert.All(flips.Cast<int>(), count => Assert.InRange(count, 512 - 96, 512 + 96));
    }

    [Fact]
    public void Keys_of_small_numbers_all_differ_whatever_their_order()
    {
        var keys = from a in Enumerable.Range(0, 300) from b in Enumerable.Range(0, 300) select Rng.Key((ulong)a, (ulong)b);
        Assert.Equal(90_000, keys.Distinct().Count());
    }

    [Fact]
    public void Below_is_uniform()
    {
        var rng = new Rng(1);
        Fit.Even(Enumerable.Range(0, Draws).Select(_ => rng.Below(7)), 7);
        Fit.Even(Enumerable.Range(0, Draws).Select(_ => rng.Below(3 << 29) % 3), 3);
        Assert.Equal(0, rng.Below(1));
    }

    [Fact]
    public void Shuffle_gives_every_order_equally_often()
    {
        var rng = new Rng(2);
        var orders = Enumerable.Range(0, 48_000).CountBy(_ =>
        {
            int[] items = [1, 2, 3, 4];
            rng.Shuffle(items);
            return items.Aggregate((digits, item) => 10 * digits + item);
        }).Select(order => order.Value).ToArray();
        Assert.Equal(24, orders.Length);
        Fit.ChiSquare(orders, _ => 1.0 / 24);
    }

    private static ulong[] Sequence(string name, int length)
    {
        var key = Rng.Key(1, 0);
        var stream = Rng.For(key, 0);
        return [.. Enumerable.Range(0, length).Select(i => name switch
        {
            "stream" => stream.Next(),
            "ids" => Rng.For(key, i).Next(),
            "spaced ids" => Rng.For(key, (long)i << 32).Next(),
            "second draws" => Skip(Rng.For(key, i), 1),
            "instants" => Rng.For(Rng.Key(key, (ulong)i), 5).Next(),
            "seeds" => Rng.For(Rng.Key((ulong)i, 0), 0).Next(),
            _ => Skip(Rng.For(key, i / 4), i % 4),
        })];
    }

    private static ulong Skip(Rng rng, int draws)
    {
        for (var i = 0; i < draws; i++)
        {
            rng.Next();
        }

        return rng.Next();
    }
}
