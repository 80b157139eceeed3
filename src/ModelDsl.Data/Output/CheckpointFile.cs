using ModelDsl.CompilerServices;
using ModelDsl.Data.Output;
using ModelDsl.Data.Output.Checkpoints;

namespace ModelDsl;

/// <summary>The whole state of a run at one instant, in a file. Any number of simulations can go on from it.</summary>
public sealed class CheckpointFile : IDisposable
{
    private readonly SectionFile file;

    private CheckpointFile(string path, SectionFile file)
    {
        (Path, this.file) = (path, file);
        Header = CheckpointHeader.Parse(file.Read()().Span)
            ?? throw new DataException(path, "The checkpoint is damaged: its header cannot be read.");
    }

    /// <summary>The file that was opened.</summary>
    public string Path { get; }

    /// <summary>In the model's time unit.</summary>
    public double Time => Header.Time;

    /// <summary>Those of the saved run. A simulation that is made with them goes on exactly as that run did.</summary>
    public SimulationOptions Options => new()
    {
        Scenario = Header.Scenario,
        Seed = Header.Seed,
        Until = Header.Until,
        FullDetail = Header.FullDetail,
        DataDirectory = Header.FindDataFolder(),
    };

    internal CheckpointHeader Header { get; }

    /// <summary>The folder of results that it belongs to, if it lies in one.</summary>
    internal string? Folder =>
        new FileInfo(Path).Directory is { Name: CheckpointFolder.Name, Parent: { } root } ? root.FullName : null;

    /// <summary>That of the saved run's records.</summary>
    internal OutputFormat Format => ReadBookmark() is { IsParquet: true } ? OutputFormat.Parquet : OutputFormat.Csv;

    /// <summary>Writes a simulation that is between two instants. An earlier file stays until the new one is whole.</summary>
    /// <exception cref="DataException">The file cannot be written.</exception>
    public static void Save(Simulation simulation, string path)
    {
        ArgumentNullException.ThrowIfNull(simulation);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        simulation.Start();
        Write(simulation, System.IO.Path.GetFullPath(path), CheckpointHeader.Of(simulation, [], every: null), bookmark: []);
    }

    /// <summary>Opens a checkpoint, or the newest sound one in a folder of results, and verifies all of it.</summary>
    /// <param name="onWarning">Hears of each damaged checkpoint that is passed over for an older one.</param>
    /// <exception cref="DataException">There is none, or it is damaged or of a newer format.</exception>
    public static CheckpointFile Open(string path, Action<string>? onWarning = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        var faults = new List<DataException>();
        foreach (var candidate in File.Exists(path) ? [path] : CheckpointFolder.List(path))
        {
            if (SectionFile.Open(candidate, out var damage) is { } file)
            {
                faults.ForEach(fault => onWarning?.Invoke($"{fault.Message} The older {candidate} is used in its place."));
                return Adopt(candidate, file);
            }

            faults.Add(new DataException(candidate, damage!));
        }

        throw faults.FirstOrDefault() ?? new DataException(path, Directory.Exists(path)
            ? "This folder holds no checkpoint. A run writes them into its --out folder if it is given --checkpoint-every."
            : "There is no such checkpoint or folder.");
    }

    /// <summary>
    /// Starts a new simulation from the saved state, in place of <c>init</c>. It keeps its own options and the parameters that
    /// have been set on it; the others that the saved run had set are taken over.
    /// </summary>
    /// <exception cref="SimulationException">The checkpoint is of another model, or does not fit the settings.</exception>
    public void Resume(Simulation simulation) => Restore(simulation);

    public void Dispose() => file.Dispose();

    internal static void Write(Simulation simulation, string path, CheckpointHeader header, byte[] bookmark) =>
        SectionFile.Write(path, emit =>
        {
            emit(header.ToBytes());
            emit(bookmark);
            simulation.Save(emit);
        });

    internal bool IsIn(string folder) => Folder is { } own && OutputFolder.AreSame(own, folder);

    internal void RequireModel(ModelInfo model)
    {
        if (model.Name != Header.Model)
        {
            throw new DataException(Path, $"This checkpoint is of a different model: {Header.Model}, not {model.Name}.");
        }

        if (Header.FindMisfit(model) is { } misfit)
        {
            throw new DataException(
                Path,
                $"The model {model.Name} has changed too much since this checkpoint was written: {misfit}. "
                + "Resume with the declarations of that time.");
        }
    }

    /// <summary>Null if the run wrote no results.</summary>
    internal Bookmark? ReadBookmark()
    {
        var next = file.Read();
        next();
        return Bookmark.Parse(Path, next());
    }

    /// <returns>The hashes of the input files.</returns>
    internal List<InputFile> Restore(Simulation simulation)
    {
        ArgumentNullException.ThrowIfNull(simulation);
        RequireModel(simulation.Info);
        var stored = Header.ParametersFor(simulation.Info);
        foreach (var (index, parameter) in simulation.Info.Parameters.Index())
        {
            if (!simulation.Engine.Settings.IsGiven(index) && stored.TryGetValue(parameter.Name, out var value))
            {
                simulation.SetParameter(parameter.Name, value);
            }
        }

        // The header and the bookmark come before the engine's sections.
        var next = file.Read();
        next();
        next();
        simulation.Resume(next);
        if (simulation.Info.Hash != Header.ModelHash)
        {
            simulation.Engine.Options.OnWarning?.Invoke(
                $"The text of {Header.Model} has changed since the checkpoint. The saved state goes on under the new text.");
        }

        return [.. Header.Inputs.SelectMany(input => input.Recall(simulation))];
    }

    private static CheckpointFile Adopt(string path, SectionFile file)
    {
        try
        {
            return new CheckpointFile(path, file);
        }
        catch (DataException)
        {
            file.Dispose();
            throw;
        }
    }
}
