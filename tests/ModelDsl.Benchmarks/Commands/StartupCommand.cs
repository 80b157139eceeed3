using System.CommandLine;
using System.Diagnostics;
using ModelDsl.Benchmarks.Measuring;

namespace ModelDsl.Benchmarks.Commands;

internal sealed class StartupCommand : BenchmarkCommand
{
    private const int Lines = 5000;

    private readonly Option<FileInfo> _tool = new("--tool") { Description = "The installed mars.", Required = true };
    private readonly Option<int> _runs;

    public StartupCommand()
        : base("startup", "Compares the wall time of the installed tool with that of an empty .NET program.")
    {
        Add(_tool.AcceptExistingOnly());
        _runs = AddCount("--runs", "Starts of each program.", 21);
    }

    protected override void Measure(ParseResult arguments)
    {
        using var scratch = new ScratchFolder();
        var (tool, empty) = (arguments.GetRequiredValue(_tool).FullName, BuildEmptyProgram(scratch));
        var desk = scratch.Write("desk/service-desk.mars", Samples.TextOf("service-desk"));
        var large = scratch.Write("large/regions.mars", LargeModel.Write(Lines));

        // The first run fills the cache. Each check has an empty one, as after an edit.
        Start(tool, scratch.Cache, "run", desk);
        var timings = Timing.InTurn(
            arguments.GetValue(_runs),
            warmUpSeconds: 0.5,
            _ => Start(empty, scratch.Cache),
            _ => Start(tool, scratch.Cache, "run", desk),
            seed => Start(tool, scratch.PathTo($"cache-{seed}"), "check", large));
        Report.Table("Program", "Wall time, ms");
        Report.Line("empty console program", $"{timings[0]}");
        Report.Line("mars run, cached service desk", $"{timings[1]}");
        Report.Line($"mars check, {File.ReadLines(large).Count():N0} lines", $"{timings[2]}");

        Targets.Table();
        Targets.AtMost("Cached run / empty program", timings[1].Median / timings[0].Median, 5);
        Targets.AtMost("Check / empty program", timings[2].Median / timings[0].Median, 10);
    }

    private static void Start(string program, string cache, params string[] arguments) =>
        ChildProcess.Run(new ProcessStartInfo(program, arguments) { Environment = { ["MARS_CACHE_DIR"] = cache } });

    private static string BuildEmptyProgram(ScratchFolder scratch)
    {
        scratch.Write("empty/Program.cs", "return;");
        var project = scratch.Write("empty/empty.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net{Environment.Version.ToString(2)}</TargetFramework>
              </PropertyGroup>
            </Project>
            """);
        ChildProcess.Run("dotnet", "build", project, "-c", "Release", "-o", scratch.PathTo("built"), "--disable-build-servers");
        return scratch.PathTo(OperatingSystem.IsWindows() ? "built/empty.exe" : "built/empty");
    }
}
