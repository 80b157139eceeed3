using System.CommandLine;
using System.Globalization;

namespace ModelDsl.Cli.Commands;

/// <summary>A subcommand. Its options are all read as text, so that a wrong value gets a message of our own.</summary>
internal abstract class MarsCommand(string name, string description) : Command(name, description)
{
    public abstract ExitCode Execute(ParseResult parsed, Surroundings surroundings);

    public static long? WholeNumber(ParseResult parsed, Option<string> option, long least, long most) =>
        parsed.GetValue(option) is not { } text ? null
        : long.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw new UsageException(least == long.MinValue
                ? $"{option.Name} takes a whole number, not '{text}'."
                : FormattableString.Invariant($"{option.Name} takes a whole number from {least:N0} to {most:N0}, not '{text}'."));

    /// <summary>Reads an option made by <see cref="AddChoice"/>.</summary>
    protected static string Choice(ParseResult parsed, Option<string> option)
    {
        var choices = option.HelpName!.Split('|');
        var text = parsed.GetValue(option) ?? choices[0];
        return Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)) ?? throw new UsageException(
            $"{option.Name} takes {string.Join(", ", choices[..^1])} or {choices[^1]}, not '{text}'."
            + Suggestion.For(text, choices));
    }

    protected static string? DataFolder(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is not { } folder ? null
        : Directory.Exists(folder) ? folder
        : throw new DataException(folder, File.Exists(folder) ? "--data takes a folder." : "The data folder does not exist.");

    protected Argument<string> AddPath(string name = "PATH", string description = "A .mars file, or a folder of them.")
    {
        var argument = new Argument<string>(name) { Description = description };
        Add(argument);
        return argument;
    }

    protected Option<string> AddOption(string name, string value, string description) =>
        Added(new Option<string>(name) { HelpName = value, Description = description });

    /// <summary>The first choice is the default.</summary>
    protected Option<string> AddChoice(string name, string[] choices, string description) =>
        AddOption(name, string.Join('|', choices), $"{description} Default: {choices[0]}.");

    protected Option<bool> AddFlag(string name, string description) =>
        Added(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    protected Option<bool> AddJson() => AddFlag("--json", "Print one JSON document; all else goes to standard error.");

    protected T Added<T>(T option)
        where T : Option
    {
        Add(option);
        return option;
    }
}
