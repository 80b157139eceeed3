using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>When one process would have come to a fault.</summary>
/// <param name="Stretch">How often divided code has begun or ended before.</param>
internal readonly record struct FaultOrder(long Stretch, long Id);

/// <summary>Exchanges batches with the other processes. Each batch says first whether its sender is still going on.</summary>
internal sealed class Peers(IExchange exchange, Formats formats)
{
    private enum Status
    {
        GoesOn,
        Ended,
        Failed,
    }

    public int Rank => exchange.Rank;

    public int Size => exchange.Size;

    public long BytesSent { get; private set; }

    /// <summary>Once one process has ended or failed, all have, and nothing more is exchanged.</summary>
    public bool IsClosed { get; private set; }

    public StateWriter NewBatch() => NewBatch(Status.GoesOn);

    public StateWriter[] NewBatches() => [.. Enumerable.Range(0, Size).Select(_ => NewBatch())];

    /// <summary>Sends the same to everyone, and gives the batches of the other workers in order.</summary>
    public List<(int Rank, StateReader Reader)> Broadcast(StateWriter batch) => FromOtherWorkers(Exchange(ToEveryone(batch)));

    public List<(int Rank, StateReader Reader)> Scatter(StateWriter[] batches) =>
        FromOtherWorkers(Exchange(Array.ConvertAll(batches, batch => batch.Take())));

    /// <summary>The values that all processes give, in the order of their ranks.</summary>
    public long[] Pool(IEnumerable<long> values)
    {
        var batch = NewBatch();
        batch.WriteAll(values);
        return [.. Exchange(ToEveryone(batch)).SelectMany(reader => reader.ReadAll<long>())];
    }

    /// <summary>Gives the manager's batch. The workers' own are ignored.</summary>
    public StateReader Hear(StateWriter batch) => Exchange(ToEveryone(batch))[0];

    public List<(int Rank, StateReader Reader)> SendToManager(StateWriter batch)
    {
        var batches = ToEveryone(NewBatch());
        batches[0] = batch.Take();
        return FromOtherWorkers(Exchange(batches));
    }

    /// <param name="fault">Why, if this process has failed.</param>
    /// <param name="order">Of several faults, the manager reports the one with the lowest.</param>
    public void Close(Exception? fault = null, FaultOrder order = default)
    {
        if (IsClosed)
        {
            return;
        }

        var batch = NewBatch(fault is null ? Status.Ended : Status.Failed);
        batch.WriteAll([order.Stretch, order.Id]);
        WriteFault(batch, fault);
        IsClosed = true;
        exchange.Exchange(ToEveryone(batch));
    }

    private static SimulationException ReadFault(StateReader reader)
    {
        var (message, file) = (reader.Read<string>(), reader.Read<string?>());
        return file is null
            ? new SimulationException(message)
            : new RunException(
                file, reader.Read<int>(), reader.Read<int>(), message,
                reader.Read<bool>() ? new OperationCanceledException() : null);
    }

    // A rule's fault stays one, so that a host catches the same as in one process.
    private void WriteFault(StateWriter batch, Exception? fault)
    {
        var rule = fault as RunException;
        batch.Write(rule?.Cause ?? (fault is SimulationException ? fault.Message : $"Worker {Rank} has failed: {fault}"));
        batch.Write(rule?.File);
        if (rule is not null)
        {
            batch.Write(rule.Line);
            batch.Write(rule.Column);
            batch.Write(rule.InnerException is OperationCanceledException);
        }
    }

    private StateWriter NewBatch(Status status)
    {
        var batch = new StateWriter(formats);
        batch.Write((int)status);
        return batch;
    }

    private byte[][] ToEveryone(StateWriter batch) => [.. Enumerable.Repeat(batch.Take(), Size)];

    private List<(int Rank, StateReader Reader)> FromOtherWorkers(StateReader[] readers) =>
        [.. readers.Index().Where(from => from.Index != 0 && from.Index != Rank)];

    private StateReader[] Exchange(byte[][] batches)
    {
        if (IsClosed)
        {
            throw new SimulationException("The run's workers have ended, and their agents with them.");
        }

        BytesSent += batches.Where((_, rank) => rank != Rank).Sum(batch => (long)batch.Length);
        IsClosed = true;
        var readers = Array.ConvertAll(exchange.Exchange(batches), batch => new StateReader(formats, batch));
        var stopped = readers.Where(reader => reader.Read<int>() != (int)Status.GoesOn).ToList();
        if (stopped.Count > 0)
        {
            var faults = stopped.Select(reader => (Order: reader.ReadAll<long>(), Fault: ReadFault(reader)));
            throw Rank == 0
                ? faults.MinBy(found => (found.Order[0], found.Order[1])).Fault
                : new OperationCanceledException();
        }

        IsClosed = false;
        return readers;
    }
}
