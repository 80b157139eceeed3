using ModelDsl.CompilerServices;
using ModelDsl.Data.Session;

namespace ModelDsl.Data.Output.Checkpoints;

/// <summary>What a run had read from one input. Paths are relative to the data folder, so that it can move.</summary>
internal sealed record StoredInput(
    string Name,
    string Path,
    string Summary,
    IReadOnlyList<InputFile> Files,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings)
{
    public static List<StoredInput> Of(Simulation simulation, IReadOnlyList<InputFile> hashed)
    {
        var (root, known) = (RootOf(simulation), hashed.DistinctBy(file => file.Path).ToDictionary(file => file.Path));
        return
        [
            .. RunFacts.InputsOf(simulation).Select(input => new StoredInput(
                input.Name,
                Relative(input.Path),
                input.Summary,
                [
                    .. input.Files.Select(path =>
                        (known.GetValueOrDefault(path) ?? RunFacts.Hash(path)) with { Name = input.Name, Path = Relative(path) }),
                ],
                input.Notes,
                input.Warnings)),
        ];

        string Relative(string path) =>
            root.Length > 0 && path.StartsWith(root, StringComparison.Ordinal) ? path[root.Length..] : path;
    }

    /// <summary>
    /// Warns of each file that has changed, and tells a resumed run about the inputs that it has not read itself, such as those
    /// of <c>init</c>.
    /// </summary>
    /// <returns>The hashes of the files as the run's state has them.</returns>
    public List<InputFile> Recall(Simulation simulation)
    {
        var (root, report) = (RootOf(simulation), (simulation.Engine.Data as DataSession)?.Report);
        var path = System.IO.Path.Combine(root, Path);
        var isReadAgain = RunFacts.InputsOf(simulation).Any(input => input.Name == Name && input.Path == path);
        var before = Files.Select(file => file with { Path = System.IO.Path.Combine(root, file.Path) }).ToList();
        var now = before.ConvertAll(file => RunFacts.Hash(file.Path));
        foreach (var (_, file) in before.Zip(now).Where(pair => pair.First.Sha256 != pair.Second.Sha256))
        {
            simulation.Engine.Options.OnWarning?.Invoke(
                $"{file.Path}: The file has {(file.Sha256 is null ? "gone" : "changed")} since the checkpoint was written. "
                + "The state that was made from it stays as it was.");
        }

        if (!isReadAgain && report?.For(Name, path) is { } input)
        {
            input.Describe($"{Summary}");
            input.Read(before.Select(file => file.Path));
            Notes.ToList().ForEach(note => input.Note($"{note}"));
            Warnings.ToList().ForEach(warning => input.Warn($"{warning}"));
        }

        return isReadAgain ? now : before;
    }

    /// <summary>Empty, or ends with a separator.</summary>
    private static string RootOf(Simulation simulation) => System.IO.Path.Combine(
        simulation.Engine.Options.DataDirectory ?? System.IO.Path.GetDirectoryName(simulation.Info.Files[0]) ?? "", "x")[..^1];
}
