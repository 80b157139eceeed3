using ModelDsl.Cli.Commands;
using ModelDsl.Data.Output;
using ModelDsl.Data.Output.Checkpoints;

namespace ModelDsl.Cli.Checkpoints;

/// <summary>What <c>--resume</c> names: one checkpoint for all runs, or replications that each have their own.</summary>
internal sealed class Resumption : IDisposable
{
    // Folders that were overwritten by branches of each other name each other as their origins.
    private const int LongestLineage = 100;

    private readonly string _path;
    private readonly Action<string> _warn;
    private readonly Manifest? _replications;
    private readonly CheckpointFile _first;
    private readonly int _firstIndex;

    public Resumption(string path, Action<string> warn)
    {
        (_path, _warn) = (path, warn);
        _replications = Directory.Exists(path) && OutputFolder.ReadManifest(path)
            is { FirstSeed: not null, Replications: > 0 } parent
            ? parent
            : null;
        _firstIndex = Enumerable.Range(0, _replications?.Replications ?? 0).FirstOrDefault(HasOwn, -1);
        _first = CheckpointFile.Open(_firstIndex < 0 ? path : FolderOf(_firstIndex), warn);
    }

    /// <summary>The time between the checkpoints of the saved run.</summary>
    public double? Every => _first.Header.Every;

    public OutputFormat Format => _first.Format;

    private long Seed => _replications?.FirstSeed ?? _first.Header.Seed;

    private int Count => _replications?.Replications ?? 1;

    /// <summary>Whether the results in a folder are those of the saved run.</summary>
    public bool IsIn(string folder) => _replications is null ? _first.IsIn(folder) : OutputFolder.AreSame(_path, folder);

    /// <summary>Where replications in a folder find the checkpoint of a seed that has none of its own yet.</summary>
    public string? OriginOf(string folder) =>
        IsIn(folder) ? _replications?.Origin : Path.GetFullPath(_replications is null ? _first.Path : _path);

    /// <summary>Takes from the checkpoint what the command leaves open.</summary>
    public RunPlan Complete(RunPlan plan, bool hasSeed)
    {
        _first.RequireModel(plan.Model.Info);
        var (saved, given) = (_first.Options, plan.Options);
        var hasOwnEnd =
            plan.Options.Scenario is { } other && other != saved.Scenario && !plan.Model.OpenScenarios.Contains(other);
        return plan with
        {
            Options = given with
            {
                Scenario = given.Scenario ?? saved.Scenario,
                Seed = hasSeed ? given.Seed : Seed,
                Until = given.Until ?? (hasOwnEnd ? null : saved.Until),
                FullDetail = given.FullDetail || saved.FullDetail,
                DataDirectory = given.DataDirectory ?? saved.DataDirectory,
            },
            Parameters = plan.Parameters.UnionBy(_first.Header.ParametersFor(plan.Model.Info), pair => pair.Key).ToDictionary(),
            Replications = plan.Replications ?? Count,
        };
    }

    /// <summary>Refuses what would turn the saved run's own results into those of another run by mistake.</summary>
    public void RequireSameRun(RunPlan plan, string folder, bool overwrite)
    {
        if (_replications is null ? plan.Replications > 1 : plan.Replications < Count || plan.Options.Seed != Seed)
        {
            throw new UsageException(_replications is null
                ? $"Replications cannot be written to {folder}, which holds the run that they branch from. Choose another --out."
                : FormattableString.Invariant(
                    $"{folder} holds the seeds {Seed} to {Seed + Count - 1}. For fewer or other ones, choose another --out."));
        }

        if (!overwrite && Changes(plan) is [_, ..] changes)
        {
            throw new DataException(
                folder,
                $"This would go on with the run in this folder, but change its {string.Join(", ", changes)}. "
                + "Branch into another folder with --out, or replace what follows the checkpoint with --overwrite.");
        }
    }

    /// <summary>Lends the checkpoint of a run, which is null if that has to start from the beginning.</summary>
    /// <param name="index">Counts the replications from 0.</param>
    public void Use(int index, Action<CheckpointFile?> use, int generation = 0)
    {
        if (_replications is null || index == _firstIndex)
        {
            use(_first);
        }
        else if (HasOwn(index))
        {
            using var own = CheckpointFile.Open(FolderOf(index), _warn);
            use(own);
        }
        else if (_replications.Origin is { } path && generation < LongestLineage)
        {
            using var origin = new Resumption(path, _warn);
            origin.Use(index, use, generation + 1);
        }
        else
        {
            use(null);
        }
    }

    public void Dispose() => _first.Dispose();

    private string FolderOf(int index) => Replications.FolderOf(_path, _replications!.FirstSeed!.Value + index);

    private bool HasOwn(int index) => CheckpointFolder.List(FolderOf(index)).Count > 0;

    private List<string> Changes(RunPlan plan)
    {
        var saved = plan with { Parameters = _first.Header.ParametersFor(plan.Model.Info) };
        return (_first.Header with { Seed = Seed }).ChangesIn(plan.Create(plan.Options), saved.Create(plan.Options));
    }
}
