using System.Collections.Immutable;
using System.IO.Compression;

namespace ModelDsl.Data.Files;

/// <summary>The content of a zip entry, compared at its end with the length and CRC-32 that .NET does not check.</summary>
internal sealed class CheckedEntryStream(ZipArchiveEntry entry) : Stream
{
    private static readonly ImmutableArray<uint> Remainders = [.. Enumerable.Range(0, 256).Select(Remainder)];

    private readonly Stream content = entry.Open();
    private uint crc = uint.MaxValue;
    private long position;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => entry.Length;

    public override long Position { get => position; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = content.Read(buffer);
        foreach (var value in buffer[..count])
        {
            crc = Remainders[(byte)(crc ^ value)] ^ (crc >> 8);
        }

        position += count;
        var ended = position >= Length || (count == 0 && !buffer.IsEmpty);
        return ended && (position != Length || ~crc != entry.Crc32)
            ? throw new InvalidDataException("Its checksum is wrong.")
            : count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }

    private static uint Remainder(int value) =>
        Enumerable.Range(0, 8).Aggregate((uint)value, (rest, _) => (rest >> 1) ^ (rest % 2 * 0xEDB88320));
}
