using ModelDsl.Data.Output;
using ModelDsl.Data.Output.Checkpoints;
using ModelDsl.Data.Output.Records;

namespace ModelDsl;

// Checkpoints among the results, and results that go on from one.
public sealed partial class RunOutput
{
    /// <summary>
    /// Starts a new simulation from a checkpoint, as <see cref="CheckpointFile.Resume"/> does, and gives an output that has the
    /// rows up to there. Only a checkpoint that an output has saved knows its rows.
    /// </summary>
    /// <param name="simulation">One that has not started.</param>
    /// <param name="checkpoint">Can be disposed afterwards.</param>
    /// <param name="folder">The checkpoint's own folder of results to go on in place, or another to branch.</param>
    /// <param name="options">By default, the saved run's format. Going on in place with other settings needs Overwrite.</param>
    /// <exception cref="SimulationException">The checkpoint does not fit the simulation or the folder.</exception>
    public static RunOutput Resume(Simulation simulation, CheckpointFile checkpoint, string folder, OutputOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(simulation);
        ArgumentNullException.ThrowIfNull(checkpoint);
        ArgumentNullException.ThrowIfNull(folder);
        checkpoint.RequireModel(simulation.Info);
        options ??= new OutputOptions { Format = checkpoint.Format };
        if (!options.Overwrite && checkpoint.IsIn(folder) && checkpoint.Header.ChangesIn(simulation) is [_, ..] changes)
        {
            throw new DataException(
                folder,
                $"This would go on with the run in this folder, but change its {string.Join(", ", changes)}. "
                + "Branch into another folder, or replace what follows the checkpoint with Overwrite.");
        }

        return Resume(simulation, checkpoint, folder, options, beforeWriting: null);
    }

    /// <summary>Writes a checkpoint of this instant among the results, and keeps only the one before it.</summary>
    /// <exception cref="DataException">A file cannot be written.</exception>
    public void SaveCheckpoint() => SaveCheckpoint(every: null);

    /// <summary>Leaves it to the caller whether the run may go on in place with other settings.</summary>
    /// <param name="beforeWriting">Called once the state and the data have been read, with their files.</param>
    internal static RunOutput Resume(
        Simulation simulation,
        CheckpointFile checkpoint,
        string folder,
        OutputOptions options,
        Action<IReadOnlyList<string>>? beforeWriting)
    {
        var isInPlace = checkpoint.IsIn(folder);
        var inputs = checkpoint.Restore(simulation);
        beforeWriting?.Invoke([.. inputs.Select(input => input.Path), checkpoint.Path]);
        var output = new RunOutput(simulation, folder, options with { Overwrite = options.Overwrite || isInPlace }, inputs);
        var opened = output.Folder;
        try
        {
            lock (output.gate)
            {
                output.Continue(checkpoint, isInPlace);
            }
        }
        catch (Exception fault)
        {
            // Results that could not be taken up stay as they were.
            if (output.hasBegun)
            {
                output.Fail(fault);
            }

            opened.Release();
            throw;
        }

        // The recorder keeps no times until it has an observer.
        simulation.Observe(output);
        simulation.Engine.Recorder.Resume();
        return output;
    }

    /// <param name="every">The time between checkpoints, which a resume takes over.</param>
    internal void SaveCheckpoint(double? every)
    {
        simulation.Start();
        Bookmark bookmark;
        lock (gate)
        {
            if (IsClosed)
            {
                throw new InvalidOperationException("The output has been ended. Save the last checkpoint before that.");
            }

            Begin();
            Folder.Hold();
            bookmark = flushFault is null
                ? new(format == OutputFormat.Parquet, [.. PeriodicPlans().Select(plan => writers[plan.Record].Mark())])
                : throw flushFault;
            manifest = RunFacts.Describe(manifest, simulation);
        }

        var header = CheckpointHeader.Of(simulation, manifest.Inputs!, every);
        CheckpointFile.Write(simulation, CheckpointFolder.PathOf(Folder.Root, simulation.Time), header, bookmark.ToBytes());
        CheckpointFolder.Prune(Folder.Root);
    }

    private IEnumerable<RecordPlan> PeriodicPlans() =>
        RecordPlan.For(simulation, format).Where((_, index) => simulation.Engine.Recorder.IsPeriodic(index));

    private void Continue(CheckpointFile checkpoint, bool isInPlace)
    {
        if (isInPlace)
        {
            Folder.Hold();
        }

        var kept = FindRows(checkpoint, isInPlace);
        if (isInPlace)
        {
            RewindLog(checkpoint.Time);
            Folder.Rewind(checkpoint.Time, path => path == LogName
                || kept.Keys.Any(plan => plan.Files(withParts: true).Any(file => file.Path == path)));
        }
        else
        {
            Folder.Clear(RunFacts.InputsOf(simulation).SelectMany(input => input.Files).Append(checkpoint.Path));
        }

        OpenRecords((plan, writer) =>
        {
            if (kept.TryGetValue(plan, out var mark))
            {
                Disk.Guard(Folder.PathTo(plan.TablePath), () => writer.Continue(mark, isInPlace ? null : checkpoint.Folder));
            }
            else
            {
                writer.Open();
            }
        });
    }

    /// <summary>The records whose rows up to the checkpoint are still there.</summary>
    private Dictionary<RecordPlan, RecordMark> FindRows(CheckpointFile checkpoint, bool isInPlace)
    {
        var (bookmark, kept) = (checkpoint.ReadBookmark(), new Dictionary<RecordPlan, RecordMark>());
        var plans = PeriodicPlans().ToList();
        var gone = bookmark?.Records.FirstOrDefault(mark => !plans.Exists(plan => plan.Record.Name == mark.Name));
        if (isInPlace && gone is not null)
        {
            var change = simulation.Info.Records.Any(record => record.Name == gone.Name)
                ? $"The record {gone.Name} is now written only at the end, which would replace its rows here."
                : $"The model no longer has the record {gone.Name}, whose rows are here.";
            throw new DataException(Folder.Root, $"{change} Resume into another folder.");
        }

        // A record that has been added since begins at the checkpoint.
        foreach (var plan in plans.Where(plan => bookmark is null || bookmark.MarkOf(plan) is not null))
        {
            var mark = bookmark?.MarkOf(plan);
            var rows = $"The rows of the record {plan.Record.Name} up to the checkpoint";
            if (RecordWriter.FindLoss(plan, mark, checkpoint.Folder) is not { } loss)
            {
                kept[plan] = mark!;
            }
            else if (isInPlace)
            {
                throw new DataException(Folder.Root, $"{rows} cannot be continued: {loss}. Resume into another folder.");
            }
            else
            {
                simulation.Engine.Options.OnWarning?.Invoke($"{rows} are left out: {loss}.");
            }
        }

        return kept;
    }
}
