using System.Net;
using System.Net.Sockets;

namespace ModelDsl.Cluster.Wire;

/// <summary>A port kept for a silo while it starts. Orleans cannot choose a free one, and would share a taken one.</summary>
internal sealed class Port : IDisposable
{
    private readonly Socket _socket;

    /// <param name="wanted">With port 0 for any free one.</param>
    public Port(IPEndPoint wanted)
    {
        _socket = new Socket(wanted.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            _socket.Bind(wanted);
            EndPoint = (IPEndPoint)_socket.LocalEndPoint!;
        }
        catch (SocketException fault)
        {
            _socket.Dispose();
            var cause = fault.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => "another program has that port",
                SocketError.AddressNotAvailable => "that is not an address of this machine",
                _ => fault.Message,
            };
            throw new ClusterException($"Cannot listen at {wanted}: {cause}.", fault);
        }
    }

    public IPEndPoint EndPoint { get; }

    /// <summary>A free port at the address by which this machine reaches another.</summary>
    public static Port Facing(IPEndPoint other)
    {
        // Connecting a datagram socket only looks up the route; nothing is sent.
        using var socket = new Socket(other.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            socket.Connect(other);
        }
        catch (SocketException fault)
        {
            throw new ClusterException($"There is no route to {other}: {fault.Message}.", fault);
        }

        return new Port(new IPEndPoint(((IPEndPoint)socket.LocalEndPoint!).Address, 0));
    }

    /// <summary>Only Linux lets the silo bind a port that is still kept.</summary>
    public void HandOver()
    {
        if (!OperatingSystem.IsLinux())
        {
            Dispose();
        }
    }

    public void Dispose() => _socket.Dispose();
}
