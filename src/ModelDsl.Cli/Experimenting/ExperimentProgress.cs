using System.Diagnostics;
using ModelDsl.Cli.Terminals;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Experimenting;

/// <summary>Shows how far an experiment has come: as a bar on a terminal, and elsewhere as a line now and then.</summary>
internal sealed class ExperimentProgress : IDisposable
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(10);

    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private readonly RunQueue _queue;
    private readonly ProgressBar _bar;
    private readonly Timer? _lines;

    public ExperimentProgress(Terminal terminal, RunQueue queue)
    {
        _queue = queue;
        _bar = new ProgressBar(terminal, Read);
        _lines = terminal.DrawsProgress ? null : new Timer(_ => terminal.Tell(Line()), null, LineInterval, LineInterval);
    }

    private long Ended => _queue.Recalled + _queue.Made;

    // The fraction waits for the first new run, so that the runs which are only read back do not count towards the pace.
    public (string Text, double? Done) Read() => (
        FormattableString.Invariant($"{Ended:N0} of {_queue.Planned:N0} runs"),
        _queue.Made == 0 ? null : (double)Ended / _queue.Planned);

    public void Dispose()
    {
        _lines?.Dispose();
        _bar.Dispose();
    }

    private string Line()
    {
        var seconds = Math.Ceiling(_watch.Elapsed.TotalSeconds * (_queue.Planned - Ended) / _queue.Made);
        var left = seconds < 120 ? FormattableString.Invariant($"{seconds} s")
            : FormattableString.Invariant($"{seconds / 60:N0} min");
        return Read().Text + (double.IsFinite(seconds) ? $", about {left} left" : "");
    }
}
