using System.Security.Cryptography;
using System.Text;
using ModelDsl.Data.Output.Checkpoints;

namespace ModelDsl.Language.Tests.Checkpoints;

/// <summary>Changes one section of a checkpoint and seals it again, so that the checksum lets the change through.</summary>
public sealed class MutatedCheckpointTests(Xunit.Abstractions.ITestOutputHelper output) : IDisposable
{
    private const string Results = "tests/ModelDsl.Language.Tests/Checkpoints/Fixtures/version-1/results";

    // Nil, both bools, -1, the largest int and long, NaN, and an empty array, map and text in MessagePack.
    internal static readonly byte[][] Packed =
    [
        .. "C0 C2 C3 FF D27FFFFFFF D37FFFFFFFFFFFFFFF CB7FF8000000000000 90 80 A0".Split(' ').Select(Convert.FromHexString),
    ];

    private static readonly byte[][] Json = [.. "null -1 1e999 [] {} \"\" [null]".Split(' ').Select(Encoding.UTF8.GetBytes)];

    private readonly TempFolder _folder = new();

    public static TheoryData<int> Seeds => Fuzzing.Seeds(usual: 1);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_mutant_is_refused_with_a_message_or_goes_on(int seed)
    {
        var (random, sections, resumed, faults) = (new Random(seed), ReadSections(), 0, new Dictionary<string, string>());
        foreach (var file in Directory.GetFiles(Checkout.PathTo(Results), "*", SearchOption.AllDirectories))
        {
            _folder.Write(Path.GetRelativePath(Checkout.PathTo(Results), file), File.ReadAllBytes(file));
        }

        for (var round = 0; round < 400; round++)
        {
            var index = PickSection(sections, random);
            var mutant = Fuzzing.Mutated(sections[index], random, index < 2 ? Json : Packed);
            var path = Seal(sections.Select((section, other) => other == index ? mutant : section));
            var fault = Record.Exception(() => GoOn(path, withResults: index == 1));
            resumed += fault is null ? 1 : 0;
            if (fault is not (null or SimulationException))
            {
                var place = fault.StackTrace!.Split('\n').First(frame => frame.Contains("ModelDsl") || frame.Contains("Ledger"));
                faults.TryAdd($"{fault.GetType().Name} {place}", $"round {round}, section {index}");
            }
        }

        output.WriteLine($"Resumed: {resumed}");
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(resumed, 20, 380);
    }

    internal static int PickSection(List<byte[]> sections, Random random) =>
        random.Pick<int>([.. sections.SelectMany((bytes, index) => Enumerable.Repeat(index, (int)Math.Sqrt(bytes.Length)))]);

    private static List<byte[]> ReadSections()
    {
        var bytes = File.ReadAllBytes(CheckpointFolder.List(Checkout.PathTo(Results)).Single())[12..^40];
        var sections = new List<byte[]>();
        for (var at = 0; at < bytes.Length; at += 4 + sections[^1].Length)
        {
            sections.Add(bytes[(at + 4)..][..BitConverter.ToInt32(bytes, at)]);
        }

        return sections;
    }

    private string Seal(IEnumerable<byte[]> sections)
    {
        var framed = sections.SelectMany(bytes => BitConverter.GetBytes(bytes.Length).Concat(bytes));
        byte[] content = [.. "MARSCKPT"u8, .. BitConverter.GetBytes(SectionFile.Version), .. framed];
        return _folder.Write("checkpoints/time-50.5.checkpoint", [.. content, .. SHA256.HashData(content), .. "MARS-END"u8]);
    }

    private void GoOn(string path, bool withResults)
    {
        using var checkpoint = CheckpointFile.Open(path);
        var run = StoredCheckpointTests.Ledger.Loaded.Create(checkpoint.Options with { Threads = 1, Until = 76 });
        using var results = withResults
            ? RunOutput.Resume(run, checkpoint, _folder.PathTo("branch"), new OutputOptions { Overwrite = true })
            : null;
        if (results is null)
        {
            checkpoint.Resume(run);
        }

        run.ReadStatistics();
        run.RunUntil(Math.Min(run.Time + 26, 76));
        run.ReadStatistics();
        run.ComputeStateHash();
        results?.Complete();
    }
}
