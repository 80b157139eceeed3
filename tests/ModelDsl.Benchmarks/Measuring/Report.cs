using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelDsl.Benchmarks.Measuring;

/// <summary>Prints Markdown line by line, as the figures come in.</summary>
internal static class Report
{
    public const double Megabyte = 1e6;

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

    public static void ProbeTable() => Table("Run", "Time, s", "Peak working set, MB", "Live heap, MB", "Bytes allocated a step");

    public static ProbeResult ProbeLine(string name, ProbeResult run)
    {
        var (peak, live) = (run.PeakBytes / Megabyte, run.LiveBytes / Megabyte);
        Line(name, $"{run.Milliseconds / 1000:F2}", $"{peak:N0}", $"{live:N1}", $"{run.BytesPerStep:#,0.##}");
        return run;
    }

    public static void Line(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
