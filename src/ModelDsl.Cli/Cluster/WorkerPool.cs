using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;
using ModelDsl.Cluster;
using ModelDsl.Cluster.Files;
using ModelDsl.Cluster.Trust;
using ModelDsl.CompilerServices;
using ModelDsl.Spreading;

namespace ModelDsl.Cli.Cluster;

/// <summary>The workers of one command, local or remote. They take one simulation at a time, of any model.</summary>
internal sealed class WorkerPool : IDisposable
{
    private const int MostStarts = 2;

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private readonly WorkerSettings _settings;
    private readonly Terminal _terminal;
    private readonly ClusterCertificate _certificate;
    private readonly Manager _manager;
    private readonly ConcurrentDictionary<int, LocalWorker> _locals = [];

    private WorkerPool(WorkerSettings settings, Terminal terminal)
    {
        (_settings, _terminal) = (settings, terminal);
        _certificate = settings.Certificates is { } folder
            ? ClusterCertificate.Load(folder)
            : ClusterCertificate.Create(TimeSpan.FromDays(365));
        var listen = settings.Listen ?? new IPEndPoint(IPAddress.Loopback, 0);
        _manager = new Manager(listen, _certificate, RunOrder.Build, settings.Count)
        {
            OnJoined = Welcome,
            OnLost = member => _locals.GetValueOrDefault(member.ProcessId)?.Kill(),
            OnWarning = warning => terminal.Tell($"warning: {warning}"),
        };
    }

    public IReadOnlyList<Member> Members => _manager.Members;

    private bool IsLocal => _settings.Listen is null;

    private string Patience => FormattableString.Invariant($"{_settings.Patience.TotalSeconds} s");

    /// <summary>Returns when all workers have joined.</summary>
    public static WorkerPool Start(WorkerSettings settings, Terminal terminal, CancellationToken cancellation)
    {
        var pool = new WorkerPool(settings, terminal);
        try
        {
            pool.Gather(cancellation);
            return pool;
        }
        catch
        {
            pool.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Makes a simulation that has not started the manager of a run on the workers. Lost local workers are replaced first; of
    /// remote ones, those that are there take part. The caller ends the run with <see cref="Simulation.EndSpread"/>.
    /// </summary>
    public void Spread(Simulation simulation, RunPlan plan, CancellationToken cancellation)
    {
        simulation.RequireSpreadable();
        Replenish(cancellation);
        var files = new FileOffer();
        simulation.Engine.RedirectsPaths = IsLocal ? null : path => DataParts.Offer(files, path, simulation.Engine.Locate(path));
        var order = RunOrder.For(plan, simulation.Engine.Options, _settings.Threads);
        simulation.Spread(_manager.BeginRun(order.ToBytes(), files, cancellation));
    }

    /// <summary>Gives every worker a job other than a share of one run, and a wire to report on.</summary>
    public IExchange Assign(RunPlan plan, byte[] job, CancellationToken cancellation)
    {
        Replenish(cancellation);
        var (files, engine) = (new FileOffer(), plan.Create(plan.Options).Engine);
        engine.Info.DataPaths.ToList().ForEach(path => DataParts.Offer(files, path, engine.Locate(path)));
        var order = RunOrder.For(plan, plan.Options, _settings.Threads) with { Job = job };
        return _manager.BeginRun(order.ToBytes(), files, cancellation);
    }

    /// <summary>Starts a run whose manager is a host program.</summary>
    public IInterruptibleExchange Host(HostedRun run, FileOffer files, CancellationToken cancellation)
    {
        Replenish(cancellation);
        return _manager.BeginRun(RunOrder.For(run, _settings.Threads).ToBytes(), files, cancellation);
    }

    public void Dispose()
    {
        _manager.Dispose();
        Parallel.ForEach(_locals.Values, worker => worker.Dispose());
    }

    private void Gather(CancellationToken cancellation)
    {
        if (IsLocal)
        {
            StartLocals();
        }
        else
        {
            _terminal.Tell(Invitation(_settings.Count));
        }

        _manager.Start(cancellation);
        AwaitMembers(_settings.Count, cancellation);
    }

    private void Replenish(CancellationToken cancellation)
    {
        if (IsLocal)
        {
            AwaitMembers(_settings.Count, cancellation);
        }
        else if (Members.Count == 0)
        {
            _terminal.Tell("No worker is left. " + Invitation(1));
            AwaitMembers(1, cancellation);
        }
    }

    private string Invitation(int count) =>
        $"Waiting up to {Patience} for {Display.Counted(count, "worker")}. On each machine, run:\n"
        + $"  mars worker --join {_manager.EndPoint} --certificates DIR";

    /// <summary>Starts the workers that are missing, and gives the last words of those that they replace.</summary>
    private List<string> StartLocals()
    {
        var ended = _locals.Values.Where(worker => worker.Exited.IsCompleted).ToList();
        foreach (var worker in ended)
        {
            Members.Where(member => member.ProcessId == worker.Id).ToList().ForEach(Mourn);
            _locals.TryRemove(worker.Id, out _);
            worker.Dispose();
        }

        var threads = _settings.Threads ?? Math.Clamp(Environment.ProcessorCount / _settings.Count, 1, Engine.MaxThreads);
        while (_locals.Count < _settings.Count)
        {
            var worker = new LocalWorker(_manager.EndPoint, _certificate, threads);
            _locals[worker.Id] = worker;
        }

        return ended.ConvertAll(worker => worker.LastWords);
    }

    private void Mourn(Member member) => _manager.Expel(member, "has ended");

    private void Welcome(Member member)
    {
        if (_locals.TryGetValue(member.ProcessId, out var local))
        {
            local.Exited.ContinueWith(_ => Mourn(member), TaskScheduler.Default);
        }
        else
        {
            _terminal.Tell($"{member} has joined.");
        }
    }

    private void AwaitMembers(int count, CancellationToken cancellation)
    {
        var lastWords = new List<string>();
        for (var watch = Stopwatch.StartNew(); ; Thread.Sleep(Glance))
        {
            cancellation.ThrowIfCancellationRequested();
            lastWords.AddRange(IsLocal ? StartLocals() : []);
            if (Members.Count >= count)
            {
                return;
            }

            if (lastWords.Count > MostStarts * count)
            {
                throw new ClusterException($"The workers keep ending before they have joined. The last said: {lastWords[^1]}");
            }

            if (watch.Elapsed > _settings.Patience)
            {
                var share = FormattableString.Invariant($"{Members.Count} of {Display.Counted(count, "worker")}");
                throw new ClusterException($"After {Patience}, {share} had joined.");
            }
        }
    }
}
