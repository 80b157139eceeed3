using ModelDsl.CompilerServices;
using ModelDsl.Data.Output.Report;

namespace ModelDsl.Data.Output.Records;

/// <summary>Writes one record to all its files.</summary>
internal sealed partial class RecordWriter(RecordPlan plan, OutputFolder folder)
{
    private long rows;

    public List<IRecordSink> Sinks { get; } = [];

    public Chart Chart { get; } = plan.Record.Kind switch
    {
        RecordKind.Value => new LineChart(plan),
        RecordKind.Agents => new AgentChart(plan),
        RecordKind.Histogram => new HistogramChart(plan),
        _ => new HeatmapChart(plan),
    };

    public void Open()
    {
        Sinks.Add(Chart);
        Sinks.Add(plan.Format == OutputFormat.Parquet
            ? ParquetFile.Create(plan, folder)
            : CsvFile.Create(folder.PathTo(plan.TablePath), plan.Columns.Select(column => column.Name)));
        if (plan.Degrees is { } position)
        {
            Sinks.Add(GeoJsonFile.Create(
                folder.PathTo(plan.GeoJsonPath), plan.OwnColumns.Select(column => column.Name), position));
        }

        Sinks.ForEach(sink => sink.Flush());
    }

    public void WriteRow(Moment moment, ReadOnlySpan<object?> values)
    {
        foreach (var sink in Sinks)
        {
            sink.WriteRow(moment, values);
        }

        rows++;
    }

    public void WriteHeatmap(Moment moment, Heatmap map)
    {
        var name = Disk.Numbered(plan.MapsPath, rows);
        Disk.Publish(
            folder.PathTo(name), replace: false, stream => GeoTiffWriter.Write(stream, map, plan.Record.Columns[0].Unit));
        WriteRow(moment, [name, map.Values.Sum()]);
        ((HeatmapChart)Chart).Add(moment, map);
    }

    public void EndSample(Moment moment)
    {
        foreach (var sink in Sinks)
        {
            sink.EndSample(moment);
        }
    }
}
