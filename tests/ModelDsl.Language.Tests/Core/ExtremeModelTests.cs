using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Core;

public sealed class ExtremeModelTests
{
    [Fact]
    public void Code_that_is_nearly_as_deep_or_long_as_allowed_runs()
    {
        var run = new TestModel($$"""
            model Deep
            var one = 1
            var maybe: int?
            var depth = 0
            statistic terms = {{Repeat("one + ", 240)}}one
            statistic fallbacks = {{Repeat("maybe ?? ", 60)}}7
            statistic cases = {{Repeat("if one > 1 then 0 else ", 60)}}8
            statistic items = sum([{{Repeat("one, ", 5_000)}}one])
            statistic depth = depth
            init { {{Repeat("if one > 0 { depth += 1\n", 100)}}{{Repeat("}", 100)}} }
            """).Run();
        Assert.Equal([241L, 7L, 8L, 5_001L, 100L], run.ReadStatistics().Select(statistic => statistic.Value));
    }

    [Fact]
    public void Names_that_CSharp_or_the_engine_use_are_only_names()
    {
        string[] names =
        [
            "c", "class", "fault", "first", "last", "due", "turn", "order", "row", "rows", "item", "Clock", "Math", "Vec", "Rng",
            "_", "_info", "next", "absent", "done", "result", "double", "Simd", "Vector", "active", "faults", "ß", "Ω", "𠮷",
        ];
        string Each(Func<string, string> line) => string.Join("\n", names.Select(line));
        var run = new TestModel($$"""
            model Engine
            agent Context {
              {{Each(name => $"{name} = 1")}}
              on tick { {{Each(name => $"{name} += 1")}} }
            }
            agent Numbers {
              total = 0
              on tick { {{Each(name => $"let {name} = [1][0] ?? 0; total += {name}")}} }
            }
            statistic fields = sum({{string.Join(" + ", names.Select(name => "a." + name))}} for a in Context)
            statistic locals = sum(a.total for a in Numbers)
            scenario Scenario { until 2; init { repeat 20 { create Context(); create Numbers() } } }
            """).Run();
        Assert.Equal((60 * names.Length, 40 * names.Length), (run.Int("fields"), run.Int("locals")));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
