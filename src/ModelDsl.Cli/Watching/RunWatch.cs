using ModelDsl.Cli.Terminals;
using ModelDsl.CompilerServices;
using ModelDsl.Experiments;
using ModelDsl.Watching;

namespace ModelDsl.Cli.Watching;

/// <summary>Where a log goes.</summary>
/// <param name="File">Null for the terminal.</param>
internal sealed record LogRequest(string? File, int Limit);

/// <summary>Logs and paces one run.</summary>
/// <param name="printsJson">Whether standard output is taken.</param>
internal sealed class RunWatch(LogRequest? request, Pacer? pacer, Terminal terminal, bool printsJson) : IRunListener, IRunWatcher
{
    private readonly List<LogFile> _files = [];
    private readonly List<Action<LogEntry>> _writers = [];
    private Engine _engine = null!;
    private RunLog? _log;

    /// <summary>Gives the path of the log among the results, once the run has started.</summary>
    public Func<Simulation, string>? PathInResults { get; set; }

    public string? File => request?.File;

    public bool Logs => request is not null;

    /// <summary>Whether the log goes to the terminal, where a progress bar would get between its lines.</summary>
    public bool PrintsLog => request is { File: null };

    public void Created(Simulation simulation)
    {
        (_engine = simulation.Engine).Watcher = this;
        if (request is null)
        {
            return;
        }

        _log = new RunLog(_engine, request.Limit, entry => _writers.ForEach(write => write(entry)));
        var jsonHeading = LogJson.Heading(simulation, _log.Units);
        if (PathInResults is { } inResults)
        {
            AddWriter(jsonHeading, LogJson.Of, Open(() => inResults(simulation), FileMode.Append));
        }

        var write = request.File is { } path ? Open(() => path, FileMode.Create) : printsJson ? terminal.Tell : terminal.Print;
        if (request.File?.EndsWith(".jsonl", StringComparison.OrdinalIgnoreCase) == true)
        {
            // The file may be the one that the results hold anyway.
            var isWritten = new Lazy<bool>(() =>
                PathInResults is not null && Path.GetFullPath(PathInResults(simulation)) == Path.GetFullPath(request.File));
            AddWriter(jsonHeading, LogJson.Of, lines => (isWritten.Value ? null : write)?.Invoke(lines));
        }
        else
        {
            AddWriter(LogText.Heading(simulation), new LogText(simulation.Info.TimeUnit, request.Limit).Of, write);
        }
    }

    public void Ended(Simulation simulation, RunResult result)
    {
        try
        {
            if (result.Fault is RunException)
            {
                _log?.CutShort();
            }
        }
        finally
        {
            _files.ForEach(file => file.Dispose());
            _files.Clear();
            _writers.Clear();
        }
    }

    public void GoingOn()
    {
        _log?.GoingOn();
        pacer?.Begin(_engine.Clock.UnitsOf(_engine.Clock.Granules));
    }

    public void Approaching(long time) => pacer?.WaitFor(_engine.Clock.UnitsOf(time), _engine.Cancellation);

    public void Running(RowTable table, int row) => _log?.Running(table, row);

    public void Passed()
    {
        _log?.Passed();
        pacer?.CountStep();
    }

    private Action<string> Open(Func<string> path, FileMode mode)
    {
        _files.Add(new LogFile(path, mode));
        return _files[^1].WriteLines;
    }

    private void AddWriter(string heading, Func<LogEntry, string> format, Action<string> write)
    {
        var hasBegun = false;
        _writers.Add(entry =>
        {
            write(hasBegun ? format(entry) : $"{heading}\n{format(entry)}");
            hasBegun = true;
        });
    }
}
