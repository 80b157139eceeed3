using System.Net;
using Microsoft.Extensions.DependencyInjection;
using ModelDsl.Cluster.Files;
using ModelDsl.Cluster.Trust;
using ModelDsl.Cluster.Wire;
using ModelDsl.Spreading;
using Orleans.Concurrency;

namespace ModelDsl.Cluster;

/// <summary>A worker that has joined. Numbers count up from 1 and are not used again.</summary>
internal sealed record Member(int Number, IPEndPoint EndPoint, int ProcessId)
{
    public override string ToString() =>
        FormattableString.Invariant($"Worker {Number} (process {ProcessId} at {EndPoint.Address})");
}

/// <summary>Takes on workers, starts one run after another on them, and decides which of them are lost.</summary>
/// <param name="listen">With port 0 for any free one.</param>
/// <param name="build">Workers must have the same.</param>
/// <param name="places">The most workers to take on.</param>
internal sealed class Manager(IPEndPoint listen, ClusterCertificate certificate, string build, int places) : IDisposable
{
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(3);

    private readonly Port _port = new(listen);
    private readonly Lock _gate = new();
    private readonly OrderedDictionary<SiloAddress, Member> _members = [];
    private readonly TaskCompletionSource<Node> _started = new();
    private Lookout? _lookout;
    private FileOffer _files = new();
    private int _joined;
    private int _runs;
    private int _strangers;

    public IPEndPoint EndPoint => _port.EndPoint;

    public Action<Member>? OnJoined { get; init; }

    public Action<Member>? OnLost { get; init; }

    public Action<string>? OnWarning { get; init; }

    public IReadOnlyList<Member> Members => Locked(() => _members.Values.ToList());

    private Node Node => _started.Task.Result;

    public void Start(CancellationToken cancellation)
    {
        var node = new Node(_port, EndPoint, certificate, services => services.AddSingleton(this).AddGrainService<ManagerGrain>())
        {
            OnStranger = WarnOfStranger,
            OnFatalError = () => Node.Run?.Fail(new ClusterException("The workers have lost touch with the manager.")),
        };
        _started.SetResult(node);
        node.StartAsync(cancellation).GetAwaiter().GetResult();
        _lookout = new Lookout(node, () => Locked(() => _members.Keys.ToList()), Expel);
    }

    /// <summary>Starts a run on the workers that there are now, and ends any earlier one.</summary>
    /// <param name="order">Tells the workers what to run.</param>
    /// <exception cref="PeerLostException">A worker is lost before the run has begun.</exception>
    public IInterruptibleExchange BeginRun(byte[] order, FileOffer files, CancellationToken cancellation)
    {
        RunExchange run;
        lock (_gate)
        {
            if (_members.Count == 0)
            {
                throw new PeerLostException("No worker is left.");
            }

            Node.Run?.Fail(new ClusterException("Another run has begun on these workers."));
            (_files, Node.Run) = (files, run = new RunExchange(++_runs, [Node.Address, .. _members.Keys], Node));
        }

        var workers = Array.ConvertAll(run.Ranks[1..], Node.Call<IWorkerGrain>);
        run.Await(Task.WhenAll(workers.Select(worker => worker.Prepare(run.Id, run.Ranks, order.AsImmutable()))), cancellation);
        run.Await(Task.WhenAll(workers.Select(worker => worker.Begin(run.Id))), cancellation);
        return run;
    }

    /// <summary>For a worker whose process is known to have ended, which spares the wait for the lookout.</summary>
    public void Expel(Member member, string verdict)
    {
        if (Locked(() => _members.FirstOrDefault(pair => pair.Value == member).Key) is { } worker)
        {
            Expel(worker, verdict);
        }
    }

    public string? Admit(SiloAddress worker, string itsBuild, int processId)
    {
        if (itsBuild != build)
        {
            OnWarning?.Invoke($"A worker at {worker.Endpoint.Address} is refused, as it has another build of mars.");
            return $"The manager has mars {build}, and this worker {itsBuild}. Install the same build on every machine.";
        }

        Member member;
        lock (_gate)
        {
            if (_members.Count >= places)
            {
                return "The manager has all the workers that it has asked for.";
            }

            _members[worker] = member = new Member(++_joined, worker.Endpoint, processId);
        }

        OnJoined?.Invoke(member);
        return null;
    }

    /// <summary>Two workers that are cut off from each other both report it. Only the first is heard, so one stays.</summary>
    public void HearOfLoss(int run, SiloAddress reporter, SiloAddress lost)
    {
        lock (_gate)
        {
            if (Node.RunOf(run) is { HasFailed: false } && _members.TryGetValue(reporter, out var member))
            {
                Expel(lost, FormattableString.Invariant($"has ended, frozen or been cut off, as worker {member.Number} finds"));
            }
        }
    }

    public void HearOfFault(int run, SiloAddress reporter, string message)
    {
        lock (_gate)
        {
            if (Node.RunOf(run) is { } failed && _members.TryGetValue(reporter, out var member))
            {
                Abort(failed, new ClusterException($"{member} has failed: {message}"));
            }
        }
    }

    public FileOffer FilesOf(int run) => Locked(() => run == _runs ? _files : new FileOffer());

    public void Dispose()
    {
        _lookout?.Dispose();
        _port.Dispose();
        if (_started.Task.IsCompleted)
        {
            List<Task> farewells;
            lock (_gate)
            {
                farewells = [.. _members.Keys.Select(worker => Node.Call<IWorkerGrain>(worker).Dismiss(cause: null))];
                _members.Clear();
            }

            Task.WaitAny([Task.WhenAll(farewells)], Farewell);
            Node.Dispose();
        }
    }

    private void Expel(SiloAddress worker, string verdict)
    {
        lock (_gate)
        {
            if (!_members.Remove(worker, out var member))
            {
                return;
            }

            OnLost?.Invoke(member);
            if (Node.Run is { } run && run.Ranks.Contains(worker))
            {
                Abort(run, new PeerLostException($"{member} {verdict}."));
            }

            Node.Call<IWorkerGrain>(worker).Dismiss("The manager has given this worker up for lost.").Ignore();
            Task.Run(() => Node.Membership.TryKill(worker)).Ignore();
        }
    }

    private void Abort(RunExchange run, Exception fault)
    {
        if (run.Fail(fault))
        {
            Array.ForEach(run.Ranks[1..], worker => Node.Call<IWorkerGrain>(worker).Abort(run.Id, fault.Message).Ignore());
        }
    }

    // Only once, or a stranger could fill the terminal.
    private void WarnOfStranger()
    {
        if (Interlocked.Exchange(ref _strangers, 1) == 0)
        {
            OnWarning?.Invoke("A foreign certificate is refused. Each worker needs a copy of the same --certificates folder.");
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }
}
