using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Runtime.InteropServices;
using ModelDsl.Cluster.Trust;

namespace ModelDsl.Cli.Cluster;

/// <summary>
/// A worker process on this machine. It gets the certificate through its standard input, where no other user can see it,
/// and ends when that closes, which it does however this process ends.
/// </summary>
internal sealed class LocalWorker : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Process _process;
    private readonly Task<string> _errors;

    public LocalWorker(IPEndPoint manager, ClusterCertificate certificate, int threads)
    {
        var start = Mars(
            ["worker", "--local", "--join", manager.ToString(), "--threads", threads.ToString(CultureInfo.InvariantCulture)]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // Otherwise a worker that is killed leaves the runtime's debugging pipes in the temporary folder.
        start.Environment.TryAdd("DOTNET_EnableDiagnostics", "0");

        // Each would take the machine's free memory for its own, and let outgrown arrays and old batches pile up in it.
        start.Environment.TryAdd("DOTNET_GCConserveMemory", "7");
        _process = Process.Start(start)!;
        Id = _process.Id;

        // What a model's C# prints is printed by the manager's run as well.
        _ = _process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        _errors = LastLineAsync(_process.StandardError);
        Exited = _process.WaitForExitAsync();
        try
        {
            _process.StandardInput.WriteLine(certificate.ToLine());
        }
        catch (IOException)
        {
            // It has ended already, which the pool finds out.
        }
    }

    public int Id { get; }

    public Task Exited { get; }

    /// <summary>The last thing that it wrote to standard error. Only once it has exited.</summary>
    public string LastWords => _errors.Result;

    public void Kill()
    {
        lock (_gate)
        {
            if (!Exited.IsCompleted)
            {
                _process.Kill();
            }
        }
    }

    public void Dispose()
    {
        Kill();
        Task.WaitAll(Exited, _errors);
        lock (_gate)
        {
            _process.Dispose();
        }
    }

    private static ProcessStartInfo Mars(string[] arguments)
    {
        var library = typeof(LocalWorker).Assembly.Location;
        if (Environment.ProcessPath is { } self
            && Path.GetFileNameWithoutExtension(self) == Path.GetFileNameWithoutExtension(library))
        {
            return new ProcessStartInfo(self, arguments);
        }

        // The runtime lies in shared/Microsoft.NETCore.App/VERSION, under the folder of its host.
        var root = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));
        var host = Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        return new ProcessStartInfo(host, [library, .. arguments]);
    }

    private static async Task<string> LastLineAsync(StreamReader reader)
    {
        var last = "";
        while (await reader.ReadLineAsync() is { } line)
        {
            last = line.Length > 0 && line[0] != ' ' ? line : last;
        }

        return last;
    }
}
