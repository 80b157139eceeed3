using ModelDsl.CompilerServices;
using ModelDsl.Output;

namespace ModelDsl.Experiments;

/// <summary>Holds the records of one run in a file, until the runs before it are in the table.</summary>
internal sealed class RecordSpool(string path, IReadOnlyList<string> wanted) : IRunObserver, IDisposable
{
    private const int End = -1;
    private const string Unfinished = ".writing";

    private readonly BinaryWriter _writer = new(File.Create(path + Unfinished, 1 << 16));
    private List<RecordInfo> _records = [];

    /// <summary>Whether the disk has refused a row, which is no fault of the run.</summary>
    public bool HasFailed { get; private set; }

    /// <exception cref="IOException">The file is missing or cut short.</exception>
    public static IEnumerable<(RecordInfo Record, double Time, object?[] Values)> Read(string path, ModelInfo model)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        while (reader.ReadInt32() is not End and var record)
        {
            yield return (model.Records[record], reader.ReadDouble(), reader.ReadValues());
        }
    }

    public void Follow(Simulation simulation)
    {
        _records = [.. simulation.Info.Records];
        simulation.Observe(this);
    }

    public void WriteRow(RecordInfo record, double time, ReadOnlySpan<object?> values)
    {
        if (wanted.Contains(record.Name))
        {
            HasFailed = true;
            _writer.Write(_records.IndexOf(record));
            _writer.Write(time);
            _writer.WriteValues(values);
            HasFailed = false;
        }
    }

    public void WriteHeatmap(RecordInfo record, double time, Heatmap map)
    {
    }

    public void EndSample(RecordInfo record, double time)
    {
    }

    /// <summary>Only now does the file get its name, so one that has it is whole.</summary>
    public void Complete()
    {
        HasFailed = true;
        _writer.Write(End);
        _writer.Dispose();
        File.Move(path + Unfinished, path, overwrite: true);
        HasFailed = false;
    }

    public void Dispose()
    {
        _writer.Dispose();
        File.Delete(path + Unfinished);
    }
}
