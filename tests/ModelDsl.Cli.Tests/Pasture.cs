using System.Security.Cryptography;

namespace ModelDsl.Cli.Tests;

/// <summary>A model with every kind of record, its synthetic data, and ways to compare its results.</summary>
public abstract class Pasture : IDisposable
{
    private protected Pasture()
    {
        Files.Write("data/deer.csv", "lon,lat,mass,remark\n31.01,-24.01,60,a\n31.02,-24.02,70,b\n31.015,-24.01,80,c\n");
        Files.Write("data/range.geojson", """
            {"type":"Polygon","coordinates":[[[31,-24],[31,-24.03],[31.03,-24.03],[31.03,-24],[31,-24]]]}
            """);
    }

    private protected static string Model => Workspace.ModelPath("pasture");

    private protected Workspace Workspace { get; } = new();

    private protected TempFolder Files => Workspace.Files;

    public void Dispose()
    {
        Workspace.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static List<string?> Hashes(Outcome outcome) =>
        outcome.Runs.ConvertAll(run => run.GetProperty("stateHash").GetString());

    /// <param name="options">Separated by spaces.</param>
    private protected Outcome Try(string options) => Workspace.Mars(["run", Model, "--json", .. options.Split(' ')]);

    private protected Outcome Begin(string options) => Try("--data ~/data " + options).Expect(0);

    private protected Outcome Resume(string options) => Try("--resume " + options).Expect(0);

    private protected string[] Lines(string path) => File.ReadAllLines(Files.PathTo(path));

    private protected List<string> Checkpoints(string folder) =>
        [.. Directory.GetFiles(Files.PathTo($"{folder}/checkpoints")).Select(path => Path.GetFileName(path)).Order()];

    /// <summary>The name and hash of each file, hidden ones included.</summary>
    private protected List<string> Contents(string folder, bool withCheckpoints = false) =>
    [
        .. from path in Directory.GetFiles(Files.PathTo(folder), "*", SearchOption.AllDirectories)
           let name = Path.GetRelativePath(Files.PathTo(folder), path)
           where withCheckpoints || !name.EndsWith(".checkpoint", StringComparison.Ordinal)
           orderby name
           select $"{name} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))[..8]}",
    ];

    private protected void AssertSameResults(string expected, string actual)
    {
        Assert.Equal(Lines($"{expected}/manifest.json"), Lines($"{actual}/manifest.json"));
        Assert.Equal(Contents(expected), Contents(actual));
    }
}
