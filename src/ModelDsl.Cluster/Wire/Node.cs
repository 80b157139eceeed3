using System.Net;
using System.Net.Security;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ModelDsl.Cluster.Trust;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.Services;

namespace ModelDsl.Cluster.Wire;

/// <summary>This process's Orleans silo. It reads no configuration, logs nothing and leaves signals alone.</summary>
internal sealed class Node : IDisposable
{
    private readonly IHost _host;
    private readonly Port _port;
    private volatile RunExchange? _run;

    /// <param name="manager">Whose silo holds the list of members.</param>
    /// <param name="addRole">Adds the manager's or the worker's grain.</param>
    public Node(Port port, IPEndPoint manager, ClusterCertificate certificate, Action<IServiceCollection> addRole)
    {
        _port = port;
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.UseOrleans(silo => silo
            .UseDevelopmentClustering(manager)
            .UseTls(certificate.Own, tls => Secure(tls, certificate))
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = "mars")
            .Configure<EndpointOptions>(options =>
            {
                (options.AdvertisedIPAddress, options.SiloPort) = (port.EndPoint.Address, port.EndPoint.Port);
                (options.SiloListeningEndpoint, options.GatewayPort) = (port.EndPoint, 0);
            })

            // The lookout judges who is lost. These limits only clear away a silo that died while it was joining.
            .Configure<ClusterMembershipOptions>(options => options.NumMissedProbesLimit = 8)
            .Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = 2 * Lookout.Patience)
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromHours(1))
            .AddGrainService<PeerGrain>());
        var manners = new Manners(this);
        addRole(builder.Services
            .AddSingleton(this).AddSingleton(typeof(Caller<>))
            .AddSingleton<IHostLifetime>(manners).AddSingleton<IFatalErrorHandler>(manners));
        _host = builder.Build();
        Address = _host.Services.GetRequiredService<Silo>().SiloAddress;
    }

    /// <summary>Called when a certificate is refused.</summary>
    public Action? OnStranger { get; init; }

    /// <summary>Called when the silo cannot go on, mostly because the cluster has declared it dead.</summary>
    public Action? OnFatalError { get; init; }

    public SiloAddress Address { get; }

    public IClusterMembershipService Membership => _host.Services.GetRequiredService<IClusterMembershipService>();

    public RunExchange? Run
    {
        get => _run;
        set => _run = value;
    }

    /// <summary>Null for any run but the current one, so that what is late from an earlier run is dropped.</summary>
    public RunExchange? RunOf(int id) => Run is { } run && run.Id == id ? run : null;

    public T Call<T>(SiloAddress silo)
        where T : IGrainService => _host.Services.GetRequiredService<Caller<T>>().At(silo);

    public async Task StartAsync(CancellationToken cancellation)
    {
        _port.HandOver();
        try
        {
            await _host.StartAsync(cancellation).WaitAsync(cancellation);
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new ClusterException(
                $"The cluster cannot be started at {_port.EndPoint}. {fault.GetBaseException().Message}", fault);
        }
        finally
        {
            _port.Dispose();
        }
    }

    /// <summary>Tells the other silos, so that those who join later do not wait for this one.</summary>
    public void Leave() => Task.WaitAny([_host.StopAsync()], Lookout.Patience);

    /// <summary>Does not wait: a silo takes seconds to stop, and holds nothing that would be lost.</summary>
    public void Dispose()
    {
        _port.Dispose();
        Task.Run(async () =>
        {
            using (_host)
            {
                await _host.StopAsync(new CancellationToken(canceled: true));
            }
        }).Ignore();
    }

    private void Secure(TlsOptions tls, ClusterCertificate certificate)
    {
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.HandshakeTimeout = 2 * Lookout.Patience;
        tls.OnAuthenticateAsServer = (_, options) =>
        {
            var server = (SslServerAuthenticationOptions)options.SslServerAuthenticationOptions;
            server.CertificateChainPolicy = certificate.NewChainPolicy();
        };
        tls.OnAuthenticateAsClient = (_, options) =>
        {
            var client = (SslClientAuthenticationOptions)options.SslClientAuthenticationOptions;
            (client.TargetHost, client.CertificateChainPolicy) = (ClusterCertificate.HostName, certificate.NewChainPolicy());
        };
        tls.RemoteCertificateValidation = (shown, _, _) =>
        {
            var isAccepted = certificate.Accepts(shown);
            if (!isAccepted)
            {
                OnStranger?.Invoke();
            }

            return isAccepted;
        };
    }

    /// <summary>Replaces the defaults, which take Ctrl-C for themselves and crash the process with a stack trace.</summary>
    private sealed class Manners(Node node) : IHostLifetime, IFatalErrorHandler
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender, string? context, Exception? exception) => node.OnFatalError?.Invoke();
    }
}
