using ModelDsl.Data.Output;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Reports;

/// <summary>The folder of <c>--out</c>. It holds one run, or a folder for each seed and a table of their statistics.</summary>
internal sealed class ResultFolder(string path, OutputOptions options, long firstSeed, int count) : IRunListener, IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<long, RunOutput> _outputs = [];

    // Runs end in any order, and wait here so that the rows are in the order of the seeds.
    private readonly SortedDictionary<long, (Simulation Simulation, RunResult Result)> _waiting = [];
    private Replications? _replications;
    private long _nextSeed = firstSeed;

    public void Created(Simulation simulation)
    {
        lock (_gate)
        {
            if (count > 1)
            {
                _replications ??= new Replications(OutputFolder.Claim(path, options.Overwrite));
            }

            _outputs[simulation.Seed] = RunOutput.Create(simulation, _replications?.FolderOf(simulation.Seed) ?? path, options);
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
        finally
        {
            output?.Dispose();
            lock (_gate)
            {
                _waiting[simulation.Seed] = (simulation, result);
                while (_waiting.ContainsKey(_nextSeed))
                {
                    AddRow(_nextSeed++);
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

    private void AddRow(long seed)
    {
        if (_waiting.Remove(seed, out var run) && run.Result.IsComplete)
        {
            _replications?.Add(run.Simulation, run.Result.Statistics);
        }
    }
}
