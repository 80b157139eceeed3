using ModelDsl.Language.Tests.Generated;
using ModelDsl.Language.Tests.Support;
using Xunit.Abstractions;
using static ModelDsl.Language.Tests.Spreading.Comparison;

namespace ModelDsl.Language.Tests.Spreading;

public sealed class RandomSpreadTests(ITestOutputHelper output)
{
    public static TheoryData<int> OddSeeds => [.. Seeds.Where(int.IsOddInteger)];

    public static TheoryData<int> EvenSeeds => [.. Seeds.Where(int.IsEvenInteger)];

    public static TheoryData<int> HerdSeeds => Fuzzing.Seeds(usual: 6);

    public static TheoryData<int> RoadSeeds => Fuzzing.Seeds(usual: 3);

    private static IEnumerable<int> Seeds => RandomModelTests.Seeds().Cast<int>();

    [Theory]
    [MemberData(nameof(OddSeeds))]
    public void A_random_model_gives_the_outcome_of_one_process(int seed)
    {
        var model = new TestModel(new RandomModel(seed, hasTurns: false).Write());
        var single = Record.Exception(() => model.Run());
        if (single is null)
        {
            AssertSameAsOneProcess(model, 2 + seed / 2 % 2, new Setup());
            return;
        }

        using var cluster = new LocalCluster(model, 2);
        Assert.IsAssignableFrom<SimulationException>(Record.Exception(() => cluster.Manager.Run()));
    }

    [Theory]
    [MemberData(nameof(EvenSeeds))]
    public void A_random_model_that_reaches_far_is_split_and_gives_the_outcome_of_one_process_also_from_a_checkpoint(int seed) =>
        AssertSplitAndSame(new ScatteredModel(seed).Write(), seed / 2, ["A", "D", "H"]);

    [Theory]
    [MemberData(nameof(HerdSeeds))]
    public void A_random_model_that_merges_is_split_and_gives_the_outcome_of_one_process_also_from_a_checkpoint(int seed) =>
        AssertSplitAndSame(new HerdingModel(seed).Write(), seed, ["Drove", "Goat", "Herd", "Wolf"]);

    [Theory]
    [MemberData(nameof(RoadSeeds))]
    public void A_random_model_on_roads_is_split_and_gives_the_outcome_of_one_process_also_from_a_checkpoint(int seed) =>
        AssertSplitAndSame(new RoadModel(seed).Write(), seed, ["Car", "Convoy"], Checkout.PathTo("samples/road-traffic"));

    private void AssertSplitAndSame(string text, int variant, string[] split, string? data = null)
    {
        var (model, sections) = (new TestModel(text), new Queue<byte[]>());
        var setup = new Setup { Threads = 1 + variant / 2 % 2, DataDirectory = data };
        if (Record.Exception(() => model.Run()) is RunException fault)
        {
            output.WriteLine(fault.Message);
            using var failing = new LocalCluster(model, 3, setup);
            Assert.Equal(fault.Message, Assert.Throws<RunException>(() => failing.Manager.Run()).Message);
            return;
        }

        var hash = AssertSameAsOneProcess(model, 2 + variant % 2, setup, isShortOfMemory: variant % 3 == 0, midway: manager =>
        {
            Assert.Superset(split.ToHashSet(), SplitTypes(manager).ToHashSet());
            manager.Save(sections.Enqueue);
        });

        using var other = new LocalCluster(model, 3 - variant % 2, setup);
        other.Manager.Resume(() => sections.Dequeue());
        other.Manager.Run();
        Assert.Equal(hash, other.Manager.ComputeStateHash());
        output.WriteLine(string.Join(", ", other.Manager.ReadStatistics().Select(statistic => statistic.Value)));
    }
}
