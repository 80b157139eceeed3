using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class EventListTests
{
    [Theory]
    [InlineData("exponential", 0)]
    [InlineData("discrete", 0)]
    [InlineData("simultaneous", 0)]
    [InlineData("outliers", 0)]
    [InlineData("any scale", 0)]
    [InlineData("changing", 0)]
    [InlineData("exponential", long.MaxValue - 100_000_000)]
    [InlineData("any scale", long.MaxValue - 100_000_000)]
    public void Entries_leave_by_time_and_order_as_the_list_grows_and_drains(string delays, long start)
    {
        var random = new Random(1);
        var (list, expected) = (new EventList(), new PriorityQueue<long, (long Time, long Order)>());
        var (now, serial) = (start, 0L);
        foreach (var size in new[] { 2, 12, 40, 3000, 5, 0, 300, 17, 8000, 1, 100, 0 })
        {
            var ranks = random.Next(1, 4);
            for (var step = 0; step < 6000 || expected.Count != size; step++)
            {
                if (expected.Count == 0 || random.Next(10) < (expected.Count < size ? 8 : 2))
                {
                    var time = now + Math.Min(Delay(delays, random, serial), long.MaxValue - now);
                    var order = ((long)random.Next(ranks) << 56) | serial;
                    list.Add(time, order, ~serial);
                    expected.Enqueue(~serial++, (time, order));
                }
                else
                {
                    now = list.NextTime;
                    Assert.True(expected.Dequeue() == list.Pop());
                }

                var next = expected.TryPeek(out _, out var first) ? first.Time : long.MaxValue;
                Assert.True(next == list.NextTime && expected.Count == list.Count);
            }

            var entries = expected.UnorderedItems.OrderBy(item => item.Priority)
                .Select(item => new EventEntry(item.Priority.Time, item.Priority.Order, item.Element));
            Assert.Equal(entries, list.Snapshot());
        }
    }

    [Theory]
    [InlineData("exponential", 2)]
    [InlineData("exponential", 2000)]
    [InlineData("discrete", 2000)]
    public void A_list_in_steady_use_allocates_nothing(string delays, int size)
    {
        var (list, random, serial) = (new EventList(), new Random(1), 0L);
        while (list.Count < size)
        {
            list.Add(0, serial++, 0);
        }

        RuleAssert.SettlesWithoutAllocating(() =>
        {
            for (var i = 0; i < 20_000; i++)
            {
                list.Add(list.NextTime + Delay(delays, random, serial), serial++, list.Pop());
            }
        });
    }

    private static long Delay(string kind, Random random, long serial) => kind switch
    {
        "exponential" => (long)(-1e6 * Math.Log(1 - random.NextDouble())),
        "discrete" => random.Next(6),
        "simultaneous" => 1_000_000,
        "outliers" => random.Next(50) == 0 ? random.NextInt64(1L << 50) : random.Next(1000),
        "any scale" => random.NextInt64(1L << random.Next(48)),
        _ => random.NextInt64(1L << (int)(serial / 700 * 13 % 40)),
    };
}
