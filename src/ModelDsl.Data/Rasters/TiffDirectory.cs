namespace ModelDsl.Data.Rasters;

/// <summary>
/// Checks the tags of the first image before the library reads them. It would allocate whatever a tag claims, and would
/// drop a tag that lies beyond the end of the file, such as the one that marks cells without data.
/// </summary>
internal static class TiffDirectory
{
    public static bool FitsInFile(Stream stream)
    {
        var length = (ulong)stream.Length;
        var bigEndian = stream.ReadByte() == 'M';
        var width = NumberAt(2, 2) == 43 ? 8UL : 4UL;
        var countWidth = width == 8 ? 8UL : 2UL;
        var start = NumberAt(width, width);
        if (start > length || NumberAt(start, countWidth) is var count && count > ushort.MaxValue)
        {
            return false;
        }

        for (var i = 0UL; i < count; i++)
        {
            var entry = start + countWidth + i * (4 + 2 * width);
            var bytes = (UInt128)NumberAt(entry + 4, width) * SizeOf(NumberAt(entry + 2, 2));
            if (bytes > width && NumberAt(entry + 4 + width, width) + bytes > length)
            {
                return false;
            }
        }

        stream.Position = 0;
        return true;

        ulong NumberAt(ulong position, ulong size)
        {
            var bytes = new byte[size];
            stream.Position = (long)position;
            stream.ReadExactly(bytes);
            return (bigEndian ? bytes : Enumerable.Reverse(bytes)).Aggregate(0UL, (number, next) => (number << 8) | next);
        }
    }

    private static uint SizeOf(ulong type) => type switch
    {
        3 or 8 => 2,
        4 or 9 or 11 or 13 => 4,
        5 or 10 or 12 or 16 or 17 or 18 => 8,
        _ => 1,
    };
}
