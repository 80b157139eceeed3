using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class CallSorterTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(256)]
    [InlineData(257)]
    [InlineData(70_000)]
    [InlineData(int.MaxValue)]
    public void Calls_are_grouped_by_row_and_keep_their_order(int rowCount)
    {
        var (random, sorter) = (new Random(1), new CallSorter());
        foreach (var count in new[] { 0, 5000, 127, 128, 900 })
        {
            var calls = Enumerable.Range(0, count).Select(call => (long)random.Next(rowCount) << 32 | (uint)call).ToArray();
            var expected = calls.Order().ToArray();

            sorter.Sort(calls, rowCount);

            Assert.Equal(expected, calls);
        }
    }
}
