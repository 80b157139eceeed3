namespace ModelDsl.Cluster.Tests.Support;

internal sealed class NamespaceFactAttribute : FactAttribute
{
    public NamespaceFactAttribute() => Skip = Namespaces.Obstacle();
}

/// <summary>Two network namespaces with a cable between them, and no way to any other network.</summary>
internal sealed class Namespaces : IDisposable
{
    public const string NearAddress = "192.0.2.1";
    public const string FarAddress = "192.0.2.2";

    private readonly string _near = NewName();
    private readonly string _far = NewName();

    public string[] Near => ["ip", "netns", "exec", _near];

    public string[] Far => ["ip", "netns", "exec", _far];

    /// <summary>Null if namespaces can be made here.</summary>
    public static string? Obstacle()
    {
        if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess)
        {
            return "Making network namespaces needs root on Linux.";
        }

        var name = NewName();
        var (code, error) = Processes.Execute("sh", "-c", $"ip netns add {name} && ip netns delete {name}");
        return code == 0 ? null : $"iproute2 cannot make a network namespace here: {error}";
    }

    public void Connect()
    {
        Ip($"netns add {_near}");
        Ip($"netns add {_far}");
        Ip($"-n {_near} link add cable type veth peer name cable netns {_far}");
        foreach (var (name, address) in new[] { (_near, NearAddress), (_far, FarAddress) })
        {
            Ip($"-n {name} address add {address}/24 dev cable");
            Ip($"-n {name} link set cable up");
            Ip($"-n {name} link set lo up");
        }
    }

    public void Cut() => Ip($"-n {_far} link set cable down");

    public void Dispose() => Array.ForEach([_near, _far], name => Processes.Execute("ip", "netns", "delete", name));

    private static string NewName() => $"mars-test-{Guid.NewGuid():N}";

    private static void Ip(string arguments) => Assert.Equal((0, ""), Processes.Execute("ip", arguments.Split(' ')));
}
