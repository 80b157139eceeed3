namespace ModelDsl.Spreading;

/// <summary>How the processes of one run talk. Rank 0 is the manager; the others are the workers.</summary>
internal interface IExchange
{
    int Rank { get; }

    /// <summary>The number of workers plus one.</summary>
    int Size { get; }

    /// <summary>
    /// Sends one batch, perhaps empty, to each rank and waits for one from each; a rank's own comes back as it is. All ranks
    /// call this equally often. The outgoing arrays are not touched again, so they can be handed on without a copy.
    /// </summary>
    /// <exception cref="PeerLostException">Another process has died, frozen or been cut off.</exception>
    byte[][] Exchange(byte[][] outgoing);
}

internal sealed class PeerLostException(string message) : Exception(message);
