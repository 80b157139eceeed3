using System.CommandLine;
using System.Runtime.CompilerServices;
using ModelDsl.Cli.Checkpoints;
using ModelDsl.Cli.Cluster;
using ModelDsl.Cli.Control;
using ModelDsl.Cli.Profiling;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;
using ModelDsl.Cli.Watching;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Commands;

internal sealed class RunCommand : SimulatingCommand
{
    private const int MostFaultsShown = 10;

    private readonly Option<bool> _fullDetail;
    private readonly Option<string> _out;
    private readonly Option<string> _format;
    private readonly Option<bool> _overwrite;
    private readonly Option<string> _every;
    private readonly Option<string> _resume;
    private readonly WorkerOptions _workers;
    private readonly WatchOptions _watching;
    private readonly Option<bool> _profile;
    private readonly Option<bool> _json;

    public RunCommand()
        : base("run", "Run a model and print its statistics.", defaultReplications: "1")
    {
        _fullDetail = AddFlag("--full-detail", "Turn merging off, so that every agent is simulated on its own.");
        _out = AddOption("--out", "DIR", "Write the records and statistics to this folder. Without it no file is written.");
        _format = AddChoice("--format", ["csv", "parquet"], "The format of the records under --out.");
        _overwrite = AddFlag("--overwrite", "Replace an earlier run under --out.");
        _every = AddOption("--checkpoint-every", "TIME", "Save the run's state under --out this often, and at its end.");
        _resume = AddOption(
            "--resume", "DIR", "Go on from this folder's last checkpoint, or from one file, with its settings as defaults.");
        _workers = new WorkerOptions(this, "Spread the run over");
        _watching = new WatchOptions(this);
        _profile = AddFlag("--profile", "Also print the time, activations and memory of each rule. Runs on one thread.");
        _json = AddJson();
    }

    public override ExitCode Execute(ParseResult parsed, Surroundings surroundings)
    {
        var (terminal, printsJson) = (surroundings.Terminal, parsed.GetValue(_json));
        var (path, format) = (parsed.GetValue(_out), parsed.GetValue(_format) is null ? null : Choice(parsed, _format));
        Option[] needOut = [_overwrite, _format, _every];
        if (path is null && Array.Find(needOut, option => parsed.GetResult(option) is { Implicit: false }) is { } lone)
        {
            throw new UsageException($"{lone.Name} needs --out DIR.");
        }

        var profile = parsed.GetValue(_profile) ? new RunProfile() : null;
        var plan = Plan(parsed, surroundings, profiles: profile is not null);
        using var interruption = new Interruption(surroundings);
        plan = plan with
        {
            Options = plan.Options with { FullDetail = parsed.GetValue(_fullDetail), Interruption = interruption.Token },
        };
        var every = parsed.GetValue(_every) is { } period ? ReadPeriod(period, plan) : (double?)null;
        using var resumption = parsed.GetValue(_resume) is { } source ? new Resumption(source, plan.Options.OnWarning!) : null;
        plan = resumption?.Complete(plan, NamesSeed(parsed)) ?? plan;
        var workers = _workers.Read(parsed, plan);
        if (workers is not null && profile is not null)
        {
            throw new UsageException($"{_profile.Name} measures one process, so it cannot be used with --workers.");
        }

        var watch = _watching.Read(parsed, plan, terminal, printsJson, isSpread: workers is not null);
        if (path is not null && watch?.File is { } log)
        {
            LogFile.CheckBeside(log, path);
        }

        var count = plan.Replications ?? 1;
        var progress = new RunProgress(count);
        surroundings.Remote?.Progress = progress.Read;
        using var folder = path is null
            ? null
            : OpenFolder(path, format, parsed.GetValue(_overwrite), hasLog: watch?.Logs == true, plan, resumption);
        watch?.PathInResults = folder is null ? null : folder.BeginLog;
        using var pool = workers is null ? null : WorkerPool.Start(workers, terminal, interruption.Token);
        var course = new RunCourse(plan, terminal, interruption.Token)
        {
            Folder = folder,
            Resumption = resumption,
            Workers = pool,
            Every = folder is null ? null : every ?? resumption?.Every,
        };
        using var pilot = surroundings.Remote is { } remote ? new Pilot(remote, course, plan) : null;
        var set = new ReplicationSet(plan.Create, plan.Options, count)
        {
            Replication = new()
            {
                Listeners = [.. new IRunListener?[] { watch, pilot, course, progress, profile }.OfType<IRunListener>()],
                HashesState = printsJson,
                Advance = pilot is null ? course.Advance : pilot.Advance,
                Retries = course.Recovers,
            },

            // Runs would share whatever the user's C# keeps in static fields, and the workers take one at a time.
            MayRunSideBySide = !plan.Model.HasCSharp && pool is null,
        };

        IReadOnlyList<RunResult> runs;
        using (watch?.PrintsLog == true ? null : new ProgressBar(terminal, progress))
        {
            runs = [.. set.Run(interruption.Token).Select(course.Explain)];
        }

        folder?.Close(runs);
        if (runs is [{ Fault: SettingsException } refused])
        {
            throw refused.Fault;
        }

        var report = new RunReport(plan.Model.Info, plan.Scenario, runs, count) { Profile = profile };
        if (printsJson)
        {
            terminal.PrintDocument(RunJson.Of(report));
        }
        else
        {
            RunText.Print(report, terminal);
        }

        TellFaults(runs, terminal);
        if (path is not null && runs.Any(run => run.HasStarted))
        {
            terminal.Tell($"The results are in {path}");
        }

        return runs.Count(run => run.IsComplete) == count ? ExitCode.Done
            : interruption.Token.IsCancellationRequested ? ExitCode.Interrupted
            : ExitCode.Failed;
    }

    // Inlining would load the data library into runs that write nothing.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ResultFolder OpenFolder(
        string path, string? format, bool overwrite, bool hasLog, RunPlan plan, Resumption? resumption)
    {
        var options = new OutputOptions
        {
            Format = format is null ? resumption?.Format ?? OutputFormat.Csv : Enum.Parse<OutputFormat>(format, ignoreCase: true),
            Overwrite = overwrite,
            HasLog = hasLog,
        };
        plan.Rehearse();
        var isContinued = resumption?.IsIn(path) ?? false;
        if (isContinued)
        {
            resumption!.RequireSameRun(plan, path, overwrite);
        }

        return new ResultFolder(path, options, plan.Options.Seed, plan.Replications ?? 1)
        {
            IsContinued = isContinued,
            Origin = resumption?.OriginOf(path),
        };
    }

    private double ReadPeriod(string text, RunPlan plan) =>
        !plan.Model.Checked.Compilation.TryEvaluateTime(text, out var period, out var error)
            ? throw new UsageException($"{_every.Name}: {error}")
            : period is > 0 and < double.PositiveInfinity ? period
            : throw new UsageException($"{_every.Name} takes a time above zero, not '{text}'.");

    private static void TellFaults(IReadOnlyList<RunResult> runs, Terminal terminal)
    {
        var failed = runs.Where(run => run.Fault is not null).ToList();
        foreach (var run in failed.Take(MostFaultsShown))
        {
            var seed = runs.Count > 1 ? FormattableString.Invariant($"seed {run.Seed}: ") : "";
            terminal.Tell(seed + Failure.Of(run.Fault!).Message);
        }

        if (failed.Count > MostFaultsShown)
        {
            terminal.Tell($"{Display.Counted(failed.Count - MostFaultsShown, "more replication")} failed; --json lists all.");
        }
    }
}
