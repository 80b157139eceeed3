using ModelDsl.Cli.Profiling;
using ModelDsl.CompilerServices;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Reports;

/// <param name="Runs">Those that began, of the <paramref name="Planned"/> ones.</param>
internal sealed record RunReport(ModelInfo Model, string Scenario, IReadOnlyList<RunResult> Runs, int Planned)
{
    public RunProfile? Profile { get; init; }
}
