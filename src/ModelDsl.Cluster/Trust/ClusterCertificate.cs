using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace ModelDsl.Cluster.Trust;

/// <summary>The one certificate that all processes of a cluster show, and the only one that they accept.</summary>
internal sealed class ClusterCertificate
{
    public const string CertificateFile = "cluster.crt";
    public const string KeyFile = "cluster.key";
    public const string HostName = "mars-cluster";

    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly string _certificatePem;
    private readonly string _keyPem;

    private ClusterCertificate(string certificatePem, string keyPem)
    {
        (_certificatePem, _keyPem) = (certificatePem, keyPem);
        Own = X509Certificate2.CreateFromPem(certificatePem, keyPem);
        if (OperatingSystem.IsWindows())
        {
            // Windows' TLS cannot use a key that was read from PEM.
            Own = X509CertificateLoader.LoadPkcs12(Own.Export(X509ContentType.Pkcs12), password: null);
        }
    }

    public X509Certificate2 Own { get; }

    public DateTime Expiry => Own.NotAfter.ToUniversalTime();

    public static ClusterCertificate Create(TimeSpan lifetime)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={HostName}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension([new Oid(ServerAuthentication), new Oid(ClientAuthentication)], critical: false));

        // Another machine's clock may be behind.
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow + lifetime);
        return new ClusterCertificate(certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }

    /// <summary>Reads what <see cref="ToLine"/> gave.</summary>
    public static ClusterCertificate FromLine(string line) => new(line, line);

    public static ClusterCertificate Load(string folder)
    {
        var (certificatePath, keyPath) = (Path.Combine(folder, CertificateFile), Path.Combine(folder, KeyFile));
        if (Array.Find([certificatePath, keyPath], path => !File.Exists(path)) is { } missing)
        {
            throw new DataException(
                missing, "The file does not exist. 'mars certificates DIR' makes it; copy that one folder to every machine.");
        }

        if (!OperatingSystem.IsWindows()
            && (File.GetUnixFileMode(keyPath) & (UnixFileMode.GroupRead | UnixFileMode.OtherRead)) != 0)
        {
            throw new DataException(
                keyPath, "Other users can read this key, and so run code on the workers. Use 'chmod 600' on it.");
        }

        try
        {
            var loaded = new ClusterCertificate(File.ReadAllText(certificatePath), File.ReadAllText(keyPath));
            return loaded.Expiry > DateTime.UtcNow ? loaded : throw new DataException(
                certificatePath,
                FormattableString.Invariant($"It expired on {loaded.Expiry:yyyy-MM-dd}. Make another with 'mars certificates'."));
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException)
        {
            throw new DataException(
                folder, $"{CertificateFile} and {KeyFile} are damaged, or do not belong together.", inner: fault);
        }
    }

    /// <summary>The certificate and its secret key, for a pipe to another process.</summary>
    public string ToLine() => $"{_certificatePem} {_keyPem}".ReplaceLineEndings(" ");

    public void Save(string folder)
    {
        var (certificatePath, keyPath) = (Path.Combine(folder, CertificateFile), Path.Combine(folder, KeyFile));
        if (Array.Find([certificatePath, keyPath], Path.Exists) is { } existing)
        {
            throw new DataException(existing, "The file exists already, and a cluster may depend on it. Name another folder.");
        }

        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
        }
        else
        {
            Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
            options.UnixCreateMode = OwnerOnly;
        }

        foreach (var (path, text) in new[] { (keyPath, _keyPem), (certificatePath, _certificatePem) })
        {
            using var file = new FileStream(path, options);
            file.Write(Encoding.ASCII.GetBytes(text + "\n"));
        }
    }

    public bool Accepts(X509Certificate? other) =>
        other is not null && other.GetRawCertData().AsSpan().SequenceEqual(Own.RawData);

    /// <summary>Keeps TLS from reading the machine's authorities, and fetching what a stranger's certificate names.</summary>
    public X509ChainPolicy NewChainPolicy() => new()
    {
        TrustMode = X509ChainTrustMode.CustomRootTrust,
        CustomTrustStore = { Own },
        DisableCertificateDownloads = true,
        RevocationMode = X509RevocationMode.NoCheck,
    };
}
