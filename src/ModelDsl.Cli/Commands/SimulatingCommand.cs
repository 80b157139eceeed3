using System.CommandLine;
using ModelDsl.Cli.Loading;
using ModelDsl.CompilerServices;

namespace ModelDsl.Cli.Commands;

/// <summary>What the commands that run a model have in common.</summary>
internal abstract class SimulatingCommand : MarsCommand
{
    private const int MostReplications = 1_000_000;

    private readonly Argument<string> _path;
    private readonly Option<string> _scenario;
    private readonly Option<string> _seed;
    private readonly Option<string> _until;
    private readonly Option<string[]> _set;
    private readonly Option<string> _data;
    private readonly Option<string> _replications;
    private readonly Option<string> _threads;

    protected SimulatingCommand(string name, string description, string defaultReplications)
        : base(name, description)
    {
        _path = AddPath();
        _scenario = AddOption("--scenario", "NAME", "The scenario to run. Default: the model's first.");
        _seed = AddOption("--seed", "N", "The seed of the random numbers. Default: 1.");
        _until = AddOption("--until", "TIME", "When to end, as in \"30 day\". Default: as the scenario says.");
        _set = Added(new Option<string[]>("--set")
        {
            HelpName = "NAME=VALUE",
            Description = "Set a parameter, as in speed=\"4 km/h\". Can be repeated.",
        });
        _data = AddOption("--data", "DIR", "The folder of the data files. Default: that of the model.");
        _replications = AddOption(
            "--replications", "N", $"How many seeds to run, counting up from --seed. Default: {defaultReplications}.");
        _threads = AddOption("--threads", "N", "How many cores to use; results do not depend on it. Default: all.");
    }

    public static string KnownScenario(string name, string model, IReadOnlyList<string> scenarios) => scenarios.Contains(name)
        ? name
        : throw new UsageException(
            $"{model} has no scenario '{name}'.{Suggestion.For(name, scenarios)} It has {string.Join(", ", scenarios)}.");

    protected bool NamesSeed(ParseResult parsed) => parsed.GetValue(_seed) is not null;

    /// <summary>Reads the options, loads the model and prints its warnings.</summary>
    protected RunPlan Plan(ParseResult parsed, Surroundings surroundings, bool profiles = false)
    {
        var replications = (int?)WholeNumber(parsed, _replications, 1, MostReplications);
        var seed = WholeNumber(parsed, _seed, long.MinValue, long.MaxValue) ?? 1;
        if (seed > long.MaxValue - (replications - 1 ?? 0))
        {
            throw new UsageException("--seed is too large to count up from.");
        }

        var threads = (int?)WholeNumber(parsed, _threads, 1, Engine.MaxThreads)
            ?? Math.Min(Environment.ProcessorCount, Engine.MaxThreads);
        var settings = (parsed.GetValue(_set) ?? []).Select(SplitSetting).ToList();
        var model = new ModelLoader { Cache = surroundings.Cache, Profiles = profiles }.LoadPath(parsed.GetValue(_path)!);
        if (model.Warnings.Length > 0)
        {
            surroundings.Terminal.Tell(model.Warnings + "\n");
        }

        var parameters = new Dictionary<string, object>();
        settings.ForEach(setting => parameters[setting[0]] = model.Checked.EvaluateSetting(setting[0], setting[1]));
        var options = new SimulationOptions
        {
            Scenario = parsed.GetValue(_scenario) is { } name ? KnownScenario(name, model.Info.Name, model.Info.Scenarios) : null,
            Seed = seed,
            Until = parsed.GetValue(_until) is { } until ? model.Checked.EvaluateUntil(until) : null,
            Threads = profiles ? 1 : threads,
            DataDirectory = DataFolder(parsed, _data),
            OnWarning = WarnOnce(surroundings),
        };
        return new RunPlan(model, options, parameters, replications);
    }

    public static string[] SplitSetting(string setting) =>
        setting.Split('=', 2) is [var name, var value] && name.Trim().Length > 0
        ? [name.Trim().Normalize(), value]
        : throw new UsageException($"--set takes a name and a value, as in --set count=100, not '{setting}'.");

    // Every replication reads the same data, and so has the same to say about it.
    public static Action<string> WarnOnce(Surroundings surroundings)
    {
        var told = new HashSet<string>();
        return warning =>
        {
            lock (told)
            {
                if (told.Add(warning))
                {
                    surroundings.Terminal.Tell($"warning: {warning}");
                }
            }
        };
    }
}
