using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelDsl.Benchmarks.Measuring;

/// <summary>Prints Markdown line by line, as the figures come in.</summary>
internal static class Report
{
    private const string CpuInfo = "/proc/cpuinfo";

    public static void Machine()
    {
        var processor = File.Exists(CpuInfo)
            ? File.ReadLines(CpuInfo).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
        Console.WriteLine(
            $"{processor?.Split(':')[^1].Trim() ?? $"{RuntimeInformation.ProcessArchitecture}"}, " +
            $"{Environment.ProcessorCount} cores, {Vector<byte>.Count * 8}-bit vectors; " +
            $"{RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}");
#if DEBUG
        Console.WriteLine("This is a debug build, so its times mean nothing. Build with -c Release.");
#endif
    }

    public static void Table(params string[] headings)
    {
        Console.WriteLine();
        Line(headings);
        Line(headings.Select((_, column) => column == 0 ? "---" : "---:"));
    }

    public static void Line(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
