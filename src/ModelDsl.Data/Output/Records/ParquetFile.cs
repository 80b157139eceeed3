using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace ModelDsl.Data.Output.Records;

/// <summary>
/// A Parquet file cannot be read before its footer is written. So during the run each row group is a file of its own, the
/// last of which is replaced as it grows, and the end of the run joins them.
/// </summary>
internal sealed partial class ParquetFile : IRecordSink
{
    public const int GroupRows = 1 << 16;

    private readonly string path;
    private readonly string partsPattern;
    private readonly ParquetColumn[] columns;
    private readonly int timeColumns;
    private long rows;
    private long sampleEnd;
    private long stored = -1;
    private long parts;
    private bool hasFailed;

    private ParquetFile(string path, string partsPattern, IReadOnlyList<ColumnInfo> columns, int timeColumns) =>
        (this.path, this.partsPattern, this.columns, this.timeColumns) =
            (path, partsPattern, [.. columns.Select(ParquetColumn.For)], timeColumns);

    private long GroupStart => rows - (rows % GroupRows);

    // Inlining would load the Parquet library into runs that write CSV.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IRecordSink Create(RecordPlan plan, OutputFolder folder) =>
        new ParquetFile(folder.PathTo(plan.TablePath), folder.PathTo(plan.PartsPath), plan.Columns, plan.TimeColumns.Count);

    public void WriteRow(Moment moment, ReadOnlySpan<object?> values)
    {
        var row = (int)(rows % GroupRows);
        columns[0].Set(row, moment.Time);
        if (timeColumns > 1)
        {
            columns[1].Set(row, moment.Date);
        }

        for (var column = 0; column < values.Length; column++)
        {
            columns[timeColumns + column].Set(row, values[column]);
        }

        if (row == GroupRows - 1)
        {
            Store(GroupRows);
        }

        rows++;
    }

    public void EndSample(Moment moment) => sampleEnd = rows;

    public void Flush()
    {
        if (sampleEnd > stored && !hasFailed)
        {
            Store((int)(sampleEnd - GroupStart));
        }
    }

    public void Finish()
    {
        Flush();
        if (hasFailed)
        {
            return;
        }

        if (parts == 1 && stored == sampleEnd)
        {
            Disk.Guard(path, () => File.Move(Disk.Numbered(partsPattern, 0), path));
        }
        else
        {
            Publish(path, replace: false, JoinAsync);
        }

        Disk.Guard(path, RemoveParts);
    }

    public void Dispose()
    {
    }

    private void Store(int count)
    {
        var part = rows / GroupRows;
        hasFailed = true;
        Publish(Disk.Numbered(partsPattern, part), replace: part < parts, writer => WriteGroupAsync(writer, count));
        (parts, stored, hasFailed) = (part + 1, GroupStart + count, false);
    }

    // The library is asynchronous only. On the thread pool it cannot wait for a host's user interface thread.
    private void Publish(string target, bool replace, Func<ParquetWriter, Task> write) =>
        Disk.Publish(target, replace, stream => Task.Run(async () =>
        {
            await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(columns.Select(c => c.Field)), stream);
            await write(writer);
        }).GetAwaiter().GetResult(), isDurable);

    private async Task WriteGroupAsync(ParquetWriter writer, int count)
    {
        if (count > 0)
        {
            using var group = writer.CreateRowGroup();
            foreach (var column in columns)
            {
                await column.WriteAsync(group, count);
            }
        }
    }

    private async Task ReadGroupAsync(ParquetReader file, ParquetRowGroupReader group)
    {
        foreach (var (column, field) in columns.Zip(file.Schema.DataFields))
        {
            await column.ReadAsync(group, field);
        }
    }

    private async Task JoinAsync(ParquetWriter writer)
    {
        for (long part = 0; part * GroupRows < sampleEnd; part++)
        {
            await using var reader = await ParquetReader.CreateAsync(Disk.Numbered(partsPattern, part));
            using var group = reader.OpenRowGroupReader(0);
            await ReadGroupAsync(reader, group);
            await WriteGroupAsync(writer, (int)Math.Min(GroupRows, sampleEnd - (part * GroupRows)));
        }
    }

    // From the last, so that the numbers never have a gap.
    private void RemoveParts()
    {
        while (parts > 0)
        {
            File.Delete(Disk.Numbered(partsPattern, --parts));
        }

        Disk.RemoveIfEmpty(Path.GetDirectoryName(partsPattern)!);
    }
}
