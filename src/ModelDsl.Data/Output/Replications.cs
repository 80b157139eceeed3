using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Output;

/// <summary>The parent folder of replications: its manifest, and the statistics with a row for each seed.</summary>
internal sealed class Replications(OutputFolder folder, Manifest manifest) : IDisposable
{
    public const string SeedPrefix = "seed-";

    private Manifest manifest = manifest;
    private StatisticsFile? statistics;
    private bool hasBegun;

    public static IReadOnlyList<OutputFile> Files =>
        [new(StatisticsFile.Name, "statistics"), new(SeedPrefix + "*", OutputFile.Runs)];

    /// <summary>Whether an earlier run is still there, to be removed by <see cref="Begin"/>.</summary>
    public bool HoldsEarlierRun => folder.HoldsEarlierRun;

    /// <summary>Checks the folder, and removes nothing yet.</summary>
    public static Replications Open(string path, bool overwrite, long firstSeed, int count, string? origin = null) => new(
        OutputFolder.Open(path, overwrite, Files),
        Manifest.Begin(Files) with { FirstSeed = firstSeed, Replications = count, Origin = origin });

    public static string FolderOf(string root, long seed) =>
        Path.Combine(root, FormattableString.Invariant($"{SeedPrefix}{seed}"));

    public string FolderOf(long seed) => FolderOf(folder.Root, seed);

    /// <summary>Takes the place of an earlier run, unless the new one reads a file of it. Does nothing the second time.</summary>
    /// <param name="keepsSeeds">For replications that go on from their checkpoints.</param>
    public void Begin(IEnumerable<string> inputs, bool keepsSeeds)
    {
        if (hasBegun)
        {
            return;
        }

        if (keepsSeeds)
        {
            folder.Rewind(double.PositiveInfinity, keeps: _ => false);
        }
        else
        {
            folder.Clear(inputs);
        }

        folder.Save(manifest);
        hasBegun = true;
    }

    /// <summary>Writes the row of a finished run at once. Call it from one thread at a time.</summary>
    public void Add(Simulation simulation, IReadOnlyList<Statistic> values)
    {
        if (statistics is null)
        {
            statistics = new StatisticsFile(folder, simulation.Info);
            manifest = RunFacts.Describe(manifest, simulation) with
            {
                Seed = null,
                Files = [StatisticsFile.Describe(simulation.Info), .. Files.Skip(1)],
            };
            folder.Save(manifest);
        }

        statistics.Add(simulation.Seed, simulation.Time, values);
    }

    public void Complete() => Close(Manifest.Complete, null);

    public void Interrupt() => Close(Manifest.Interrupted, null);

    /// <summary>Never throws, so that the first error is the one the user sees.</summary>
    public void Fail(Exception error) => RunOutput.Attempt(() => Close(Manifest.Failed, error.Message));

    public void Dispose() => RunOutput.Attempt(Interrupt);

    private void Close(string status, string? error)
    {
        if (hasBegun && manifest.Status == Manifest.Running)
        {
            manifest = manifest with { Status = status, Error = error };
            statistics?.Dispose();
            folder.Save(manifest);
        }
    }
}
