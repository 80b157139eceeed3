using System.Buffers;
using ModelDsl.Data.Output.Checkpoints;

namespace ModelDsl.Data.Output.Records;

/// <summary>
/// A file that grows by whole rows and always ends with its trailer, so that it can be read at any time. A sample that is
/// never finished, as when a rule fails or the disk fills, is taken back.
/// </summary>
internal sealed class GrowingFile(string path, Stream stream, byte[] trailer) : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private long written;
    private long sampleEnd;
    private long writtenSampleEnd;
    private long synced;
    private uint checksum;
    private bool hasFailed;

    public ArrayBufferWriter<byte> Buffer { get; } = new();

    /// <summary>What has been flushed, without the trailer.</summary>
    public FileMark Mark => new(written, checksum);

    public static GrowingFile Create(string path, byte[] trailer)
    {
        Stream? stream = null;
        Disk.Guard(
            path, () => stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0));
        return new(path, stream!, trailer);
    }

    public static bool BeginsWith(string path, FileMark mark)
    {
        try
        {
            return Copy(path, mark.Bytes, Stream.Null) == mark;
        }
        catch (Exception fault) when (Disk.IsRefusal(fault))
        {
            return false;
        }
    }

    /// <summary>Opens a file with what it held at a mark.</summary>
    /// <param name="source">The file to copy that from; null to cut this one back.</param>
    public static GrowingFile Continue(string path, string? source, FileMark mark, byte[] trailer)
    {
        var mode = source is null ? FileMode.Open : FileMode.CreateNew;
        var stream = new FileStream(path, mode, FileAccess.Write, FileShare.Read, bufferSize: 0);
        try
        {
            if (source is not null && Copy(source, mark.Bytes, stream) != mark)
            {
                throw new DataException(source, "The file changed while it was copied.");
            }

            stream.SetLength(mark.Bytes);
            stream.Position = mark.Bytes;
            stream.Write(trailer);
        }
        catch
        {
            stream.Dispose();
            throw;
        }

        return new(path, stream, trailer)
        {
            written = mark.Bytes,
            sampleEnd = mark.Bytes,
            writtenSampleEnd = mark.Bytes,
            checksum = mark.Checksum,
        };
    }

    public void EndRow()
    {
        if (Buffer.WrittenCount >= BufferBytes)
        {
            Write(Buffer.WrittenCount);
        }
    }

    public void EndSample()
    {
        sampleEnd = written + Buffer.WrittenCount;
        writtenSampleEnd = Buffer.WrittenCount == 0 ? sampleEnd : writtenSampleEnd;
    }

    public void Flush()
    {
        if (sampleEnd > written)
        {
            Write((int)(sampleEnd - written));
        }
    }

    public void Sync()
    {
        Flush();
        if (synced < written)
        {
            Disk.Guard(path, () => (stream as FileStream)?.Flush(flushToDisk: true));
            synced = written;
        }
    }

    public void Dispose()
    {
        if (written > writtenSampleEnd || hasFailed)
        {
            TakeBack();
        }

        stream.Dispose();
    }

    /// <summary>Copies the first bytes of a file, or as many as it has.</summary>
    private static FileMark Copy(string source, long bytes, Stream target)
    {
        using var original = Disk.OpenToRead(source);
        var (block, copied) = (new byte[BufferBytes], new FileMark(0, 0));
        while (original.Read(block, 0, (int)Math.Min(block.Length, bytes - copied.Bytes)) is > 0 and var count)
        {
            target.Write(block, 0, count);
            copied = new(copied.Bytes + count, Crc.Extend(copied.Checksum, block.AsSpan(0, count)));
        }

        return copied;
    }

    private void Write(int count)
    {
        if (hasFailed)
        {
            throw new DataException(path, "The file is incomplete, because an earlier write to it failed.");
        }

        var bytes = ArrayPool<byte>.Shared.Rent(Buffer.WrittenCount + trailer.Length);
        var rest = Buffer.WrittenSpan[count..].ToArray();
        try
        {
            // One write for the rows and the trailer, so that no reader finds the file between the two.
            Buffer.WrittenSpan[..count].CopyTo(bytes);
            trailer.CopyTo(bytes, count);
            stream.Position = written;
            stream.Write(bytes, 0, count + trailer.Length);
        }
        catch (Exception fault) when (Disk.IsRefusal(fault))
        {
            hasFailed = true;
            TakeBack();
            throw Disk.Explain(path, fault);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(bytes);
        }

        (written, writtenSampleEnd) = (written + count, sampleEnd);
        checksum = Crc.Extend(checksum, Buffer.WrittenSpan[..count]);
        Buffer.ResetWrittenCount();
        Buffer.Write(rest);
    }

    private void TakeBack()
    {
        try
        {
            var end = writtenSampleEnd == 0 ? [] : trailer;
            stream.SetLength(writtenSampleEnd + end.Length);
            stream.Position = writtenSampleEnd;
            stream.Write(end);
        }
        catch (Exception fault) when (Disk.IsRefusal(fault) || fault is NotSupportedException)
        {
            // The run has already failed, and its first error is the one to report.
        }
    }
}
