using ModelDsl.CompilerServices;
using ModelDsl.Data.Output;

namespace ModelDsl.Data.Tests.Output;

/// <param name="Hours">Its period; 0 for once, at the end.</param>
internal sealed record ScriptedRecord(RecordInfo Info, double Hours, Action<Recorder, double> Write)
{
    public static ScriptedRecord Value(
        string name, Func<double, object?> value, ValueKind kind = ValueKind.Real, string? unit = null) =>
        new(new(name, RecordKind.Value, [new(name, kind, unit)]), 1, (recorder, time) => recorder.Row(value(time)));

    public static ScriptedRecord Agents(string name, ColumnInfo[] columns, Func<double, IEnumerable<object?[]>> rows) =>
        new(new(name, RecordKind.Agents, [new("id", ValueKind.Whole), .. columns]), 1, (recorder, time) =>
        {
            foreach (var (index, row) in rows(time).Index())
            {
                recorder.Row([index + 1L, .. row]);
            }
        });

    public static ScriptedRecord Histogram(string name, double width, Func<double, IEnumerable<double>> values) => new(
        new(
            name,
            RecordKind.Histogram,
            [new("from", ValueKind.Real, "cm"), new("to", ValueKind.Real, "cm"), new("count", ValueKind.Whole)]),
        1,
        (recorder, time) =>
        {
            recorder.BeginHistogram(0, width, 0);
            values(time).ToList().ForEach(value => recorder.Count(value, 0));
            recorder.EndHistogram(0);
        });

    public static ScriptedRecord Heat(
        string name, PlaneSpace space, double cell, Func<double, IEnumerable<(Vec, double)>> points) =>
        new(new(name, RecordKind.Heatmap, [new(name, ValueKind.Real, "kg")]), 1, (recorder, time) =>
        {
            recorder.BeginHeatmap(space, cell, 0);
            points(time).ToList().ForEach(point => recorder.Heat(point.Item1, point.Item2));
            recorder.EndHeatmap();
        });
}

/// <summary>A model without agents, in hours, whose records write what a test tells them to.</summary>
internal sealed record ScriptedModel(params ScriptedRecord[] Records)
{
    public string Name { get; init; } = "Scripted";

    public double Until { get; init; } = 3;

    public long Seed { get; init; } = 1;

    public DateTime? Start { get; init; }

    public (StatisticInfo Info, object? Value)[] Statistics { get; init; } = [(new("wood", null, "t"), 2.5)];

    public Action<DataSession>? OpenData { get; init; }

    public Simulation Create() => new Host(new ScriptedEngine(this));

    public Manifest Run(string folder, OutputOptions? options = null)
    {
        var simulation = Create();
        using var output = RunOutput.Create(simulation, folder, options);
        try
        {
            simulation.Run();
        }
        catch (SimulationException error)
        {
            output.Fail(error);
            throw;
        }

        output.Complete();
        return OutputFolder.ReadManifest(folder)!;
    }

    private ModelInfo Describe() => new()
    {
        Name = Name,
        Hash = "5c1f",
        Files = ["scripted.mars"],
        Sites = [new(0, 1, 1)],
        TimeUnit = "h",
        Scenarios = ["Base"],
        Parameters = [new("pace", ValueKind.Real, "km/h")],
        Statistics = [.. Statistics.Select(statistic => statistic.Info)],
        Records = [.. Records.Select(record => record.Info)],
        Causes = [""],
    };

    private sealed class Host(Engine engine) : Simulation(engine);

    private sealed class ScriptedEngine(ScriptedModel model) : Engine(
        model.Describe(), new() { Seed = model.Seed, Until = model.Until, Threads = 1 }, new(new(3600, 1), new(1, 1), "h"), 1, 0)
    {
        protected internal override void RunPass(int pass, Context c, int first, int last) => throw new NotSupportedException();

        protected internal override void RunEvent(int table, Context c, int self) => throw new NotSupportedException();

        protected internal override void Deliver(int channel, Context c, int self, int due) => throw new NotSupportedException();

        protected internal override Entity CreateView(Handle handle, int kind) => throw new NotSupportedException();

        protected internal override void WriteRecord(int record, Context c) => model.Records[record].Write(Recorder, Host.Time);

        protected override object? Statistic(int statistic, Context c) => model.Statistics[statistic].Value;

        protected override void ResolveParameters(Context c) => Settings.Report(0, 2.0);

        protected override void Plan(Context c)
        {
            Clock.Start = model.Start;
            foreach (var (index, record) in model.Records.Index().Where(pair => pair.Item.Hours > 0))
            {
                Recorder.Every(index, record.Hours * 3600, 0);
            }
        }

        protected override void OpenLayers(Context c)
        {
            if (model.OpenData is { } open)
            {
                open((DataSession)(Data = new DataSession(path => path, Warn, model.Start, Duration, null)));
            }
        }

        protected override void CheckLoads(Context c) => throw new NotSupportedException();

        protected override void SampleOverTime(Context c) => throw new NotSupportedException();

        protected internal override void PlanSpread(Context c, SpreadPlan plan) => throw new NotSupportedException();

        protected override void DeclareFormats(Formats formats) => throw new NotSupportedException();

        protected override void AddFirstRows(Context c)
        {
        }

        protected override void Populate(Context c)
        {
        }

        protected override void AdvanceData(Context c)
        {
        }
    }
}
