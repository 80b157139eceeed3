using System.CommandLine;
using System.CommandLine.Parsing;

namespace ModelDsl.Cli.Commands;

/// <summary>Picks the one mistake in a command that explains the rest, and words it.</summary>
internal static class UsageErrors
{
    public static void ThrowFirst(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if ((command is MarsCommand ? MistakeIn(parsed, command) : WrongCommand(parsed, command)) is { } mistake)
        {
            throw new UsageException($"{mistake} See 'mars {(command is MarsCommand ? command.Name + " " : "")}--help'.");
        }
    }

    private static string WrongCommand(ParseResult parsed, Command root)
    {
        var commands = root.Subcommands.Where(command => !command.Hidden).Select(command => command.Name).ToList();
        return parsed.UnmatchedTokens switch
        {
            [var word, ..] when word.EndsWith(".mars", StringComparison.Ordinal) =>
                $"A command is missing. Did you mean 'mars run {word}'?",
            [['-', ..] word, ..] =>
                $"There is no option '{word}' before a command.{Suggestion.For(word, ["--help", "--version"])}",
            [var word, ..] => $"There is no command '{word}'.{Suggestion.For(word, commands)}",
            _ => $"Name a command: {string.Join(", ", commands)}.",
        };
    }

    private static string? MistakeIn(ParseResult parsed, Command command)
    {
        var names = command.Options.Where(option => !option.Hidden).Select(option => option.Name).Append("--help").ToList();
        var path = command.Arguments.FirstOrDefault();
        var given = (path is null ? null : parsed.GetResult(path))?.Tokens.Select(token => token.Value).ToList() ?? [];

        // The parser takes an unknown option for the path, unless it has one already.
        var isLiteral = parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash);
        if ((isLiteral ? [] : given).Concat(parsed.UnmatchedTokens).FirstOrDefault(LooksLikeOption) is { } unknown)
        {
            var name = unknown.Split('=')[0];
            var hint = names.Contains("-" + name) ? $" Did you mean '-{name}'?" : Suggestion.For(name, names);
            return $"'mars {command.Name}' has no option '{name}'.{hint}";
        }

        foreach (var result in parsed.CommandResult.Children.OfType<OptionResult>())
        {
            if (result.Option is not Option<bool> && MistakeIn(result, names) is { } mistake)
            {
                return mistake;
            }
        }

        return parsed.UnmatchedTokens is [var extra, ..]
            ? $"'{extra}' is left over. The command takes {Arguments(command)}, "
                + "and a value with spaces needs quotes."
            : path is { Arity.MinimumNumberOfValues: > 0 } && given is [] or [""] ? $"{path.Name} is missing."
            : parsed.Errors is [var first, ..] ? first.Message
            : null;
    }

    private static string? MistakeIn(OptionResult result, List<string> names)
    {
        var (option, values) = (result.Option, result.Tokens.Select(token => token.Value).ToList());
        var isLacking = values.Count < result.IdentifierTokenCount && !option.Arity.Equals(ArgumentArity.ZeroOrOne);
        return isLacking || values.Exists(value => value.Length == 0 || names.Contains(value))
            ? $"{option.Name} needs a value: {option.Name} {option.HelpName}."
            : values.Count > option.Arity.MaximumNumberOfValues ? $"{option.Name} is given more than once."
            : null;
    }

    private static string Arguments(Command command) => command.Arguments.Count == 0
        ? "only options"
        : string.Join(" and ", command.Arguments.Select(argument => $"one {argument.Name}"));

    private static bool LooksLikeOption(string word) => word is ['-', not (>= '0' and <= '9'), ..];
}
