using System.Collections.Concurrent;

namespace ModelDsl.Experiments;

/// <summary>Hands runs to whichever runner is free, and gives back their outcomes in the order of the requests.</summary>
internal sealed class RunQueue : IDisposable
{
    // How far the others may get ahead of a slow run. This bounds the outcomes that wait in memory.
    private const int LeadPerRunner = 256;
    private const int MostFailuresKept = 100;

    private readonly BlockingCollection<(RunRequest Run, TaskCompletionSource<RunOutcome> Outcome)> _waiting = [];
    private readonly List<FailedRun> _failures = [];
    private readonly CancellationTokenSource _stop;
    private readonly List<LargeStack> _lanes;
    private readonly IRunStore? _store;
    private readonly int _threads;
    private long _requested;
    private long _made;

    public RunQueue(IEnumerable<IRunner> runners, int threads, IRunStore? store, CancellationToken cancellation)
    {
        (_threads, _store, _stop) = (threads, store, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        _lanes = [.. runners.Select(runner => LargeStack.Start(() => Serve(runner)))];
    }

    /// <summary>How many runs the study expects in all, as far as it knows.</summary>
    public long Planned { get; set; }

    /// <summary>The runs that were taken from the store.</summary>
    public long Recalled { get; private set; }

    /// <summary>The runs that have ended since this queue was made.</summary>
    public long Made => Interlocked.Read(ref _made);

    public long Delivered { get; private set; }

    public long Failed { get; private set; }

    public IReadOnlyList<FailedRun> Failures => _failures;

    /// <param name="count">The number of runs. A few share the threads that many would have one each of.</param>
    /// <exception cref="OperationCanceledException">Interrupted. The runs that had ended are in the store.</exception>
    public void Run(IEnumerable<RunRequest> runs, long count, Action<RunRequest, RunOutcome> take)
    {
        var threads = (int)Math.Max(1, _threads / Math.Clamp(count, 1, _lanes.Count));
        var begun = new Queue<(RunRequest Run, Task<RunOutcome> Outcome)>();
        foreach (var wanted in runs)
        {
            var number = ++_requested;
            var run = wanted with { Number = number, Threads = threads, SpoolPath = _store?.SpoolPath(number) };
            begun.Enqueue((run, Begin(run)));
            while (begun.Count > LeadPerRunner * _lanes.Count || (begun.Count > 0 && begun.Peek().Outcome.IsCompleted))
            {
                Deliver(begun.Dequeue(), take);
            }
        }

        while (begun.Count > 0)
        {
            Deliver(begun.Dequeue(), take);
        }
    }

    public void Dispose()
    {
        if (!_waiting.IsAddingCompleted)
        {
            _stop.Cancel();
            _waiting.CompleteAdding();
            _lanes.ForEach(lane => lane.Join());
            _stop.Dispose();
        }
    }

    private Task<RunOutcome> Begin(RunRequest run)
    {
        if (_store?.Recall(run.Number) is { } stored)
        {
            Recalled++;
            return Task.FromResult(stored);
        }

        var outcome = new TaskCompletionSource<RunOutcome>();
        _waiting.Add((run, outcome));
        return outcome.Task;
    }

    private void Deliver((RunRequest Run, Task<RunOutcome> Outcome) begun, Action<RunRequest, RunOutcome> take)
    {
        var outcome = begun.Outcome.GetAwaiter().GetResult();
        _store?.Append(begun.Run, outcome);
        Delivered++;
        if (outcome.Error is { } error && ++Failed <= MostFailuresKept)
        {
            _failures.Add(new(begun.Run, error));
        }

        take(begun.Run, outcome);
    }

    private void Serve(IRunner runner)
    {
        foreach (var (run, promise) in _waiting.GetConsumingEnumerable())
        {
            if (_stop.IsCancellationRequested)
            {
                promise.SetCanceled(_stop.Token);
                continue;
            }

            try
            {
                var outcome = runner.Run(run, _stop.Token);
                _store?.Keep(run.Number, outcome);
                Interlocked.Increment(ref _made);
                promise.SetResult(outcome);
            }
            catch (Exception fault)
            {
                promise.SetException(fault);
            }
        }
    }
}
