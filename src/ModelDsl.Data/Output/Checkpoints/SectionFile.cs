using System.Buffers.Binary;
using System.Security.Cryptography;
using Microsoft.Win32.SafeHandles;

namespace ModelDsl.Data.Output.Checkpoints;

/// <summary>
/// The frame of a checkpoint: a signature, a version, sections with their lengths, a checksum and an end mark. It stays open, so
/// a run that goes on may remove the file meanwhile. Threads may read it at once.
/// </summary>
internal sealed class SectionFile(string path, SafeFileHandle handle) : IDisposable
{
    public const int Version = 1;

    private const int Preamble = 8 + sizeof(int);
    private const int Trailer = SHA256.HashSizeInBytes + 8;

    private readonly long end = RandomAccess.GetLength(handle) - Trailer;

    private static ReadOnlySpan<byte> Signature => "MARSCKPT"u8;

    private static ReadOnlySpan<byte> EndMark => "MARS-END"u8;

    /// <summary>The file appears whole and on the disk, or not at all.</summary>
    public static void Write(string path, Action<Action<byte[]>> sections) => Disk.Publish(path, replace: true, stream =>
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Put(Signature);
        PutNumber(Version);
        sections(section =>
        {
            PutNumber(section.Length);
            Put(section);
        });
        stream.Write(hash.GetHashAndReset());
        stream.Write(EndMark);

        void Put(ReadOnlySpan<byte> bytes)
        {
            hash.AppendData(bytes);
            stream.Write(bytes);
        }

        void PutNumber(int number)
        {
            Span<byte> bytes = stackalloc byte[sizeof(int)];
            BinaryPrimitives.WriteInt32LittleEndian(bytes, number);
            Put(bytes);
        }
    }, isDurable: true);

    /// <summary>Checks the whole file.</summary>
    /// <returns>Null, with the cause, if it is damaged or cannot be read.</returns>
    /// <exception cref="DataException">It is sound, but of a newer format.</exception>
    public static SectionFile? Open(string path, out string? damage)
    {
        SectionFile? file = null;
        damage = "";
        try
        {
            file = new(path, File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
            damage = file.FindDamage();
        }
        catch (Exception fault) when (Disk.IsRefusal(fault) || fault is NotSupportedException)
        {
            damage = $"The checkpoint cannot be read. {fault.Message}";
        }
        finally
        {
            if (damage is not null)
            {
                file?.Dispose();
            }
        }

        return damage is null ? file : null;
    }

    /// <summary>Each call of the result gives the next section.</summary>
    public Func<ReadOnlyMemory<byte>> Read()
    {
        long position = Preamble;
        return () =>
        {
            var length = end - position < sizeof(int) ? -1 : NumberAt(position);
            position += sizeof(int) + (long)length;
            return length >= 0 && position <= end
                ? BytesAt(position - length, length)
                : throw new DataException(path, "The checkpoint is damaged: a section is missing.");
        };
    }

    public void Dispose() => handle.Dispose();

    private string? FindDamage()
    {
        if (!Signature.StartsWith(BytesAt(0, (int)Math.Min(Signature.Length, end + Trailer))))
        {
            return "This is not a checkpoint, or its beginning is damaged.";
        }

        if (end < Preamble || !EndMark.SequenceEqual(BytesAt(end + SHA256.HashSizeInBytes, EndMark.Length)))
        {
            return "The checkpoint is truncated or damaged: its end is missing.";
        }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var block = new byte[1 << 16];
        for (long position = 0; position < end; position += block.Length)
        {
            hash.AppendData(Fill(block.AsSpan(0, (int)Math.Min(block.Length, end - position)), position));
        }

        if (!hash.GetHashAndReset().AsSpan().SequenceEqual(BytesAt(end, SHA256.HashSizeInBytes)))
        {
            return "The checkpoint is damaged: its checksum does not match its contents.";
        }

        return NumberAt(Signature.Length) is not Version and var version
            ? throw new DataException(path, FormattableString.Invariant(
                $"The checkpoint has format {version}, and this version of ModelDsl reads format {Version}. Use a newer one."))
            : null;
    }

    private int NumberAt(long position) => BinaryPrimitives.ReadInt32LittleEndian(Fill(stackalloc byte[sizeof(int)], position));

    private byte[] BytesAt(long position, int count)
    {
        var bytes = new byte[count];
        Fill(bytes, position);
        return bytes;
    }

    private Span<byte> Fill(Span<byte> bytes, long position)
    {
        for (var filled = 0; filled < bytes.Length;)
        {
            var count = RandomAccess.Read(handle, bytes[filled..], position + filled);
            filled += count > 0 ? count : throw new EndOfStreamException($"{path} has been cut short while it was read.");
        }

        return bytes;
    }
}
