using ModelDsl.CompilerServices;
using ModelDsl.Language.Tests.Support;
using ModelDsl.Output;

namespace ModelDsl.Language.Tests.Spreading;

/// <summary>Holds a run on workers against the same run in one process.</summary>
internal static class Comparison
{
    public static IEnumerable<string> SplitTypes(Simulation run) =>
        run.Engine.Tables.Where(table => table.Partition is not null).Select(table => table.KindNames[0]);

    public static string AssertSameAsOneProcess(
        TestModel model, int workers, Setup setup, bool isShortOfMemory = false, Action<Simulation>? midway = null)
    {
        using var cluster = new LocalCluster(model, workers, setup, isShortOfMemory);
        var (single, expected, actual) = (model.Create(setup), new Rows(), new Rows());
        single.Observe(expected);
        cluster.Manager.Observe(actual);
        single.Run();
        cluster.Manager.RunUntil(7);
        midway?.Invoke(cluster.Manager);
        cluster.Manager.Run();
        Assert.Equal(expected.All, actual.All);
        Assert.Equal(single.ReadStatistics(), cluster.Manager.ReadStatistics());
        var hash = single.ComputeStateHash();
        Assert.Equal(hash, cluster.Manager.ComputeStateHash());
        return hash;
    }

    private sealed class Rows : IRunObserver
    {
        public List<object?> All { get; } = [];

        public void WriteRow(RecordInfo record, double time, ReadOnlySpan<object?> values) => All.AddRange([time, .. values]);

        public void WriteHeatmap(RecordInfo record, double time, Heatmap map) => All.AddRange(map.Values.Cast<object?>());

        public void EndSample(RecordInfo record, double time) => All.Add(record.Name);
    }
}
