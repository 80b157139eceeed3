using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class ModelMapTests
{
    [Theory]
    [InlineData(6)]
    [InlineData(200)]
    public void Maps_with_int_keys_behave_like_ordered_dictionaries(int keys) =>
        BehaveLikeDictionaries(keys, n => ((long)n << 32) + n);

    [Fact]
    public void Maps_with_text_keys_behave_like_ordered_dictionaries() => BehaveLikeDictionaries(40, n => $"key {n}");

    [Fact]
    public void Order_matters_to_the_state_but_not_to_equality()
    {
        var (ab, ba) = (MapOf(("a", 1), ("b", 2)), MapOf(("b", 2), ("a", 1)));
        Assert.True(ab.Equals(ba));
        Assert.Equal(ab.GetHashCode(), ba.GetHashCode());
        Assert.False(ab.Equals(MapOf(("a", 1), ("b", 3))));
        Assert.NotEqual(StateHasherTests.HashOf(ab), StateHasherTests.HashOf(ba));

        ba.Remove("b");
        ba.Set("b", 2, 0);
        Assert.Equal(StateHasherTests.HashOf(ab), StateHasherTests.HashOf(ba));
    }

    [Fact]
    public void Keys_are_found_by_value()
    {
        Assert.True(MapOf((0.0, 1)).Contains(-0.0));
        Assert.True(MapOf((new Vec(0, 1), 1)).Contains(new Vec(-0.0, 1)));
        Assert.True(MapOf((ModelList<long>.Of(1, 2), 1)).Contains(ModelList<long>.Of(1, 2)));
        Assert.Equal(2, MapOf<long?, int>((0, 1), (null, 2))[null]);
    }

    [Fact]
    public void Copies_of_nested_collections_share_nothing()
    {
        var original = MapOf(("a", ModelList<long>.Of(1)));
        var (copy, reused) = (original.Copy(), MapOf(("x", ModelList<long>.Of(7)), ("y", ModelList<long>.Of(8))));
        reused.CopyFrom(original);
        original["a"].Add(2, 0);
        Assert.Equal((1, 1, false), (copy["a"].Count, reused["a"].Count, reused.Contains("y")));
        reused.CopyFrom(original);
        Assert.True(reused.Equals(original));
    }

    [Fact]
    public void A_map_whose_keys_come_and_go_stays_small_and_allocates_nothing()
    {
        var (map, visible, next) = (new ModelMap<long, long>(), new ModelMap<long, long>(), 0L);
        RuleAssert.SettlesWithoutAllocating(() =>
        {
            for (var i = 0; i < 1000; i++, next++)
            {
                map.Set(next, next, 0);
                map.Remove(next - 16);
                visible.CopyFrom(map);
            }
        });
        Assert.InRange(map.Slots, 16, 64);
    }

    private static ModelMap<TKey, TValue> MapOf<TKey, TValue>(params (TKey Key, TValue Value)[] pairs)
    {
        var map = new ModelMap<TKey, TValue>();
        Array.ForEach(pairs, pair => map.Set(pair.Key, pair.Value, 0));
        return map;
    }

    private static void BehaveLikeDictionaries<TKey>(int keys, Func<int, TKey> keyOf)
        where TKey : notnull
    {
        var random = new Random(keys);
        ModelMap<TKey, int>[] maps = [new(), new()];
        OrderedDictionary<TKey, int>[] plains = [[], []];
        for (var step = 0; step < 12_000; step++)
        {
            // Phases of growth alternate with phases in which nearly everything is removed.
            var (which, key, choice) = (random.Next(2), keyOf(random.Next(keys)), random.Next(1000));
            var map = maps[which];
            if (choice == 0)
            {
                map.Clear();
                plains[which].Clear();
            }
            else if (choice < 1000 / keys)
            {
                map.CopyFrom(maps[1 - which]);
                plains[which] = new(plains[1 - which]);
            }
            else if (choice < (step / 2000 % 2 == 0 ? 400 : 950))
            {
                Assert.Equal(plains[which].Remove(key), map.Remove(key));
            }
            else
            {
                map.Set(key, plains[which][key] = step, 0);
            }

            var (plain, probe) = (plains[which], keyOf(random.Next(keys)));
            Assert.True(plain.SequenceEqual(map) && plain.Count == map.Count, $"step {step}");
            Assert.Equal((plain.TryGetValue(probe, out var expected), expected), (map.TryGet(probe, out var value), value));
        }
    }
}
