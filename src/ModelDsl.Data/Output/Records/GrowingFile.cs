using System.Buffers;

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
    private bool hasFailed;

    public ArrayBufferWriter<byte> Buffer { get; } = new();

    public static GrowingFile Create(string path, byte[] trailer)
    {
        Stream? stream = null;
        Disk.Guard(
            path, () => stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0));
        return new(path, stream!, trailer);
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

    public void Dispose()
    {
        if (written > writtenSampleEnd || hasFailed)
        {
            TakeBack();
        }

        stream.Dispose();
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
