using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Runtime.Services;
using Orleans.Services;

namespace ModelDsl.Cluster.Wire;

internal sealed class Caller<T>(IServiceProvider services) : GrainServiceClient<T>(services)
    where T : IGrainService
{
    public T At(SiloAddress silo) => GetGrainService(silo);
}

internal sealed class PeerGrain(GrainId id, Silo silo, ILoggerFactory loggers, Node node)
    : GrainService(id, silo, loggers), IPeerGrain
{
    public Task Post(Piece piece) => Deliver(piece);

    public Task Deliver(Piece piece)
    {
        node.RunOf(piece.Run)?.Receive(piece);
        return Task.CompletedTask;
    }

    public Task Interrupt(int run, long exchange)
    {
        node.RunOf(run)?.HearInterruption(exchange);
        return Task.CompletedTask;
    }

    public Task<long> Ping(int run) => Task.FromResult(node.RunOf(run)?.Begun ?? 0);
}

internal sealed class ManagerGrain(GrainId id, Silo silo, ILoggerFactory loggers, Manager manager)
    : GrainService(id, silo, loggers), IManagerGrain
{
    public Task<string?> Join(SiloAddress worker, string build, int processId) =>
        Task.Run(() => manager.Admit(worker, build, processId));

    public Task ReportLost(int run, SiloAddress reporter, SiloAddress lost) =>
        Task.Run(() => manager.HearOfLoss(run, reporter, lost));

    public Task ReportFault(int run, SiloAddress reporter, string message) =>
        Task.Run(() => manager.HearOfFault(run, reporter, message));

    public Task<FileList?> ListFiles(int run, string path) => FromDisk(() => manager.FilesOf(run).List(path));

    public Task<Immutable<byte[]>> ReadFile(int run, string name, long offset) =>
        FromDisk(() => manager.FilesOf(run).Read(name, offset).AsImmutable());

    // Orleans carries only the framework's own exceptions to the caller.
    private static Task<T> FromDisk<T>(Func<T> read) => Task.Run(() =>
    {
        try
        {
            return read();
        }
        catch (SimulationException fault)
        {
            throw new IOException(fault.Message);
        }
    });
}

internal sealed class WorkerGrain(GrainId id, Silo silo, ILoggerFactory loggers, Worker worker)
    : GrainService(id, silo, loggers), IWorkerGrain
{
    public Task Prepare(int run, SiloAddress[] ranks, Immutable<byte[]> order) =>
        Done(() => worker.Prepare(run, ranks, order.Value));

    public Task Begin(int run) => Done(() => worker.Begin(run));

    public Task Abort(int run, string cause) => Done(() => worker.Abort(run, cause));

    public Task Dismiss(string? cause) => Done(() => worker.End(cause));

    private static Task Done(Action work)
    {
        work();
        return Task.CompletedTask;
    }
}
