using Orleans.Concurrency;
using Orleans.Services;

namespace ModelDsl.Cluster.Wire;

// These are grain services: each silo has its own, addressed by the silo. Unlike an ordinary grain, one is never created again
// elsewhere when its process dies, and calling it needs no directory that the dead process might have held a part of.

/// <summary>What every process offers the others.</summary>
internal interface IPeerGrain : IGrainService
{
    /// <summary>For a batch of one piece, where an answer would double the cost.</summary>
    [OneWay]
    Task Post(Piece piece);

    Task Deliver(Piece piece);

    /// <summary>The manager has been interrupted while it waits in this exchange.</summary>
    [OneWay]
    Task Interrupt(int run, long exchange);

    /// <summary>The number of exchanges that this process has begun in a run.</summary>
    Task<long> Ping(int run);
}

internal interface IManagerGrain : IGrainService
{
    /// <summary>Null if the worker is taken on, or else why not.</summary>
    Task<string?> Join(SiloAddress worker, string build, int processId);

    Task ReportLost(int run, SiloAddress reporter, SiloAddress lost);

    Task ReportFault(int run, SiloAddress reporter, string message);

    /// <summary>The files behind a path as the model writes it. Null unless the manager's own run has used that path.</summary>
    Task<FileList?> ListFiles(int run, string path);

    Task<Immutable<byte[]>> ReadFile(int run, string name, long offset);
}

internal interface IWorkerGrain : IGrainService
{
    /// <summary>Ends any earlier run, and takes the batches of this one from now on.</summary>
    Task Prepare(int run, SiloAddress[] ranks, Immutable<byte[]> order);

    /// <summary>All workers are prepared.</summary>
    Task Begin(int run);

    Task Abort(int run, string cause);

    /// <param name="cause">Null if the work is done.</param>
    Task Dismiss(string? cause);
}

/// <summary>A part of one batch.</summary>
/// <param name="Length">That of the whole batch.</param>
[GenerateSerializer, Immutable]
internal sealed record Piece(int Run, long Exchange, int Sender, int Length, int Offset, ReadOnlyMemory<byte> Bytes);

/// <param name="Name">The file or folder itself. Names are full paths on the manager.</param>
[GenerateSerializer, Immutable]
internal sealed record FileList(string Name, ListedFile[] Files);

[GenerateSerializer, Immutable]
internal sealed record ListedFile(string Name, string Hash);
