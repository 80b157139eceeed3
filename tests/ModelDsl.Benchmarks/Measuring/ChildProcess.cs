using System.ComponentModel;
using System.Diagnostics;

namespace ModelDsl.Benchmarks.Measuring;

internal static class ChildProcess
{
    /// <summary>Runs a program to its end and returns what it printed.</summary>
    public static string Run(string program, params IEnumerable<string> arguments) =>
        Run(new ProcessStartInfo(program, arguments));

    public static string Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var command = string.Join(' ', [start.FileName, .. start.ArgumentList]);
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new BenchmarkException($"'{command}' ended with code {process.ExitCode}.\n{output}{errors.Result}");
        }
        catch (Win32Exception fault)
        {
            throw new BenchmarkException($"'{command}' cannot be started. {fault.Message}");
        }
    }
}
