using System.CommandLine;
using ModelDsl.Cli.Commands;
using ModelDsl.Cluster.Trust;

namespace ModelDsl.Cli.Cluster;

internal sealed class CertificatesCommand : MarsCommand
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(2 * 365);

    private readonly Argument<string> _folder;

    public CertificatesCommand()
        : base("certificates", "Make the certificate and key by which the machines of a cluster know each other.") =>
        _folder = AddPath("DIR", "The folder to write them to.");

    public override ExitCode Execute(ParseResult parsed, Surroundings surroundings)
    {
        var folder = parsed.GetValue(_folder) is { Length: > 0 } named ? named : throw new UsageException("DIR cannot be empty.");
        var certificate = ClusterCertificate.Create(Lifetime);
        certificate.Save(folder);
        surroundings.Terminal.Print(
            $"Made {ClusterCertificate.CertificateFile} and {ClusterCertificate.KeyFile} in {folder}, "
            + FormattableString.Invariant($"valid until {certificate.Expiry:yyyy-MM-dd}.\n")
            + "Copy the folder to every machine of the cluster, and keep it secret: whoever has it can run code on the workers.");
        return ExitCode.Done;
    }
}
