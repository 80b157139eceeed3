using System.Buffers.Binary;
using System.Numerics;

namespace ModelDsl.Data.Output.Checkpoints;

/// <summary>CRC-32C, which can go on from a stored value. That of no bytes is 0.</summary>
internal static class Crc
{
    public static uint Extend(uint checksum, ReadOnlySpan<byte> bytes)
    {
        var state = ~checksum;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            state = BitOperations.Crc32C(state, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var rest in bytes)
        {
            state = BitOperations.Crc32C(state, rest);
        }

        return ~state;
    }
}
