using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using ModelDsl.Spreading;

namespace ModelDsl;

/// <summary>The workers that a <see cref="WorkerGroup"/> is to have.</summary>
public sealed record WorkerGroupOptions
{
    public int Count { get; init; } = 2;

    /// <summary>For each worker. By default, local workers divide the cores and remote ones use all of theirs.</summary>
    public int? Threads { get; init; }

    /// <summary>The <c>ADDRESS:PORT</c> at which to wait for <c>mars worker</c>, in place of starting local workers.</summary>
    public string? Listen { get; init; }

    /// <summary>The folder that <c>mars certificates</c> has made; <see cref="Listen"/> needs it.</summary>
    public string? Certificates { get; init; }

    /// <summary>The <c>mars</c> program, or its <c>mars.dll</c>, of the same version as this library.</summary>
    public string Tool { get; init; } = "mars";

    /// <summary>Hears on another thread what <c>mars</c> has to say, such as that a worker has joined.</summary>
    public Action<string>? OnMessage { get; init; }
}

/// <summary>
/// Worker processes for the simulations that name it in <see cref="SimulationOptions.Workers"/>. They take one at a time: when
/// the next starts, the agents of the one before are gone. The installed <c>mars</c> runs them, and they end with this process.
/// </summary>
public sealed class WorkerGroup : IDisposable
{
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(10);

    private readonly Process _relay;
    private readonly RelayWire _wire;
    private string _lastWords = "";
    private bool _isDisposed;

    private WorkerGroup(Process relay, Action<string>? onMessage)
    {
        _relay = relay;
        _wire = new RelayWire(relay.StandardOutput.BaseStream, relay.StandardInput.BaseStream, Explain);
        relay.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is { Length: > 0 } message)
            {
                _lastWords = message;
                onMessage?.Invoke(message);
            }
        };
        relay.BeginErrorReadLine();
    }

    /// <summary>That of <c>mars relay</c>, whose children the local workers are.</summary>
    internal int ProcessId => _relay.Id;

    /// <summary>Returns when all workers have joined, which takes some seconds.</summary>
    /// <exception cref="SimulationException">The tool is missing or of another version, or the workers do not come.</exception>
    public static WorkerGroup Start(WorkerGroupOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new WorkerGroupOptions();
        var group = new WorkerGroup(Launch(options), options.OnMessage);
        try
        {
            using (cancellation.Register(group._relay.StandardInput.Close))
            {
                group._wire.AwaitAnswer();
            }

            cancellation.ThrowIfCancellationRequested();
            return group;
        }
        catch
        {
            group.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw;
        }
    }

    /// <summary>Ends the workers, and with them the agents that they hold.</summary>
    public void Dispose()
    {
        if (_isDisposed)
        {
            return;
        }

        _isDisposed = true;
        _wire.Dispose();
        if (!_relay.WaitForExit(Farewell))
        {
            _relay.Kill();
        }

        _relay.Dispose();
    }

    internal IExchange Begin(Simulation simulation)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        return _wire.Begin(simulation);
    }

    private static Process Launch(WorkerGroupOptions options)
    {
        static string[] Option(string name, object? value) =>
            value is null ? [] : [$"{name}={Convert.ToString(value, CultureInfo.InvariantCulture)}"];
        string[] command =
        [
            .. options.Tool.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? ["dotnet"] : Array.Empty<string>(),
            options.Tool, "relay", .. Option("--library", HostedRun.Version), .. Option("--workers", options.Count),
            .. Option("--threads", options.Threads), .. Option("--listen", options.Listen),
            .. Option("--certificates", options.Certificates),
        ];
        var start = new ProcessStartInfo(command[0], command[1..]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception fault)
        {
            throw new SimulationException(
                $"Workers need the tool mars, and '{options.Tool}' cannot be started. Install it with "
                + "'dotnet tool install --global ModelDsl.Tool', or give its path as Tool.",
                fault);
        }
    }

    private SimulationException Explain()
    {
        // Only the wait without a limit also waits for the last line.
        if (!_isDisposed && _relay.WaitForExit(Farewell))
        {
            _relay.WaitForExit();
        }

        const string Prefix = "error: ";
        return new SimulationException(!_isDisposed && _lastWords.StartsWith(Prefix, StringComparison.Ordinal)
            ? _lastWords[Prefix.Length..]
            : "The workers have ended, and their agents with them.");
    }
}
