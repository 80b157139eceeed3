using System.ComponentModel;
using System.Diagnostics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ModelDsl.Studio.Analysis;
using ModelDsl.Studio.Hosting;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Runs;

/// <summary>Gives runs their turn in the order of their coming, and picks up after a server that was killed.</summary>
internal sealed class RunQueue(Home home, StudioOptions options, AnalysisPool pool, ILogger<RunQueue> log)
    : IHostedLifecycleService
{
    private const string ServerStopped = "The studio was stopped during this run.";
    private const int BusyPercent = 60;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    private readonly Lock _gate = new();
    private readonly List<RunJob> _waiting = [];
    private readonly Dictionary<RunJob, Task> _going = [];
    private bool _isClosed;

    /// <summary>Whether other work would take its time from the runs.</summary>
    public bool NeedsTheCores =>
        Jobs(_ => true).Sum(job => job.Usage?.CpuPercent ?? 0) > BusyPercent * Environment.ProcessorCount;

    public void Add(Run run, bool startsPaused)
    {
        lock (_gate)
        {
            _waiting.Add(new RunJob(run, home, options, startsPaused));
            Advance();
        }
    }

    public RunJob? Find(string runId) => Jobs(run => run.Id == runId).FirstOrDefault();

    public int CountOf(string accountId) => Jobs(run => run.StartedById == accountId).Count;

    /// <summary>Counted from 1; null unless it waits.</summary>
    public int? PositionOf(string runId)
    {
        lock (_gate)
        {
            return _waiting.FindIndex(job => job.Run.Id == runId) is >= 0 and var index ? index + 1 : null;
        }
    }

    public void Tell(string runId, Action<RunJob> command)
    {
        lock (_gate)
        {
            command(Find(runId) ?? throw ApiException.Conflict("The run has ended."));
            Advance();
        }
    }

    /// <summary>Lets runs save a checkpoint and end.</summary>
    public void Stop(Predicate<Run> which, string reason)
    {
        lock (_gate)
        {
            Jobs(which).ForEach(job => job.Stop(reason));
            Advance();
        }
    }

    /// <summary>Ends runs at once.</summary>
    /// <returns>Completes when their processes are gone.</returns>
    public Task Abort(Predicate<Run> which, string reason)
    {
        lock (_gate)
        {
            var jobs = Jobs(which);
            jobs.ForEach(job => job.End(new(RunStatus.Stopped, reason), TimeSpan.Zero));
            Advance();
            return Task.WhenAll(jobs.Select(job => _going.GetValueOrDefault(job, Task.CompletedTask)));
        }
    }

    public async Task StartingAsync(CancellationToken cancellationToken)
    {
        using var db = new StudioDb(home);
        var cut = db.Runs.Where(run => run.Status == RunStatus.Starting).ToList();
        await Task.WhenAll(cut.Select(AwaitOrphanAsync));
        foreach (var run in cut)
        {
            var isComplete = (string?)ResultFiles.ReadManifest(home.FolderOf(run).Results)?["status"] == "complete";
            (run.Status, run.Error) = isComplete ? (RunStatus.Complete, null) : (RunStatus.Interrupted, ServerStopped);
            run.EndedAt = File.Exists(home.FolderOf(run).Log) ? File.GetLastWriteTimeUtc(home.FolderOf(run).Log) : run.StartedAt;
        }

        db.SaveChanges();
    }

    // Only a server that has got its address starts runs.
    public Task StartedAsync(CancellationToken cancellationToken)
    {
        using var db = new StudioDb(home);
        foreach (var run in db.Runs.Where(run => run.Status == RunStatus.Queued).OrderBy(run => run.CreatedAt).ToList())
        {
            if (Find(run.Id) is null)
            {
                Add(run, startsPaused: false);
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>Runs that wait stay queued for the next start.</summary>
    public Task StoppingAsync(CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            _isClosed = true;
            _waiting.Clear();
            foreach (var job in _going.Keys)
            {
                job.End(new(RunStatus.Interrupted, ServerStopped), Patience);
            }

            return Task.WhenAll(_going.Values);
        }
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    // A run whose server is gone saves a checkpoint and ends by itself. Its folder is not ours until then.
    private static async Task AwaitOrphanAsync(Run run)
    {
        try
        {
            using var orphan = run.ProcessId is { } id ? Process.GetProcessById(id) : null;
            if (orphan is not null && (orphan.StartTime.ToUniversalTime() - run.ProcessStartedAt)?.Duration().TotalSeconds < 2
                && !await Task.Run(() => orphan.WaitForExit(Patience)))
            {
                orphan.KillTree();
            }
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException or Win32Exception)
        {
            // It has ended.
        }
    }

    private List<RunJob> Jobs(Predicate<Run> which)
    {
        lock (_gate)
        {
            return [.. _going.Keys.Concat(_waiting).Where(job => which(job.Run))];
        }
    }

    // A run that is stopped while it waits needs no turn to say so.
    private void Advance()
    {
        while (!_isClosed && _waiting.Find(job => job.IsEnding || _going.Count < options.ConcurrentRuns) is { } next)
        {
            _waiting.Remove(next);
            next.Begin();
            using (ExecutionContext.SuppressFlow())
            {
                _going[next] = Task.Run(() => WorkAsync(next));
            }
        }
    }

    private async Task WorkAsync(RunJob job)
    {
        try
        {
            await job.RunAsync(pool);
        }
        catch (Exception fault)
        {
            log.LogFault($"The run {job.Run.Id}", fault);
        }

        lock (_gate)
        {
            _going.Remove(job);
            Advance();
        }
    }
}
