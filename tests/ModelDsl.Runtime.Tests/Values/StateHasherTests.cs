using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class StateHasherTests
{
    [Fact]
    public void Sequences_that_differ_in_value_order_or_length_differ_in_both_halves()
    {
        long[] values = [0, 1, 2, -1, long.MinValue, 1L << 32];
        List<long[]> sequences = [[]];
        for (var i = 0; sequences[i].Length < 5; i++)
        {
            sequences.AddRange(values.Select(value => (long[])[.. sequences[i], value]));
        }

        var hashes = sequences.Select(sequence => HashOf(sequence)).ToArray();
        Assert.Matches("^[0-9a-f]{32}$", hashes[0]);
        Assert.Equal(hashes.Length, hashes.DistinctBy(hash => hash[..16]).Count());
        Assert.Equal(hashes.Length, hashes.DistinctBy(hash => hash[16..]).Count());
    }

    [Fact]
    public void Reals_that_no_rule_can_tell_apart_hash_alike()
    {
        Assert.Equal(HashOf(0.0, double.NaN), HashOf(-0.0, BitConverter.Int64BitsToDouble(0x7FF8000000000123)));
        Assert.NotEqual(HashOf(1.0), HashOf(Math.BitIncrement(1)));
    }

    [Fact]
    public void Every_type_tells_its_values_and_absence_apart()
    {
        AllDiffer<long?>(null, 0, 1, 1L << 40);
        AllDiffer<int?>(null, 0, 1, 256);
        AllDiffer<byte?>(null, 0, 1);
        AllDiffer<bool?>(null, false, true);
        AllDiffer<double?>(null, 0, 0.5);
        AllDiffer<DateTime?>(null, default(DateTime), DateTime.UnixEpoch);
        AllDiffer<Vec?>(null, default(Vec), new Vec(1, 0), new Vec(0, 1));
        AllDiffer<DayOfWeek?>(null, DayOfWeek.Sunday, DayOfWeek.Monday);
        AllDiffer(null, "", "\0", "abcd", "abcde", "abcdf", "bbcde");
        AllDiffer(null, ModelList<long>.Of(), ModelList<long>.Of(0), ModelList<long>.Of(0, 1), ModelList<long>.Of(1, 0));
    }

    [Fact]
    public void The_boundaries_between_texts_and_between_lists_count()
    {
        Assert.NotEqual(HashOf("abcd", ""), HashOf("", "abcd"));
        Assert.NotEqual(HashOf(ModelList<long>.Of(1), ModelList<long>.Of()), HashOf(ModelList<long>.Of(), ModelList<long>.Of(1)));
    }

    [Fact]
    public void Plain_values_are_not_boxed()
    {
        var hasher = default(StateHasher);
        RuleAssert.SettlesWithoutAllocating(() =>
        {
            hasher.AddValue(1);
            hasher.AddValue<double?>(2);
            hasher.AddValue(new Vec(3, 4));
            hasher.AddValue("five");
        });
    }

    [Fact]
    public void A_foreign_type_is_refused_rather_than_left_out() => Assert.Throws<NotSupportedException>(() => HashOf(1m));

    internal static string HashOf<T>(params T[] values)
    {
        var hasher = default(StateHasher);
        foreach (var value in values)
        {
            hasher.AddValue(value);
        }

        return hasher.Finish();
    }

    private static void AllDiffer<T>(params T[] values) => Assert.Distinct(values.Select(value => HashOf<T>(value)));
}
