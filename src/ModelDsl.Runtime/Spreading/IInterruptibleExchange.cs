using ModelDsl.CompilerServices;

namespace ModelDsl.Spreading;

/// <summary>An exchange by which a manager that waits can interrupt its workers, one of which may be stuck in a loop.</summary>
internal interface IInterruptibleExchange : IExchange
{
    /// <summary>On a worker, for the code that runs before its next exchange.</summary>
    CancellationToken Interruption { get; }

    /// <summary>The manager's. The workers hear of an interruption, and it lasts until they have made this exchange.</summary>
    byte[][] Exchange(byte[][] outgoing, CancellationToken interruption);
}

/// <summary>Passes the interruption of the manager's engine on to those of the workers.</summary>
internal sealed class HeedingExchange(Engine engine, IInterruptibleExchange wire) : IExchange
{
    public int Rank => wire.Rank;

    public int Size => wire.Size;

    public byte[][] Exchange(byte[][] outgoing)
    {
        if (Rank == 0)
        {
            return wire.Exchange(outgoing, engine.Interruption);
        }

        var incoming = wire.Exchange(outgoing);
        if (wire.Interruption is var interruption && interruption != engine.Interruption)
        {
            // Only the manager decides between which instants a run stops.
            engine.Heed(interruption);
            engine.Cancellation = default;
        }

        return incoming;
    }
}
