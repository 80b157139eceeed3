using ModelDsl.CompilerServices;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Profiling;

/// <param name="File">Null for the engine's own work, which has no line either.</param>
internal sealed record ProfilePart(string Name, string? File, int Line, PartCost Cost);

/// <param name="Rows">Those alive at the end of the run.</param>
internal sealed record TypeMemory(string Name, string File, int Line, long Rows, long Bytes);

/// <summary>Adds up the profiles of replications, which run one after the other.</summary>
internal sealed class RunProfile : IRunListener
{
    private List<ProfilePart> _parts = [];
    private List<TypeMemory> _types = [];

    /// <summary>The slowest comes first.</summary>
    public List<ProfilePart> Parts => [.. _parts.OrderByDescending(part => part.Cost.Seconds)];

    /// <summary>The largest comes first, each as in the replication where it was largest.</summary>
    public List<TypeMemory> Types => [.. _types.Where(type => type.Bytes > 0).OrderByDescending(type => type.Bytes)];

    public double Seconds => _parts.Sum(part => part.Cost.Seconds);

    public double CompilingSeconds { get; private set; }

    public double MeasuringSeconds { get; private set; }

    public void Created(Simulation simulation)
    {
    }

    public void Ended(Simulation simulation, RunResult result)
    {
        var (engine, profiler) = (simulation.Engine, simulation.Engine.Profile!);
        List<ProfilePart> parts =
        [
            .. profiler.Probes.Select((probe, number) => new ProfilePart(
                probe.Name, FileOf(engine, probe.Site), engine.Info.Sites[probe.Site].Line, profiler.CostOf(number))),
            .. Enum.GetValues<EngineWork>().Select(work => new ProfilePart(TitleOf(work), null, 0, profiler.CostOf(work))),
        ];
        var types = engine.Tables.Where(table => !table.IsSingleton || table.Columns.Count > 0).Select(table => new TypeMemory(
            table.KindNames[0], FileOf(engine, table.Site), engine.Info.Sites[table.Site].Line, table.Living, table.Bytes));
        _types = [.. _types.Count == 0 ? types : types.Zip(_types, (now, before) => now.Bytes > before.Bytes ? now : before)];
        _parts = _parts.Count == 0 ? parts : [.. parts.Zip(_parts, Sum)];
        CompilingSeconds += profiler.CompilingSeconds;
        MeasuringSeconds += profiler.MeasuringSeconds;
    }

    private static string FileOf(Engine engine, int site) => engine.Info.Files[engine.Info.Sites[site].File];

    private static ProfilePart Sum(ProfilePart a, ProfilePart b) => a with
    {
        Cost = new(a.Cost.Activations + b.Cost.Activations, a.Cost.Seconds + b.Cost.Seconds, a.Cost.Bytes + b.Cost.Bytes),
    };

    private static string TitleOf(EngineWork work) => work switch
    {
        EngineWork.Setup => "opening spaces and data",
        EngineWork.Scheduling => "clock, event list and turns",
        EngineWork.Commits => "committing writes",
        EngineWork.Influences => "applying influences",
        EngineWork.Indexes => "rebuilding spatial indexes",
        EngineWork.Reshaping => "merging and tidying rows",
        _ => "reading dated data",
    };
}
