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
        var commands = root.Subcommands.Select(command => command.Name).ToList();
        return parsed.UnmatchedTokens switch
        {
            [var word, ..] when word.EndsWith(".mars", StringComparison.Ordinal) => $"A command is missing. Did you mean 'mars run {word}'?",
            [['-', ..] word, ..] => $"There is no option '{word}' before a command.{Suggestion.For(word, ["--help", "--version"])}",
            [var word, ..] => $"There is no command '{word}'.{Suggestion.For(word, commands)}",
            _ => $"Name a command: {string.Join(", ", commands)}.",
        };
    }

    private static string? MistakeIn(ParseResult parsed, Command command)
    {
        var names = command.Options.Select(option => option.Name).Append("--help").ToList();
        var path = command.Arguments[0];
        var given = parsed.GetResult(path)?.Tokens.Select(token => token.Value).ToList() ?? [];

        // The parser takes an unknown option for the path, unless it has one already.
        var isLiteral = parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash);
        if (parsed.UnmatchedTokens.Concat(isLiteral ? [] : given).FirstOrDefault(word => word is ['-', not (>= '0' and <= '9'), ..]) is { } unknown)
        {
            var name = unknown.Split('=')[0];
            return $"'mars {command.Name}' has no option '{name}'.{Suggestion.For("--" + name.TrimStart('-'), names)}"
                + (names.Contains("-" + name) ? $" Did you mean '-{name}'?" : "");
        }

        foreach (var result in parsed.CommandResult.Children.OfType<OptionResult>().Where(result => result.Option.Arity.MaximumNumberOfValues > 0))
        {
            if (result.Tokens.Count < result.IdentifierTokenCount || result.Tokens.Any(token => token.Value.Length == 0 || names.Contains(token.Value)))
            {
                return $"{result.Option.Name} needs a value: {result.Option.Name} {result.Option.HelpName}.";
            }

            if (result.Tokens.Count > result.Option.Arity.MaximumNumberOfValues)
            {
                return $"{result.Option.Name} is given more than once.";
            }
        }

        return parsed.UnmatchedTokens is [var extra, ..]
            ? $"'{extra}' is left over: there is one {path.Name}, and a value with spaces needs quotes, as in \"30 day\"."
            : given is [] or [""] ? $"{path.Name} is missing. {path.Description}"
            : parsed.Errors is [var first, ..] ? first.Message
            : null;
    }
}
