using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;

namespace ModelDsl.Cluster.Trust;

/// <summary>
/// Waits for a manager to listen, and tries the certificates with it. Orleans would retry in silence whatever was wrong.
/// </summary>
internal static class Doorbell
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    public static async Task RingAsync(IPEndPoint manager, ClusterCertificate certificate, CancellationToken cancellation)
    {
        using var socket = await ConnectAsync(manager, cancellation);
        await using var tls = new SslStream(new NetworkStream(socket));
        var isForeign = false;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = ClusterCertificate.HostName,
            ClientCertificates = [certificate.Own],
            CertificateChainPolicy = certificate.NewChainPolicy(),
            RemoteCertificateValidationCallback = (_, shown, _, _) => !(isForeign = !certificate.Accepts(shown)),
        };
        try
        {
            await tls.AuthenticateAsClientAsync(options, cancellation);
        }
        catch (Exception fault) when (fault is AuthenticationException or IOException)
        {
            throw new ClusterException(
                isForeign
                    ? $"The manager at {manager} has a foreign certificate, and is refused. "
                        + "Give both sides a copy of the same --certificates folder."
                    : $"What listens at {manager} is not a manager of mars, or has refused this worker's certificate.",
                fault);
        }
    }

    private static async Task<Socket> ConnectAsync(IPEndPoint manager, CancellationToken cancellation)
    {
        while (true)
        {
            var socket = new Socket(manager.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                await socket.ConnectAsync(manager, cancellation);
                return socket;
            }
            catch (Exception fault) when (fault is SocketException or OperationCanceledException)
            {
                socket.Dispose();
                await Task.Delay(Pause, cancellation);
            }
        }
    }
}
