using ModelDsl.Spreading;

namespace ModelDsl.Cluster.Wire;

/// <summary>One process's end of one run. Batches go straight to each peer, so an exchange takes one trip.</summary>
internal sealed class RunExchange(int id, SiloAddress[] ranks, Node node) : IInterruptibleExchange
{
    // Larger arrays would go to the large object heap, and only full collections free that.
    private const int PieceBytes = 64 << 10;

    // Few enough that a ping is never far behind in the connection's queue.
    private const int PiecesUnderWay = 32;

    private readonly IPeerGrain[] _peers = Array.ConvertAll(ranks, node.Call<IPeerGrain>);
    private readonly TaskCompletionSource<Exception> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Interruptions _interruptions = new();
    private long _begun;

    public int Id => id;

    public SiloAddress[] Ranks => ranks;

    public int Rank { get; } = Array.IndexOf(ranks, node.Address);

    public int Size => ranks.Length;

    public long Begun => Volatile.Read(ref _begun);

    public bool HasFailed => _failure.Task.IsCompleted;

    public Inbox Inbox { get; } = new(ranks.Length);

    public CancellationToken Interruption => _interruptions.Token;

    public byte[][] Exchange(byte[][] outgoing, CancellationToken interruption)
    {
        var exchange = Begun;
        using var heeding = interruption.Register(
            () => Array.ForEach(_peers[1..], worker => Interrupt(worker, exchange).Ignore()));
        return Exchange(outgoing);
    }

    public byte[][] Exchange(byte[][] outgoing)
    {
        var exchange = Interlocked.Increment(ref _begun) - 1;

        // The manager comes last, as the workers have more to do with what they get.
        for (var rank = Size - 1; rank >= 0 && !HasFailed; rank--)
        {
            if (rank != Rank)
            {
                Send(_peers[rank], new Piece(id, exchange, Rank, outgoing[rank].Length, 0, outgoing[rank])).Ignore();
            }
        }

        var incoming = Inbox.Take();
        incoming[Rank] = outgoing[Rank];
        _interruptions.CountExchange();
        return incoming;
    }

    public void Receive(Piece piece) => Inbox.Add(piece);

    public void HearInterruption(long exchange) => _interruptions.Hear(exchange);

    /// <summary>Ends the run for this process: whatever waits, now or later, throws this. Only the first fault counts.</summary>
    public bool Fail(Exception fault)
    {
        var isFirst = _failure.TrySetResult(fault);
        Inbox.Fail(_failure.Task.Result);

        // A worker that is stuck in a loop of this run would never take up the next.
        _interruptions.Hear(long.MaxValue);
        return isFirst;
    }

    /// <summary>Waits for a call to another process, but not past the failure of the run.</summary>
    public void Await(Task call, CancellationToken cancellation = default)
    {
        Task.WaitAny([call, _failure.Task], cancellation);
        if (call.Exception?.InnerException is OrleansException or TimeoutException)
        {
            // The peer is probably gone, and the lookout is about to say which.
            _failure.Task.Wait(2 * Lookout.Patience, cancellation);
        }

        if (!call.IsCompletedSuccessfully)
        {
            throw HasFailed
                ? _failure.Task.Result
                : new ClusterException(call.Exception!.GetBaseException().Message, call.Exception);
        }
    }

    public T Await<T>(Task<T> call)
    {
        Await((Task)call);
        return call.Result;
    }

    // A silo that is stopping throws at once, and this turns that into a failed task.
    private async Task Interrupt(IPeerGrain worker, long exchange) => await worker.Interrupt(id, exchange);

    // If this fails, the receiver's lookout finds that a batch is missing.
    private Task Send(IPeerGrain peer, Piece batch) => batch.Length <= PieceBytes ? peer.Post(batch) : SendInPieces(peer, batch);

    private async Task SendInPieces(IPeerGrain peer, Piece batch)
    {
        var underWay = new Queue<Task>();
        for (int offset = 0, count; offset < batch.Length && !HasFailed; offset += count)
        {
            if (underWay.Count == PiecesUnderWay)
            {
                await underWay.Dequeue();
            }

            count = Math.Min(PieceBytes, batch.Length - offset);
            underWay.Enqueue(peer.Deliver(batch with { Offset = offset, Bytes = batch.Bytes.Slice(offset, count) }));
        }

        await Task.WhenAll(underWay);
    }
}
