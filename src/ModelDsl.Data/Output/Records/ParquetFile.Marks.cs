using System.Runtime.CompilerServices;
using Parquet;

namespace ModelDsl.Data.Output.Records;

// Going on from a checkpoint. The rows are in the joined file if there is one, since that appears whole and goes last.
internal sealed partial class ParquetFile
{
    private long syncedParts;
    private bool isDurable;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool Holds(RecordPlan plan, string source, long rows)
    {
        try
        {
            for (long group = 0; group * GroupRows < rows; group++)
            {
                long found = 0;
                Visit(plan, source, group, (_, reader) => Task.FromResult(found = reader.RowCount));
                if (found < Math.Min(GroupRows, rows - (group * GroupRows)))
                {
                    return false;
                }
            }

            return true;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The library has no exception of its own for a damaged file.
            return false;
        }
    }

    /// <param name="source">The folder to copy the rows from; null if they are in this one.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IRecordSink Continue(RecordPlan plan, OutputFolder folder, string? source, long rows)
    {
        var file = (ParquetFile)Create(plan, folder);
        var hasParts = source is null && !File.Exists(file.path);
        var groups = (rows + GroupRows - 1) / GroupRows;
        (file.parts, file.isDurable) = (groups, true);
        for (var group = hasParts ? rows / GroupRows : 0; group < groups; group++)
        {
            Visit(plan, source ?? folder.Root, group, file.ReadGroupAsync);
            (file.rows, file.parts) = (group * GroupRows, groups);
            file.Store((int)Math.Min(GroupRows, rows - file.rows));
        }

        Disk.RemoveNumbered(file.partsPattern, from: groups);
        File.Delete(file.path);
        File.Delete(Disk.DraftOf(file.path));
        (file.rows, file.sampleEnd, file.stored, file.syncedParts) = (rows, rows, rows > 0 ? rows : -1, groups);
        return file;
    }

    /// <summary>From now on, a part or the joined file is on the disk before it takes the place of another.</summary>
    public void Sync()
    {
        Flush();
        for (; !isDurable && syncedParts < parts; syncedParts++)
        {
            Disk.Sync(Disk.Numbered(partsPattern, syncedParts));
        }

        isDurable = true;
    }

    private static void Visit(
        RecordPlan plan, string source, long group, Func<ParquetReader, ParquetRowGroupReader, Task> read) =>
        Task.Run(async () =>
        {
            var joined = Path.Combine(source, plan.TablePath);
            var isJoined = File.Exists(joined);
            await using var stream =
                Disk.OpenToRead(isJoined ? joined : Path.Combine(source, Disk.Numbered(plan.PartsPath, group)));
            await using var file = await ParquetReader.CreateAsync(stream);
            using var reader = file.OpenRowGroupReader(isJoined ? (int)group : 0);
            await read(file, reader);
        }).GetAwaiter().GetResult();
}
