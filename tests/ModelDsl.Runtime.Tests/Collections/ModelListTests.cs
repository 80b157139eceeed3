using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class ModelListTests
{
    [Fact]
    public void Lists_of_numbers_behave_like_plain_lists() => BehaveLikePlainLists(n => (long)n, Comparer<long>.Default);

    [Fact]
    public void Lists_of_text_behave_like_plain_lists_and_sort_by_character_code() =>
        BehaveLikePlainLists(n => $"{"aBÄz"[n % 4]}{n}", StringComparer.Ordinal);

    [Fact]
    public void Copies_of_nested_lists_share_nothing()
    {
        var original = ModelList<ModelList<long>?>.Of(ModelList<long>.Of(1), null, ModelList<long>.Of(2, 3));
        var (copy, reused) = (original.Copy(), ModelList<ModelList<long>?>.Of(null, ModelList<long>.Of(9)));
        reused.CopyFrom(original);
        Assert.True(original.Equals(copy) && original.Equals(reused));

        original[0]!.Add(4, 0);
        Assert.Equal((1, 1), (copy[0]!.Count, reused[0]!.Count));
        Assert.Equal(2, original.IndexOf(ModelList<long>.Of(2, 3)));

        // Only an inner list has changed.
        reused.CopyFrom(original);
        Assert.Equal([1, 4], reused[0]!.ToArray());
    }

    [Fact]
    public void Shuffle_rearranges_a_list_that_wraps_round_its_storage()
    {
        var list = ModelList<int>.Of([.. Enumerable.Range(0, 32)]);
        for (var i = 0; i < 20; i++)
        {
            list.Add(list.Take(), 0);
        }

        var (expected, rng) = (list.ToArray(), new Rng(1));
        new Rng(1).Shuffle(expected);
        list.Shuffle(ref rng);
        Assert.Equal(expected, list.ToArray());
        Assert.NotEqual(1UL, rng.State);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(3)]
    [InlineData(1L << 32)]
    public void An_index_outside_the_list_stops_the_rule_and_changes_nothing(long index)
    {
        var list = ModelList<long>.Of(1, 2);
        Assert.False(list.Has(index));
        RuleAssert.Stops("in a list of length 2", () => list.Set(index, 0, RuleAssert.Site));
        RuleAssert.Stops("in a list of length 2", () => list.RemoveAt(index, RuleAssert.Site));
        RuleAssert.Stops("of a list of length 2", () => list.Insert(index, 0, RuleAssert.Site));
        Assert.Equal([1, 2], list.ToArray());
    }

    [Fact]
    public void A_list_cannot_grow_without_limit()
    {
        var list = ModelList<byte>.Of(new byte[99_999_999]);
        list.Add(1, 0);
        RuleAssert.Stops("100,000,000", () => list.Add(1, RuleAssert.Site));
    }

    [Fact]
    public void A_queue_in_steady_use_allocates_nothing()
    {
        var (queue, visible) = (ModelList<double>.Of(1, 2, 3), new ModelList<double>());
        RuleAssert.SettlesWithoutAllocating(() =>
        {
            for (var i = 0; i < 100; i++)
            {
                queue.Add(queue.Take(), 0);
                visible.CopyFrom(queue);
            }
        });
    }

    // Three lists are changed and copied among each other, so a copy that was wrongly skipped shows.
    private static void BehaveLikePlainLists<T>(Func<int, T> itemOf, IComparer<T> order)
    {
        var random = new Random(1);
        ModelList<T>[] lists = [new(), new(), new()];
        List<T>[] plains = [[], [], []];
        for (var step = 0; step < 30_000; step++)
        {
            var (which, other, item) = (random.Next(3), random.Next(3), itemOf(random.Next(20)));
            var (list, plain) = (lists[which], plains[which]);
            var index = random.Next(plain.Count + 1);
            switch (random.Next(14))
            {
                case 0 or 1 or 2:
                    list.Add(item, 0);
                    plain.Add(item);
                    break;
                case 3 or 4:
                    list.Insert(index, item, 0);
                    plain.Insert(index, item);
                    break;
                case 5 when list.Has(index):
                    list.Set(index, plain[index] = item, 0);
                    break;
                case 6 when list.Has(index):
                    list.RemoveAt(index, 0);
                    plain.RemoveAt(index);
                    break;
                case 7 when list.Count > 0:
                    Assert.Equal(plain[0], list.Take());
                    plain.RemoveAt(0);
                    break;
                case 8:
                    Assert.Equal(plain.Remove(item), list.Remove(item));
                    break;
                case 9 when random.Next(4) == 0:
                    list.Sort();
                    plain.Sort(order);
                    break;
                case 9 when random.Next(10) == 0:
                    list.Clear();
                    plain.Clear();
                    break;
                case > 9:
                    list.CopyFrom(lists[other]);
                    plain = plains[which] = [.. plains[other]];
                    break;
            }

            Assert.True(plain.SequenceEqual(list), $"step {step}");
            Assert.Equal((plain.IndexOf(item), plain.Contains(item)), (list.IndexOf(item), list.Contains(item)));
            Assert.Equal(plain.SequenceEqual(plains[other]), list.Equals(lists[other]));
        }
    }
}
