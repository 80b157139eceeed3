using System.CommandLine;
using ModelDsl.Cli.Cluster;

namespace ModelDsl.Cli.Commands;

/// <summary>The options that spread a run over processes.</summary>
internal sealed class WorkerOptions
{
    private const int MostWorkers = 1024;

    private readonly Option<string> _workers = new("--workers")
    {
        HelpName = "N",
        Description = "Spread the run over this many processes; results do not depend on it. --threads then counts for each.",
    };

    private readonly Option<string> _listen = new("--listen")
    {
        HelpName = "ADDRESS:PORT",
        Description = "Wait there for workers on other machines, in place of starting local ones.",
    };

    private readonly Option<string> _certificates = new("--certificates")
    {
        HelpName = "DIR",
        Description = "The folder that 'mars certificates' has made; --listen needs it.",
    };

    public WorkerOptions(Command command) => Array.ForEach<Option>([_workers, _listen, _certificates], command.Add);

    /// <summary>Null without workers. Refuses a model that cannot be spread, and starts nothing.</summary>
    public WorkerSettings? Read(ParseResult parsed, RunPlan plan)
    {
        var settings = WorkerSettings.Of(
            (int?)MarsCommand.WholeNumber(parsed, _workers, 1, MostWorkers),
            parsed.GetValue<string>("--threads") is null ? null : plan.Options.Threads,
            parsed.GetValue(_listen),
            parsed.GetValue(_certificates));
        if (settings is not null)
        {
            plan.Create(plan.Options).RequireSpreadable();
        }

        return settings;
    }
}
