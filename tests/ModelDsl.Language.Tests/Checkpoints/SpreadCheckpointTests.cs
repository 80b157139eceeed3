using ModelDsl.Language.Tests.Spreading;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Checkpoints;

/// <summary>Checkpoints with wrong contents, on workers that each keep only some of the agents.</summary>
public sealed class SpreadCheckpointTests
{
    // At 2.5 calls, additions, births and deaths are waiting.
    private static readonly TestModel Hive = new("""
        model Hive
        time continuous
        enum Job { nurse, guard, scout }
        layer Comb: grid(8, 6)
        var diary = ""
        agent Bee on Comb {
          job = Job.nurse
          name = "bee"
          friend: Bee?
          visits = 0
          plans: map<text, Job> = ["plan" -> Job.guard]
          action tell(words: text, next: Job, sender: Bee) { name = words; job = next; visits += sender.visits mod 3 }
          on every 1 {
            if let other = friend { other.tell("news", Job.scout, self); other.visits += 1 }
            if id == 1 { create Bee(name: "grub", friend: self) at Comb.cell(7, 5) }
            if id == 2 + now { die "old" }
            move to pick(Comb within 1)
          }
        }
        statistic names = sum(b.name.length + text(b.job).length + sum(text(j).length for j in b.plans.values) for b in Bee)
        statistic friends = count(b in Bee where b.friend != none)
        scenario Day {
          until 5
          init { repeat 12 { create Bee(friend: first(Bee)) at Comb.randomCell() } }
        }
        """);

    private static readonly Lazy<List<byte[]>> Sections = new(() =>
    {
        var (run, sections) = (Hive.Create(), new List<byte[]>());
        run.RunUntil(2.5);
        run.Save(sections.Add);
        return sections;
    });

    public static TheoryData<int> Seeds => Fuzzing.Seeds(usual: 1);

    // In MessagePack: "plan" -> guard; the call's "news", scout and sender; the birth's "grub", friend and cell; a name.
    [Theory]
    [InlineData("A4706C616E01", "A4706C616E03", "Bee.plans")]
    [InlineData("A46E65777302", "A46E65777303", "a waiting 'call Bee.tell(")]
    [InlineData("93A46E657773", "93C0", "a waiting 'call Bee.tell(")]
    [InlineData("A46E6577730205", "A46E657773027F", "a waiting 'call Bee.tell(")]
    [InlineData("A467727562012F", "A4677275620130", "a waiting 'create Bee(")]
    [InlineData("A467727562012F", "A4677275627F2F", "Bee.friend")]
    [InlineData("A3626565", "C0", "Bee.name")]
    public void A_wrong_value_is_refused_alone_and_on_workers(string sound, string wrong, string part)
    {
        var sections = Sections.Value.ConvertAll(
            bytes => Convert.FromHexString(Convert.ToHexString(bytes).Replace(sound, wrong)));
        using var cluster = new LocalCluster(Hive, 2);

        Assert.All([Hive.Create(), cluster.Manager], run =>
            Assert.Contains($"damaged ({part}", Assert.Throws<SimulationException>(() => GoOn(run, sections)).Message));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_mutant_is_refused_with_a_message_or_goes_on(int seed)
    {
        var (random, sections, resumed) = (new Random(seed), Sections.Value, 0);
        for (var round = 0; round < 150; round++)
        {
            var (index, mutated) = (MutatedCheckpointTests.PickSection(sections, random), sections.ToList());
            mutated[index] = Fuzzing.Mutated(sections[index], random, MutatedCheckpointTests.Packed);
            using var cluster = new LocalCluster(Hive, 2);

            var fault = Record.Exception(() => GoOn(cluster.Manager, mutated));

            resumed += fault is null ? 1 : 0;
            Assert.True(
                fault is null || (fault is SimulationException && !fault.Message.Contains("has failed")),
                $"Round {round}: {fault}");
        }

        Assert.InRange(resumed, 5, 140);
    }

    [Fact]
    public void The_sound_checkpoint_goes_on_with_its_bees_split()
    {
        using var cluster = new LocalCluster(Hive, 2);

        Assert.Equal(Hive.Run().ComputeStateHash(), GoOn(cluster.Manager, Sections.Value));
        Assert.All(cluster.Manager.SpreadReport, worker => Assert.NotEqual(0, worker.Agents));
    }

    private static string GoOn(Simulation run, List<byte[]> sections)
    {
        var unread = new Queue<byte[]>(sections);
        run.Resume(() => unread.TryDequeue(out var section) ? section : throw new EndOfStreamException());
        run.Run();
        run.ReadStatistics();
        return run.ComputeStateHash();
    }
}
