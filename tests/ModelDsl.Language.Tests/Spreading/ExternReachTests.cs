using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Spreading;

/// <summary>C# that asks for more agents than its worker has gets the right answer, or stops the run.</summary>
public sealed class ExternReachTests
{
    private const string Text = """
        model Ants
        param keeps = false
        layer Land: plane(100, 10)
        agent Ant on Land {
          mass = 0
          extern fn others(): int
          extern fn enrol()
          on create { enrol() }
          on tick { mass += others() }
        }
        scenario Hill { until 2; init { repeat 20 { create Ant() at Land.randomPoint() } } }
        """;

    [Theory]
    [InlineData("Later().Result;\nasync Task<int> Later() { await Task.CompletedTask; return Model.All<Ant>().Count; }")]
    [InlineData("Counts().First();\nIEnumerable<int> Counts() { yield return Model.All<Ant>().Count; }")]
    [InlineData(
        "Counter.Count(Model);\nstatic readonly ICounter Counter = new All();\ninterface ICounter { int Count(AntsModel m); }\n"
        + "class All : ICounter { int ICounter.Count(AntsModel m) => m.All<Ant>().Count; }")]
    public void A_way_to_all_agents_is_found(string way)
    {
        var model = With($"public partial void Enrol() {{ }}\npublic partial long Others() => {way}");
        using var cluster = new LocalCluster(model, 2);

        cluster.Manager.Run();

        Assert.Equal(model.Run().ComputeStateHash(), cluster.Manager.ComputeStateHash());
    }

    [Fact]
    public void A_way_that_is_not_found_stops_the_run_even_if_the_CSharp_catches_the_error()
    {
        var model = With("""
            static readonly Func<AntsModel, int> Count = model => model.All<Ant>().Count;
            static readonly System.Collections.Concurrent.ConcurrentBag<Ant> Kept = [];

            public partial void Enrol() => Kept.Add(this);

            public partial long Others()
            {
                try { return Model.Parameters.Keeps ? Kept.Count(ant => ant.Model == Model && ant.IsAlive) : Count(Model); }
                catch { return 0; }
            }
            """);
        string Refusal(bool keeps)
        {
            using var cluster = new LocalCluster(model, 2, new Setup().With("keeps", keeps));
            return Assert.Throws<RunException>(() => cluster.Manager.Run()).Message;
        }

        Assert.Contains("an extern function asks for all of Ant, which its worker lacks", Refusal(keeps: false));
        Assert.Matches(@"an extern function asks for Ant \d+, which its worker lacks", Refusal(keeps: true));
    }

    private static TestModel With(string members) =>
        TestModel.WithCSharp(Text, $"namespace Ants;\npublic partial class Ant {{\n{members}\n}}");
}
