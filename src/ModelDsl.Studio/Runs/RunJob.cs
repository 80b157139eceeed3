using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using ModelDsl.Studio.Analysis;
using ModelDsl.Studio.Hosting;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Runs;

internal sealed record RunOutcome(RunStatus Status, string? Error = null);

/// <summary>A run from the queue to the end of its process: its commands, its limits and its outcome.</summary>
/// <param name="run">As it was queued. It is only read.</param>
internal sealed class RunJob(Run run, Home home, StudioOptions options, bool startsPaused)
{
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan TimeToSave = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    private readonly Lock _gate = new();
    private readonly RunFolder _folder = home.FolderOf(run);
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly TaskCompletionSource _toldToEnd = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private MarsProcess? _process;
    private bool _hasBegun;
    private bool _holds = startsPaused;
    private RunOutcome? _imposed;
    private TimeSpan _deadline = TimeSpan.MaxValue;

    public Run Run => run;

    public bool IsEnding => _imposed is not null;

    public RunStatus Status =>
        IsEnding ? RunStatus.Stopping : _process?.State ?? (_hasBegun ? RunStatus.Starting : RunStatus.Queued);

    public RunProgress? Progress => _process?.Progress;

    public RunUsage? Usage { get; private set; }

    public WatchBudget Watching { get; } = new();

    private RunOutcome OutOfMemory => new(
        RunStatus.Failed, $"The run needed more than its {StudioOptions.InMegabytes(options.MemoryLimit)} of memory.");

    public void Begin() => _hasBegun = true;

    public void Pause() => Command("pause", holds: true);

    public void Step() => Command("step", holds: true);

    public void Continue() => Command("go", holds: false);

    public void Stop() => End(new(RunStatus.Stopped), IsEnding ? TimeSpan.Zero : TimeToSave);

    public void Stop(string reason) => End(new(RunStatus.Stopped, reason), TimeToSave);

    /// <param name="grace">How long it has to end by itself.</param>
    public void End(RunOutcome outcome, TimeSpan grace)
    {
        lock (_gate)
        {
            _imposed ??= outcome;
            _toldToEnd.TrySetResult();
            _deadline = TimeSpan.FromTicks(Math.Min(_deadline.Ticks, (_clock.Elapsed + grace).Ticks));
            if (grace == TimeSpan.Zero)
            {
                _process?.Kill();
            }
            else
            {
                _process?.Send("stop");
            }
        }
    }

    public async Task RunAsync(AnalysisPool pool)
    {
        var outcome = new RunOutcome(RunStatus.Interrupted, "The studio could not run this. Its log has the details.");
        try
        {
            if (!IsEnding && !run.UsesCSharp)
            {
                await Task.WhenAny(pool.PrecompileAsync(_folder.Model), _toldToEnd.Task);
            }

            using var process = Start();
            outcome = process is null ? _imposed! : Judge(await WatchAsync(process));
        }
        finally
        {
            using var db = new StudioDb(home);
            Row(db).ExecuteUpdate(row => row
                .SetProperty(stored => stored.Status, outcome.Status)
                .SetProperty(stored => stored.Error, outcome.Error)
                .SetProperty(stored => stored.EndedAt, DateTime.UtcNow)
                .SetProperty(stored => stored.CpuSeconds, Usage?.CpuSeconds ?? run.CpuSeconds)
                .SetProperty(stored => stored.PeakMemoryBytes, Usage?.PeakMemoryBytes ?? run.PeakMemoryBytes));
        }

        if (outcome.Status == RunStatus.Complete && Directory.Exists(_folder.Results))
        {
            Array.ForEach(Directory.GetDirectories(_folder.Results, "checkpoints", SearchOption.AllDirectories), Home.Remove);
        }
    }

    private IQueryable<Run> Row(StudioDb db) => db.Runs.Where(stored => stored.Id == run.Id);

    private void Command(string word, bool holds)
    {
        lock (_gate)
        {
            _holds = holds;
            _process?.Send(word);
        }
    }

    /// <returns>Null if it is not to start after all.</returns>
    private MarsProcess? Start()
    {
        using var db = new StudioDb(home);
        var marked = Row(db).Where(stored => !stored.UsesCSharp || stored.Project.AllowsCSharp).ExecuteUpdate(row => row
            .SetProperty(stored => stored.Status, RunStatus.Starting)
            .SetProperty(stored => stored.StartedAt, run.StartedAt ?? (IsEnding ? null : DateTime.UtcNow)));
        lock (_gate)
        {
            _imposed ??= marked == 0 ? new(RunStatus.Stopped, Snapshots.CSharpIsForbidden) : null;
            _process = IsEnding ? null : new MarsProcess(run, home, options.MemoryLimit);
            if (_holds)
            {
                _process?.Send("pause");
            }

            return _process;
        }
    }

    private async Task<MarsExit> WatchAsync(MarsProcess process)
    {
        using (var db = new StudioDb(home))
        {
            Row(db).ExecuteUpdate(row => row
                .SetProperty(stored => stored.ProcessId, process.Id)
                .SetProperty(stored => stored.ProcessStartedAt, process.StartedAt));
        }

        var meter = new ProcessMeter(process.Id);
        var (last, worked, paused) = (_clock.Elapsed, TimeSpan.Zero, TimeSpan.Zero);
        for (var beat = 0; await Task.WhenAny(process.Exit, Task.Delay(Beat)) != process.Exit; beat++)
        {
            var passed = _clock.Elapsed - last;
            last += passed;
            (worked, paused) = process.State == RunStatus.Paused ? (worked, paused + passed) : (worked + passed, TimeSpan.Zero);
            if (meter.Read() is { } reading)
            {
                var peak = Math.Max(reading.Bytes, Usage?.PeakMemoryBytes ?? run.PeakMemoryBytes);
                Usage = new(Math.Round(reading.Cores * 100), run.CpuSeconds + reading.CpuSeconds, reading.Bytes, peak);
            }

            Enforce(worked, paused, weighsResults: beat % 8 == 0);
            if (last >= _deadline)
            {
                process.Kill();
            }
        }

        return await process.Exit;
    }

    private void Enforce(TimeSpan worked, TimeSpan paused, bool weighsResults)
    {
        if (Usage?.MemoryBytes > options.MemoryLimit)
        {
            End(OutOfMemory, TimeSpan.Zero);
        }
        else if (weighsResults && ResultFiles.All(_folder.Results).Sum(file => file.Bytes) > options.ResultsLimit)
        {
            var limit = StudioOptions.InMegabytes(options.ResultsLimit);
            End(new(RunStatus.Failed, $"The results grew past the limit of {limit}. Record less often."), TimeSpan.Zero);
        }
        else if (worked > options.TimeLimit && !IsEnding)
        {
            var reason = $"The run reached the time limit of {options.TimeLimit.TotalSeconds:N0} s.";
            End(new(RunStatus.Stopped, reason), options.TimeLimit < TimeToSave ? options.TimeLimit : TimeToSave);
        }
        else if (paused > LongestPause && !IsEnding)
        {
            Stop("The run was paused for an hour, and has made room for others.");
        }
    }

    private RunOutcome Judge(MarsExit exit) => exit switch
    {
        { Code: 0 } => new(RunStatus.Complete),
        _ when _imposed is not null => _imposed,
        { IsOutOfMemory: true } => OutOfMemory,
        { Code: 1 or 2, Error: { } error } => new(RunStatus.Failed, error),
        _ => new(RunStatus.Interrupted, $"The run's process was ended from outside, or crashed (exit code {exit.Code})."),
    };
}
