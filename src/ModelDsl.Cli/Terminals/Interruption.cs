using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ModelDsl.Cli.Terminals;

/// <summary>While this exists, Ctrl-C or SIGTERM asks the run to stop, and a second one ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    private const string ShowCursor = "\e[?25h";

    // Wrappers such as 'timeout' deliver one signal twice: to the process and to its group.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource _source;
    private readonly PosixSignalRegistration[] _registrations;
    private readonly Terminal _terminal;
    private long _firstSignal;

    public Interruption(Surroundings surroundings)
    {
        _terminal = surroundings.Terminal;
        _source = CancellationTokenSource.CreateLinkedTokenSource(surroundings.Cancellation);
        _registrations = surroundings.HandlesSignals ? [Listen(PosixSignal.SIGINT), Listen(PosixSignal.SIGTERM)] : [];
    }

    public CancellationToken Token => _source.Token;

    // The source is left to the collector, since a handler that has already begun may still cancel it.
    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private PosixSignalRegistration Listen(PosixSignal signal) => PosixSignalRegistration.Create(signal, Handle);

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        var first = Interlocked.CompareExchange(ref _firstSignal, Stopwatch.GetTimestamp(), 0);
        if (first == 0)
        {
            _source.Cancel();
            _terminal.Tell("Stopping. Press Ctrl-C again to end at once.");
        }
        else if (Stopwatch.GetElapsedTime(first) > Echo)
        {
            _terminal.Error.Write(_terminal.DrawsProgress ? ShowCursor + Environment.NewLine : "");
            Environment.Exit((int)ExitCode.Interrupted);
        }
    }
}
