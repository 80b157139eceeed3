using System.Net;

namespace ModelDsl.Cli.Cluster;

/// <summary>The workers that a command asks for.</summary>
/// <param name="Threads">For each worker. Null leaves it to the cores that there are.</param>
/// <param name="Listen">Null for local workers.</param>
internal sealed record WorkerSettings(int Count, int? Threads = null, IPEndPoint? Listen = null, string? Certificates = null)
{
    public static TimeSpan DefaultPatience => TimeSpan.FromMinutes(5);

    /// <summary>How long the workers may take to join.</summary>
    public TimeSpan Patience { get; init; } = DefaultPatience;

    /// <summary>Null without workers.</summary>
    public static WorkerSettings? Of(int? workers, int? threads, string? listen, string? certificates) =>
        (workers, listen, certificates) switch
        {
            (null, null, null) => null,
            (null, _, _) => throw new UsageException($"{(listen is null ? "--certificates" : "--listen")} needs --workers N."),
            (_, not null, null) => throw Addresses.NeedsCertificates("--listen"),
            (_, null, not null) => throw new UsageException("--certificates needs --listen; local workers need none."),
            _ => new(workers.Value, threads, listen is null ? null : Addresses.Parse("--listen", listen), certificates),
        };
}
