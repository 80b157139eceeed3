using ModelDsl.Data.Output;
using ModelDsl.Experiments;
using ModelDsl.Spreading;

namespace ModelDsl.Cli.Reports;

/// <summary>The folder of <c>--out</c>. It holds one run, or a folder for each seed and a table of their statistics.</summary>
internal sealed class ResultFolder(string path, OutputOptions options, long firstSeed, int count) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<long, RunOutput> _outputs = [];
    private readonly HashSet<long> _opened = [];

    // Runs end in any order, and wait here so that the rows are in the order of the seeds.
    private readonly SortedDictionary<long, (Simulation Simulation, RunResult Result)> _waiting = [];
    private Replications? _replications;
    private int _rowsPassed;

    /// <summary>Whether the runs in the folder are the ones that are resumed.</summary>
    public bool IsContinued { get; init; }

    /// <inheritdoc cref="Manifest.Origin"/>
    public string? Origin { get; init; }

    public string PathOf(long seed) => count > 1 ? Replications.FolderOf(path, seed) : path;

    /// <summary>Attaches the output of a new simulation, which goes on from the checkpoint if there is one.</summary>
    public void Open(Simulation simulation, CheckpointFile? checkpoint)
    {
        bool replaces, waits;
        lock (_gate)
        {
            if (count > 1)
            {
                _replications ??= Replications.Open(path, options.Overwrite || IsContinued, firstSeed, count, Origin);
            }

            // An earlier run stays until a new one has read its data. A second attempt replaces the first.
            (replaces, waits) = (IsContinued || _opened.Contains(simulation.Seed), _replications is { HoldsEarlierRun: true });
        }

        if (!waits)
        {
            Claim([]);
        }

        var (folder, own) = (PathOf(simulation.Seed), options with { Overwrite = options.Overwrite || replaces });
        var output = checkpoint is not null ? RunOutput.Resume(simulation, checkpoint, folder, own, Claim)
            : waits ? RunOutput.CreateLater(simulation, folder, own, Claim)
            : RunOutput.Create(simulation, folder, own);
        lock (_gate)
        {
            _outputs[simulation.Seed] = output;
            _opened.Add(simulation.Seed);
        }
    }

    public void SaveCheckpoint(long seed, double? every)
    {
        RunOutput output;
        lock (_gate)
        {
            output = _outputs[seed];
        }

        output.SaveCheckpoint(every);
    }

    /// <inheritdoc cref="RunOutput.BeginLog"/>
    public string BeginLog(Simulation simulation)
    {
        lock (_gate)
        {
            return _outputs[simulation.Seed].BeginLog();
        }
    }

    public void Ended(Simulation simulation, RunResult result)
    {
        RunOutput? output;
        lock (_gate)
        {
            _outputs.Remove(simulation.Seed, out output);
        }

        try
        {
            End(output, result);
        }
        catch (PeerLostException loss)
        {
            output?.Fail(loss);
            result = result with { Fault = loss };
            throw;
        }
        finally
        {
            output?.Dispose();
            lock (_gate)
            {
                _waiting[simulation.Seed] = (simulation, result);

                // A run that has lost a worker may be made again.
                while (_waiting.TryGetValue(firstSeed + _rowsPassed, out var next) && next.Result.Fault is not PeerLostException)
                {
                    AddRow(firstSeed + _rowsPassed++);
                }
            }
        }
    }

    /// <summary>Writes how the replications went as a whole.</summary>
    public void Close(IReadOnlyList<RunResult> runs)
    {
        _waiting.Keys.ToList().ForEach(AddRow);
        if (runs.FirstOrDefault(run => run.Fault is not null)?.Fault is { } fault)
        {
            _replications?.Fail(fault);
        }
        else if (runs.Count(run => run.IsComplete) == count)
        {
            _replications?.Complete();
        }
    }

    public void Dispose() => _replications?.Dispose();

    private static void End(RunOutput? output, RunResult result)
    {
        if (result.Fault is { } fault)
        {
            output?.Fail(fault);
        }
        else if (result.IsComplete)
        {
            output?.Complete();
        }
        else if (result.HasStarted)
        {
            output?.Interrupt();
        }
    }

    private void Claim(IReadOnlyList<string> inputs)
    {
        lock (_gate)
        {
            _replications?.Begin(inputs, keepsSeeds: IsContinued);
        }
    }

    private void AddRow(long seed)
    {
        if (_waiting.Remove(seed, out var run) && run.Result.IsComplete)
        {
            _replications?.Add(run.Simulation, run.Result.Statistics);
        }
    }
}
