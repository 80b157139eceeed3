using System.CommandLine;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Commands;

internal sealed class RunCommand : SimulatingCommand
{
    private const int MostFaultsShown = 10;

    private readonly Option<bool> _fullDetail;
    private readonly Option<string> _out;
    private readonly Option<string> _format;
    private readonly Option<bool> _overwrite;
    private readonly Option<bool> _json;

    public RunCommand()
        : base("run", "Run a model and print its statistics.", defaultReplications: "1")
    {
        _fullDetail = AddFlag("--full-detail", "Turn merging off, so that every agent is simulated on its own.");
        _out = AddOption("--out", "DIR", "Write the records and statistics to this folder. Without it no file is written.");
        _format = AddChoice("--format", ["csv", "parquet"], "The format of the records under --out.");
        _overwrite = AddFlag("--overwrite", "Replace an earlier run under --out.");
        _json = AddJson();
    }

    public override ExitCode Execute(ParseResult parsed, Surroundings surroundings)
    {
        var (terminal, printsJson) = (surroundings.Terminal, parsed.GetValue(_json));
        var (path, format) = (parsed.GetValue(_out), Choice(parsed, _format));
        if (path is null && (parsed.GetValue(_overwrite) || parsed.GetValue(_format) is not null))
        {
            throw new UsageException($"{(parsed.GetValue(_overwrite) ? _overwrite.Name : _format.Name)} needs --out DIR.");
        }

        var plan = Plan(parsed, surroundings);
        var count = plan.Replications ?? 1;
        var progress = new RunProgress(count);
        using var folder = path is null ? null : OpenFolder(path, format, parsed.GetValue(_overwrite), plan);
        var set = new ReplicationSet(plan.Create, plan.Options with { FullDetail = parsed.GetValue(_fullDetail) }, count)
        {
            Replication = new() { Listeners = folder is null ? [progress] : [progress, folder], HashesState = printsJson },

            // Runs would share whatever the user's C# keeps in static fields.
            MayRunSideBySide = !plan.Model.HasCSharp,
        };

        using var interruption = new Interruption(surroundings);
        IReadOnlyList<RunResult> runs;
        using (new ProgressBar(terminal, progress))
        {
            runs = set.Run(interruption.Token);
        }

        folder?.Close(runs);
        if (runs is [{ Fault: SettingsException } refused])
        {
            throw refused.Fault;
        }

        var report = new RunReport(plan.Model.Info, plan.Scenario, runs, count);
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

    private static ResultFolder OpenFolder(string path, string format, bool overwrite, RunPlan plan)
    {
        plan.Rehearse();
        var options = new OutputOptions { Format = Enum.Parse<OutputFormat>(format, ignoreCase: true), Overwrite = overwrite };
        return new ResultFolder(path, options, plan.Options.Seed, plan.Replications ?? 1);
    }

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
