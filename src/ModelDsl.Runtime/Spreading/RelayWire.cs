namespace ModelDsl.Spreading;

/// <summary>What a host asks of <c>mars relay</c>.</summary>
internal enum RelayRequest : byte
{
    /// <summary>A <see cref="HostedRun"/> follows. The answer has the number of processes.</summary>
    Begin,

    /// <summary>A data path follows, as the model writes it and as it is on the disk. There is no answer.</summary>
    Offer,

    /// <summary>The batches follow, and come back in the answer.</summary>
    Exchange,

    /// <summary>For the exchange that has not been answered yet. There is no answer.</summary>
    Interrupt,
}

/// <summary>After any but the first comes a message, in place of the answer.</summary>
internal enum RelayAnswer : byte
{
    Done,
    Lost,
    Failed,
}

/// <summary>
/// A host's end of the pipes to <c>mars relay</c>, which has the network. The host is the manager of its runs, and so needs
/// neither Orleans nor a port.
/// </summary>
/// <param name="explain">Says why the relay has ended.</param>
internal sealed class RelayWire(Stream input, Stream output, Func<SimulationException> explain) : IDisposable
{
    private readonly BinaryReader _reader = new(new BufferedStream(input));
    private readonly BinaryWriter _writer = new(new BufferedStream(output));
    private Run? _current;

    public static void WriteArrays(BinaryWriter writer, IReadOnlyList<byte[]> arrays)
    {
        writer.Write(arrays.Count);
        foreach (var array in arrays)
        {
            writer.Write(array.Length);
            writer.Write(array);
        }
    }

    public static byte[][] ReadArrays(BinaryReader reader) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ =>
    {
        var array = new byte[reader.ReadInt32()];
        reader.ReadExactly(array);
        return array;
    })];

    /// <summary>The first answer says that the workers have joined.</summary>
    public void AwaitAnswer() => Guarded(() =>
    {
        var answer = (RelayAnswer)_reader.ReadByte();
        return answer == RelayAnswer.Done ? 0
            : answer == RelayAnswer.Lost ? throw new WorkerLostException(_reader.ReadString())
            : throw new SimulationException(_reader.ReadString());
    });

    public IExchange Begin(Simulation simulation)
    {
        var (run, engine) = (HostedRun.Of(simulation), simulation.Engine);
        _current = null;
        var size = Ask(RelayRequest.Begin, run.Write, reader => reader.ReadInt32(), CancellationToken.None);
        engine.RedirectsPaths = path => Guarded(() =>
        {
            _writer.Write((byte)RelayRequest.Offer);
            _writer.WriteValues([path, Path.GetFullPath(engine.Locate(path))]);
            _writer.Flush();
            return engine.Locate(path);
        });
        return _current = new Run(this, size);
    }

    /// <summary>The relay ends when its input does.</summary>
    public void Dispose()
    {
        foreach (var end in (IDisposable[])[_writer, output, _reader])
        {
            try
            {
                end.Dispose();
            }
            catch (Exception fault) when (IsBroken(fault))
            {
                // It has ended already.
            }
        }
    }

    private static bool IsBroken(Exception fault) => fault is IOException or ObjectDisposedException;

    private T Ask<T>(
        RelayRequest request, Action<BinaryWriter> write, Func<BinaryReader, T> read, CancellationToken interruption) =>
        Guarded(() =>
        {
            _writer.Write((byte)request);
            write(_writer);
            _writer.Flush();
            using var heeding = interruption.Register(Interrupt);
            AwaitAnswer();
            return read(_reader);
        });

    // On any thread, while the host's own only waits for its answer.
    private void Interrupt()
    {
        try
        {
            _writer.Write((byte)RelayRequest.Interrupt);
            _writer.Flush();
        }
        catch (Exception fault) when (IsBroken(fault))
        {
            // The waiting thread finds that out too.
        }
    }

    private T Guarded<T>(Func<T> talk)
    {
        try
        {
            return talk();
        }
        catch (Exception fault) when (IsBroken(fault))
        {
            throw explain();
        }
    }

    private sealed class Run(RelayWire wire, int size) : IInterruptibleExchange
    {
        public int Rank => 0;

        public int Size => size;

        public CancellationToken Interruption => CancellationToken.None;

        public byte[][] Exchange(byte[][] outgoing) => Exchange(outgoing, CancellationToken.None);

        public byte[][] Exchange(byte[][] outgoing, CancellationToken interruption) => wire._current == this
            ? wire.Ask(RelayRequest.Exchange, writer => WriteArrays(writer, outgoing), ReadArrays, interruption)
            : throw new SimulationException("Another simulation has started on these workers, so this one's agents are gone.");
    }
}
