using System.Text.RegularExpressions;

namespace ModelDsl.Generators.Tests;

/// <summary>In these sources <c>[8001|text|]</c> marks where MARS8001 is expected. Any other report fails the test.</summary>
public class PartialClassTests
{
    private const string Model = """
        model Zoo
        var total = 0
        extern fn shared(): int
        agent Ape {
          food = 0
          mate: Ape?
          extern fn together()
          extern fn alone()
          extern fn look(): int
          on tick { together(); food = shared() }
          on every 2 in turn { alone() }
        }
        statistic seen = sum(a.look() for a in Ape)
        """;

    [Fact]
    public Task State_of_its_own_is_reported_and_constants_are_not() => CheckAsync(members: """
        int [8001|_count|];
        readonly List<int> [8001|_seen|] = [];
        int [8001|Auto|] { get; set; }
        int [8001|Backed|] { get => field; set => field = value; }
        event Action? [8001|Changed|];
        static int [8001|_shared|];
        const int Limit = 3;
        static readonly double[] Table = [1, 2];
        static string Name { get; } = "ape";
        long Twice => 2 * Food;
        void Count() => _shared++;
        """);

    [Fact]
    public Task A_captured_constructor_parameter_is_state() =>
        CheckAsync(outside: "partial class Ape(int [8001|seed|]) { int Seed() => seed; }", compiles: false);

    [Fact]
    public Task Other_sources_of_randomness_are_reported() => CheckAsync(alone: """
        Food = [8002|System.Random.Shared|].Next();
        Food = [8002|new Random()|].Next();
        Food = [8002|Guid.NewGuid()|].GetHashCode();
        Food = [8002|System.Security.Cryptography.RandomNumberGenerator.GetInt32(9)|];
        Food = Random.UniformInt(1, 6);
        """);

    [Fact]
    public Task The_wall_clock_is_reported() => CheckAsync(alone: """
        _ = ([8003|DateTime.Now|], [8003|DateTime.UtcNow|], [8003|DateTime.Today|], [8003|DateTimeOffset.Now|]);
        _ = ([8003|System.Diagnostics.Stopwatch.StartNew()|].Elapsed, [8003|Environment.TickCount64|]);
        _ = [8003|TimeProvider.System|].GetUtcNow();
        _ = (Model.Date, new DateTime(2020, 1, 1).Year, nameof(DateTime.Now));
        """);

    [Fact]
    public Task Helpers_are_followed_and_the_host_is_left_alone() => CheckAsync(
        alone: "Food = Helper.Hour + ((IDie)new Die()).Roll(); Helper.Count(); Func<int, int> f = Helper.Deep; _ = Helper.Up;",
        outside: """
            interface IDie { int Roll(); }
            class Die : IDie { public int Roll() => [8002|System.Random.Shared|].Next(); }
            static class Helper
            {
                static int _calls;
                static readonly List<int> Log = [];
                public static readonly int Up = [8003|Environment.TickCount|];
                public static int Hour => [8003|DateTime.Now|].Hour;
                public static int Deep(int n) => n > 0 ? Deep(n - 1) : [8003|DateTime.Today|].Day;
                public static void Count() { [8006|_calls|]++; [8006|Log.Add(1)|]; [8006|Log[0]|] = 2; new List<int>().Add(1); }
            }
            static class Host { static void Run(Ape ape) { ape.Food = DateTime.Now.Hour + System.Random.Shared.Next(); } }
            """);

    [Fact]
    public Task A_simultaneous_rule_may_write_only_its_own_agent() => CheckAsync(
        together: """
            Food++;
            var me = this;
            me.Food = 1;
            [8004|Mate!.Food|] += 1;
            [8004|Model.Total|]++;
            (Food, [8004|Mate.Food|]) = (1, 2);
            var either = this;
            either = Mate;
            [8004|either.Food|] = 1;
            Model.All<Ape>().ToList().ForEach(ape => [8004|ape.Food|] = 0);
            """,
        alone: "Mate!.Food++; Model.Total++;",
        shared: "[8004|Total|]++;");

    [Fact]
    public Task Who_is_written_to_is_followed_through_helpers() => CheckAsync(
        together: "Eat(); this.Groom(); Helper.Give(to: Mate!, from: this); Mate!.Starve(); Mate.Full = true;",
        members: """
            void Eat() => Food++;
            void Starve() => [8004|Food|] = 0;
            bool Full { set => [8004|Food|] = 9; }
            """,
        outside: """
            static class Helper
            {
                public static void Groom(this Ape ape) => ape.Food++;
                public static void Give(Ape from, Ape to) { from.Food--; [8004|to.Food|]++; }
            }
            """);

    [Fact]
    public Task An_observer_may_neither_write_nor_draw() => CheckAsync(
        look: "[8005|Food|] = 1; Eat(); _ = [8005|Random.Uniform()|] + Mate!.Food;", members: "void Eat() => [8005|Food|]++;");

    private static async Task CheckAsync(
        string together = "", string alone = "", string look = "", string shared = "", string members = "", string outside = "",
        bool compiles = true)
    {
        var marked = $$"""
            #pragma warning disable CS0067, CS0169, CS0649, CS1591
            using System; using System.Collections.Generic; using System.Linq;
            namespace Zoo;
            partial class ZooModel { public partial long Shared() { {{shared}} return 0; } }
            partial class Ape
            {
                public partial void Together() { {{together}} }
                public partial void Alone() { {{alone}} }
                public partial long Look() { {{look}} return 0; }
                {{members}}
            }
            {{outside}}
            """;
        const string mark = @"\[(\d{4})\|(.*?)\|\]";
        var source = Regex.Replace(marked, mark, "$2");
        var consumer = Consumer.Of(Model, source);
        if (compiles)
        {
            consumer.Build();
        }

        var found = (await consumer.AnalyzeAsync())
            .Where(diagnostic => !diagnostic.Id.StartsWith("MARS7", StringComparison.Ordinal));
        Assert.Equal(
            string.Join('\n', Regex.Matches(marked, mark).Select(match => $"MARS{match.Groups[1]} {match.Groups[2]}")),
            string.Join('\n',
            found.Select(one => $"{one.Id} {source[one.Location.SourceSpan.Start..one.Location.SourceSpan.End]}")));
    }
}
