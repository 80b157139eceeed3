using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ModelDsl.Benchmarks.Measuring;

/// <summary>Another program that runs the rows and times itself.</summary>
internal sealed partial record ExternalContender(string Name, string Command)
{
    public static ExternalContender Parse(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } command]
            ? new ExternalContender(name, command)
            : throw new BenchmarkException($"'{text}' is not of the form NAME=COMMAND.");

    /// <summary>The median in milliseconds; null if the program prints nothing, as it does for a row that it lacks.</summary>
    public double? Measure(string row, int runs, double warmUpSeconds)
    {
        var words = CommandLineParser.SplitCommandLine(
            Command.Replace("{row}", row).Replace("{runs}", $"{runs}").Replace("{warmup}", $"{warmUpSeconds}")).ToList();
        var lastLine = ChildProcess.Run(words[0], words.Skip(1)).Trim().Split('\n')[^1];
        if (lastLine.Length == 0)
        {
            return null;
        }

        return WallTime().Match(lastLine) is { Success: true } match
            ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : throw new BenchmarkException($"The last line of {Name} for {row} has no wall=MILLISECONDS: {lastLine}");
    }

    [GeneratedRegex(@"\bwall=([0-9]+(?:\.[0-9]+)?)(?:\s|$)")]
    private static partial Regex WallTime();
}
