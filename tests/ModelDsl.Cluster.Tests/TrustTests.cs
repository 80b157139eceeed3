using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Runtime.Versioning;
using ModelDsl.Cli;
using ModelDsl.Cli.Cluster;
using ModelDsl.Cli.Terminals;
using ModelDsl.Cluster.Tests.Support;
using ModelDsl.Cluster.Trust;

namespace ModelDsl.Cluster.Tests;

public sealed class TrustTests : IDisposable
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task A_foreign_certificate_is_refused_by_the_worker_and_by_the_manager()
    {
        var (own, foreign) = (ClusterCertificate.Create(Day), ClusterCertificate.Create(Day));
        var warning = new TaskCompletionSource<string>();
        using var manager = new Manager(new IPEndPoint(IPAddress.Loopback, 0), own, "build", places: 1)
        {
            OnWarning = text => warning.TrySetResult(text),
        };
        manager.Start(CancellationToken.None);
        foreign.Save(_folder.Root);

        // A client that does not check the manager leaves the refusal to it.
        Assert.True(await IsGreeted(own));
        Assert.False(await IsGreeted(foreign));
        Assert.False(await IsGreeted(null));
        Assert.Contains("A foreign certificate is refused", await warning.Task.WaitAsync(Processes.Patience));

        using var worker = new MarsProcess(["worker", "--join", $"{manager.EndPoint}", "--certificates", _folder.Root]);
        worker.Expect(1, $"The manager at {manager.EndPoint} has a foreign certificate, and is refused.");
        Assert.Empty(manager.Members);

        // A silo speaks first on a connection that it has accepted.
        async Task<bool> IsGreeted(ClusterCertificate? shown)
        {
            using var client = new TcpClient();
            await client.ConnectAsync(manager.EndPoint);
            await using var tls = new SslStream(client.GetStream(), false, (_, certificate, _, _) => own.Accepts(certificate));
            try
            {
                await tls.AuthenticateAsClientAsync(ClusterCertificate.HostName, shown is null ? null : [shown.Own], false);
                return await tls.ReadAsync(new byte[1]) > 0;
            }
            catch (Exception fault) when (fault is IOException or System.Security.Authentication.AuthenticationException)
            {
                return false;
            }
        }
    }

    [LinuxFact, SupportedOSPlatform("linux")]
    public void The_key_is_private_and_never_overwritten()
    {
        var (folder, key) = (_folder.PathTo("new/keys"), _folder.PathTo("new/keys/cluster.key"));
        Assert.Equal(ExitCode.Done, Mars("certificates", folder).Code);
        var first = File.ReadAllText(key);

        var again = Mars("certificates", folder);

        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(key));
        Assert.Equal((ExitCode.Failed, first), (again.Code, File.ReadAllText(key)));
        Assert.Contains("exists already", again.Error);
        Assert.True(ClusterCertificate.Load(folder).Own.HasPrivateKey);
        File.SetUnixFileMode(key, UnixFileMode.UserRead | UnixFileMode.OtherRead);
        Assert.Contains("chmod 600", Assert.Throws<DataException>(() => ClusterCertificate.Load(folder)).Message);
    }

    [Fact]
    public void Missing_expired_and_mixed_up_certificates_are_refused_with_the_cause()
    {
        ClusterCertificate.Create(-Day / 2).Save(_folder.PathTo("old"));
        ClusterCertificate.Create(Day).Save(_folder.PathTo("mixed"));
        File.Copy(_folder.PathTo("old/cluster.key"), _folder.PathTo("mixed/cluster.key"), overwrite: true);

        Assert.Contains("does not exist", Refusal("none"));
        Assert.Contains("expired", Refusal("old"));
        Assert.Contains("do not belong together", Refusal("mixed"));

        string Refusal(string name) => Assert.Throws<DataException>(() => ClusterCertificate.Load(_folder.PathTo(name))).Message;
    }

    // These are refused while the options are read. The folder of certificates does not exist, so none could get further.
    [Theory]
    [InlineData("worker --join 192.0.2.1:7000", "--join needs --certificates DIR")]
    [InlineData("worker --join 127.0.0.1:7000", "--join needs --certificates DIR")]
    [InlineData("worker --certificates none", "needs --join")]
    [InlineData("worker --join 127.0.0.1 --certificates none", "takes an address and a port")]
    [InlineData("worker --join 127.0.0.1:70000 --certificates none", "takes an address and a port")]
    [InlineData("worker --join ::1 --certificates none", "takes an address and a port")]
    [InlineData("worker --join [::1]:7000 --address 0.0.0.0:7001 --certificates none", "by which the other machines reach")]
    public void A_worker_needs_certificates_and_whole_addresses(string command, string message)
    {
        var (code, error) = Mars(command.Split(' '));

        Assert.Equal(ExitCode.Usage, code);
        Assert.Contains(message, error);
    }

    [Theory]
    [InlineData(2, "192.0.2.1:7000", null, "--listen needs --certificates DIR")]
    [InlineData(null, "127.0.0.1:7000", "none", "--listen needs --workers N")]
    [InlineData(2, null, "none", "--certificates needs --listen")]
    public void A_manager_that_listens_needs_certificates(int? workers, string? listen, string? certificates, string message) =>
        Assert.Contains(
            message, Assert.Throws<UsageException>(() => WorkerSettings.Of(workers, null, listen, certificates)).Message);

    public void Dispose() => _folder.Dispose();

    private static (ExitCode Code, string Error) Mars(params string[] arguments)
    {
        using var error = new StringWriter();
        return (CommandLine.Run(arguments, new Surroundings(new Terminal(TextWriter.Null, error))), error.ToString());
    }
}
