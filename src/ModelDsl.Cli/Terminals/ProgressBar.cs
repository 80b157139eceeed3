using System.Diagnostics;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace ModelDsl.Cli.Terminals;

/// <summary>
/// Draws progress on standard error from a thread of its own, if that is a terminal and the work takes a while.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const string EraseBelow = "\e[J";

    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly ManualResetEventSlim _ended = new();
    private readonly Thread? _thread;

    public ProgressBar(Terminal terminal, RunProgress progress)
        : this(terminal, progress.Read)
    {
    }

    /// <param name="progress">Gives a few words, and the fraction that is done if it is known.</param>
    public ProgressBar(Terminal terminal, Func<(string Text, double? Done)> progress)
    {
        if (terminal.DrawsProgress)
        {
            _thread = new Thread(() => DrawAfterDelay(terminal, progress)) { IsBackground = true };
            _thread.Start();
        }
    }

    public void Dispose()
    {
        _ended.Set();
        _thread?.Join();
        _ended.Dispose();
    }

    private void DrawAfterDelay(Terminal terminal, Func<(string, double?)> progress)
    {
        try
        {
            if (!_ended.Wait(Delay))
            {
                Draw(terminal, progress);
            }
        }
        catch (Exception fault)
        {
            // A terminal that has gone or has no room must not cost the run.
            terminal.SetOverlay(null);
            terminal.Tell($"warning: The progress cannot be shown. {fault.Message}");
        }
    }

    private void Draw(Terminal terminal, Func<(string, double?)> progress)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal.Error),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
        });
        var columns = new ProgressColumn[] { new TaskDescriptionColumn(), new ProgressBarColumn(), new TimeLeftColumn() };
        console.Progress().AutoClear(true).AutoRefresh(false).Columns(columns).Start(context =>
        {
            var task = context.AddTask("…", maxValue: 1);

            // Spectre puts the cursor back on the bar and does not erase it.
            terminal.SetOverlay(message => console.Write(new ControlCode(EraseBelow + message + Environment.NewLine)));
            do
            {
                var (text, done) = progress();
                (task.Description, task.IsIndeterminate, task.Value) = (Markup.Escape(text), done is null, done ?? 0);
                context.Refresh();
            }
            while (!_ended.Wait(Interval));
            terminal.SetOverlay(null);
        });
    }

    /// <summary>Extends the pace since the first progress, so that a long setup does not count.</summary>
    private sealed class TimeLeftColumn : ProgressColumn
    {
        private readonly Stopwatch _watch = new();
        private double _first;

        protected override bool NoWrap => true;

        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime)
        {
            if (!_watch.IsRunning && task.Value > 0)
            {
                _watch.Start();
                _first = task.Value;
            }

            var seconds = Math.Ceiling(_watch.Elapsed.TotalSeconds * (1 - task.Value) / (task.Value - _first));
            var left = double.IsFinite(seconds)
                ? FormattableString.Invariant(
                    $"  {Math.Floor(seconds / 3600):0}:{Math.Floor(seconds / 60) % 60:00}:{seconds % 60:00} left")
                : "";
            return new Text(task.IsIndeterminate ? "" : FormattableString.Invariant($"{Math.Floor(task.Value * 100),3}%{left}"));
        }
    }
}
