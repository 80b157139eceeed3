using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using ModelDsl.Cli.Commands;
using ModelDsl.Cli.Loading;
using ModelDsl.Cli.Terminals;
using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Cli.Watching;

/// <summary>The options of <c>run</c> that log it and slow it down.</summary>
internal sealed partial class WatchOptions
{
    private const int UsualLimit = 10;

    private readonly Option<string> _log = new("--log")
    {
        HelpName = "FILE",
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Show each instant's events and changes, or write them to FILE (as JSON if it ends in .jsonl).",
    };

    private readonly Option<string> _limit = new("--log-limit")
    {
        HelpName = "N|all",
        Description = "The most lines of one sort and type that the log gives an instant. Default: 10.",
    };

    private readonly Option<string> _realTime = new("--real-time")
    {
        HelpName = "FACTOR",
        Description = "Run FACTOR times as fast as real time; or say how long one unit of time lasts, as in \"0.5 s\".",
    };

    private readonly Option<string> _stepDuration = new("--step-duration")
    {
        HelpName = "TIME",
        Description = "Spend this long on each instant in which something happens, as in \"200 ms\".",
    };

    public WatchOptions(Command command) => Array.ForEach([_log, _limit, _realTime, _stepDuration], command.Add);

    public IWallClock Clock { get; init; } = new WallClock();

    /// <summary>Null if the run is neither logged nor paced.</summary>
    /// <param name="isSpread">Whether the state is in other processes.</param>
    public RunWatch? Read(ParseResult parsed, RunPlan plan, Terminal terminal, bool printsJson, bool isSpread)
    {
        var (log, pace) = (ReadLog(parsed), ReadPace(parsed.GetValue(_realTime), parsed.GetValue(_stepDuration), plan.Model));
        if (log is null && pace is null)
        {
            return null;
        }

        var name = log is not null ? _log.Name : pace!.Value.PerUnit > 0 ? _realTime.Name : _stepDuration.Name;
        if (plan.Replications > 1)
        {
            throw new UsageException($"{name} follows one run. Leave out --replications, and choose the run with --seed.");
        }

        if (isSpread)
        {
            throw new UsageException($"{name} follows a run in one process. Leave out --workers; the run stays the same.");
        }

        var pacer = pace is null ? null : new Pacer(pace.Value, Clock, warning => terminal.Tell($"warning: {warning}"));
        return new RunWatch(log, pacer, terminal, printsJson);
    }

    private static double? Positive(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value is >= 1e-12 and <= 1e15
            ? value
            : null;

    private static double? Seconds(string text) => Duration().Match(text) is { Success: true } match
        ? Positive(match.Groups[1].Value) * match.Groups[2].Value switch { "ms" => 0.001, "s" => 1, "min" => 60, _ => 3600 }
        : null;

    /// <summary>Null unless the model's clock counts a time.</summary>
    private static double? SecondsInUnit(LoadedModel model) =>
        model.Checked.Compilation.Model.Time.Unit is var unit && unit.Dimension == Dimension.Time ? unit.ToSi(1) : null;

    [GeneratedRegex(@"^(.+?)(ms|s|min|h)\s*$")]
    private static partial Regex Duration();

    private LogRequest? ReadLog(ParseResult parsed)
    {
        var (file, limit) = (parsed.GetValue(_log), parsed.GetValue(_limit));
        if (parsed.GetResult(_log) is null)
        {
            return limit is null ? null : throw new UsageException($"{_limit.Name} needs {_log.Name}.");
        }

        if (file is not null)
        {
            LogFile.Check(file);
        }

        return new LogRequest(file, limit switch
        {
            null => UsualLimit,
            "all" => int.MaxValue,
            _ when int.TryParse(limit, CultureInfo.InvariantCulture, out var most) && most > 0 => most,
            _ => throw new UsageException($"{_limit.Name} takes a whole number from 1, or 'all', not '{limit}'."),
        });
    }

    private Pace? ReadPace(string? realTime, string? stepDuration, LoadedModel model) => (realTime, stepDuration) switch
    {
        (null, null) => null,
        (null, { } step) => new Pace(0, Seconds(step) ?? throw new UsageException(
            $"{_stepDuration.Name} takes a time above 0 in ms, s, min or h, as in \"200 ms\", not '{step}'.")),
        ({ } unit, null) when Seconds(unit) is { } seconds => new Pace(seconds, 0),
        ({ } text, null) when Positive(text) is { } factor => new Pace(SecondsInUnit(model) / factor ?? throw new UsageException(
            $"The clock of {model.Info.Name} has no unit of time, so {_realTime.Name} needs to know how long one unit lasts, "
            + $"as in {_realTime.Name} \"0.5 s\"."), 0),
        ({ } text, null) => throw new UsageException(
            $"{_realTime.Name} takes a factor above 0, as in 60, or what one unit of time lasts, as in \"0.5 s\", not '{text}'."),
        _ => throw new UsageException($"Give either {_realTime.Name} or {_stepDuration.Name}, not both."),
    };
}
