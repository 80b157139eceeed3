using System.Buffers;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Output;
using ModelDsl.Data.Output.Records;
using ModelDsl.Experiments;

namespace ModelDsl.Cli.Experimenting;

/// <summary>The tidy table: a row for each value of each run, in the order of the runs.</summary>
internal sealed class ExperimentTable : IDisposable
{
    public const string Name = "results.csv";

    private static readonly OutputColumn[] Before = [new("run", "int"), new("point", "int"), new("scenario", "text")];

    private readonly ExperimentPlan _plan;
    private readonly ModelInfo _model;
    private readonly FileStream _stream;
    private readonly CsvFile _csv;

    /// <param name="keep">How many bytes of an earlier table to go on from.</param>
    public ExperimentTable(string path, ExperimentPlan plan, ModelInfo model, long keep)
    {
        (_plan, _model) = (plan, model);

        // The earlier table stays whole until the new one holds all that is kept of it.
        var draft = Disk.DraftOf(path);
        File.Delete(draft);
        _stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0);
        var file = new GrowingFile(path, _stream, []);
        _csv = new CsvFile(file, Describe(plan, model).Columns!.Select(column => column.Name));
        _csv.Flush();
        HasKept = keep > 0 && CopyRows(path, keep, file);
        File.Move(draft, path, overwrite: true);
    }

    /// <summary>False if there was nothing to keep, or the earlier table has been cut or changed.</summary>
    public bool HasKept { get; }

    public long Bytes => _stream.Length;

    public static OutputFile Describe(ExperimentPlan plan, ModelInfo model)
    {
        OutputColumn[] after =
        [
            new("replication", "int"), new("seed", "int"), new("record", "text"), new("time", "real", model.TimeUnit),
            new("id", "int"), new("variable", "text"), new("value"), new("unit", "text"), new("error", "text"),
        ];
        var names = new Names(Before.Concat(after).Select(column => column.Name));
        var factors = plan.Factors.Select(factor => new OutputColumn(names.Take(factor.Name), Unit: factor.Unit));
        return new(Name, "experiment", Columns: [.. Before, .. factors, .. after]);
    }

    public void Append(RunRequest run, RunOutcome outcome)
    {
        object?[] head = [run.Number, (long)run.Point, run.Scenario, .. run.Values, (long)run.Replication, run.Seed];
        if (outcome.Error is not null)
        {
            _csv.Add([.. head, null, null, null, null, null, null, outcome.Error]);
        }
        else
        {
            foreach (var (record, time, id, variable, value, unit) in Outputs(outcome).Concat(Records(run)))
            {
                _csv.Add([.. head, record, time, id, variable, value is double.NaN ? null : value, unit, null]);
            }
        }

        _csv.Flush();
    }

    public void Dispose() => _csv.Dispose();

    private bool CopyRows(string path, long length, GrowingFile file)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var earlier = File.OpenRead(path);
        if (!EndsLine(Bytes) || !EndsLine(length))
        {
            return false;
        }

        var block = new byte[1 << 16];
        for (earlier.Position = Bytes; earlier.Position < length; file.EndRow())
        {
            file.Buffer.Write(block.AsSpan(0, earlier.Read(block, 0, (int)Math.Min(block.Length, length - earlier.Position))));
        }

        file.EndSample();
        file.Flush();
        return true;

        bool EndsLine(long offset)
        {
            earlier.Position = offset - 1;
            return earlier.ReadByte() == '\n';
        }
    }

    private IEnumerable<Row> Outputs(RunOutcome outcome)
    {
        var measures = _plan.Measures.Select(measure => new Row(null, null, null, measure.Name, null, measure.Unit));
        var series = _plan.Targets.SelectMany(target =>
            (target.Times ?? []).Select(time => new Row(target.Name, time, null, target.Name, null, target.Unit)));
        return measures.Concat(series)
            .Zip(outcome.Values, (row, value) => row with { Value = value })
            .Where(row => !_plan.Records.Contains(row.Record));
    }

    private IEnumerable<Row> Records(RunRequest run)
    {
        (RecordInfo? Record, double Time, long Rows) sample = default;
        foreach (var (record, time, values) in run.SpoolPath is null ? [] : RecordSpool.Read(run.SpoolPath, _model))
        {
            sample = (record, time, ReferenceEquals(sample.Record, record) && sample.Time == time ? sample.Rows + 1 : 1);
            var id = record.Kind switch { RecordKind.Agents => values[0], RecordKind.Histogram => sample.Rows, _ => null };
            for (var column = record.Kind == RecordKind.Agents && values.Length > 1 ? 1 : 0; column < values.Length; column++)
            {
                yield return new(record.Name, time, id, record.Columns[column].Name, values[column], record.Columns[column].Unit);
            }
        }
    }

    private readonly record struct Row(string? Record, double? Time, object? Id, string Variable, object? Value, string? Unit);
}
