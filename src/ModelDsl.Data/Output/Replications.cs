using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Output;

/// <summary>The parent folder of replications: its manifest, and the statistics with a row for each seed.</summary>
internal sealed class Replications(OutputFolder folder) : IDisposable
{
    public const string SeedPrefix = "seed-";

    private Manifest manifest = Manifest.Begin(Files);
    private StatisticsFile? statistics;

    public static IReadOnlyList<OutputFile> Files =>
        [new(StatisticsFile.Name, "statistics"), new(SeedPrefix + "*", OutputFile.Runs)];

    public string FolderOf(long seed) => folder.PathTo(FormattableString.Invariant($"{SeedPrefix}{seed}"));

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
        if (manifest.Status == Manifest.Running)
        {
            manifest = manifest with { Status = status, Error = error };
            statistics?.Dispose();
            folder.Save(manifest);
        }
    }
}
