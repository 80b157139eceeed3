using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace ModelDsl.Cli.Cluster;

internal static class Addresses
{
    /// <summary>Reads <c>10.0.0.1:7000</c>, <c>[::1]:7000</c> or <c>name:7000</c>.</summary>
    public static IPEndPoint Parse(string option, string text)
    {
        var colon = text.LastIndexOf(':');
        if (colon <= 0 || !ushort.TryParse(text[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            || port == 0 || (text[..colon].Contains(':') && text[0] != '['))
        {
            throw new UsageException($"{option} takes an address and a port, as in 192.168.1.10:7000, not '{text}'.");
        }

        var address = IPAddress.TryParse(text[..colon], out var literal) ? literal : LookUp(option, text[..colon]);
        return address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
            ? throw new UsageException($"{option} takes the address by which the other machines reach this one, not '{text}'.")
            : new IPEndPoint(address, port);
    }

    public static UsageException NeedsCertificates(string option) => new(
        $"{option} needs --certificates DIR, since a worker runs the code that it is sent. "
        + "Make the folder once with 'mars certificates DIR', and copy it to every machine.");

    private static IPAddress LookUp(string option, string name)
    {
        try
        {
            // The manager and its workers must come to the same address, whatever order they are told them in.
            return Dns.GetHostAddresses(name)
                .OrderBy(address => address.AddressFamily).ThenBy(address => address.ToString()).First();
        }
        catch (Exception fault) when (fault is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new UsageException($"{option}: no machine is known as '{name}'.");
        }
    }
}
