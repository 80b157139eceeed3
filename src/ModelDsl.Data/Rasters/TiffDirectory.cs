namespace ModelDsl.Data.Rasters;

/// <summary>
/// Checks the tags of an image before the library reads them. It would allocate whatever a tag claims, and would
/// drop a tag that lies beyond the end of the file, such as the one that marks cells without data.
/// </summary>
internal sealed class TiffDirectory
{
    private const int MostImages = 64;
    private const ulong SubfileType = 254;
    private const ulong FullMask = 4;

    private readonly Stream stream;
    private readonly bool bigEndian;
    private readonly ulong width;
    private readonly ulong countWidth;

    private TiffDirectory(Stream stream)
    {
        (this.stream, bigEndian) = (stream, stream.ReadByte() == 'M');
        (width, countWidth) = NumberAt(2, 2) == 43 ? (8UL, 8UL) : (4UL, 2UL);
    }

    /// <param name="mask">Where the directory of the first image's mask begins, or 0.</param>
    public static bool FitsInFile(Stream stream, out long mask)
    {
        var directory = new TiffDirectory(stream);
        var first = directory.NumberAt(directory.width, directory.width);
        var fits = directory.Fits(first);
        mask = fits ? (long)directory.FindMask(first) : 0;
        fits &= mask == 0 || directory.Fits((ulong)mask);
        stream.Position = 0;
        return fits;
    }

    private static uint SizeOf(ulong type) => type switch
    {
        3 or 8 => 2,
        4 or 9 or 11 or 13 => 4,
        5 or 10 or 12 or 16 or 17 or 18 => 8,
        _ => 1,
    };

    private bool Fits(ulong start) => CountAt(start) is { } count && Enumerable.Range(0, count).All(index =>
    {
        var entry = EntryOf(start, index);
        var bytes = (UInt128)NumberAt(entry + 4, width) * SizeOf(NumberAt(entry + 2, 2));
        return bytes <= width || NumberAt(entry + 4 + width, width) + bytes <= (ulong)stream.Length;
    });

    // Tags are sorted, so the type of an image is its first.
    private ulong FindMask(ulong start)
    {
        for (var image = 0; image < MostImages && start > 0 && CountAt(start) is > 0 and var count; image++)
        {
            var entry = EntryOf(start, 0);
            if (image > 0 && NumberAt(entry, 2) == SubfileType && NumberAt(entry + 4 + width, 4) == FullMask)
            {
                return start;
            }

            var link = EntryOf(start, count);
            start = link + width <= (ulong)stream.Length ? NumberAt(link, width) : 0;
        }

        return 0;
    }

    /// <summary>The number of a directory's tags, or null if they are not all in the file.</summary>
    private int? CountAt(ulong start) =>
        start <= (ulong)stream.Length - countWidth && NumberAt(start, countWidth) is <= ushort.MaxValue and var count
            && EntryOf(start, (int)count) <= (ulong)stream.Length
            ? (int)count
            : null;

    private ulong EntryOf(ulong start, int index) => start + countWidth + (ulong)index * (4 + 2 * width);

    private ulong NumberAt(ulong position, ulong size)
    {
        var bytes = new byte[size];
        stream.Position = (long)position;
        stream.ReadExactly(bytes);
        return (bigEndian ? bytes : Enumerable.Reverse(bytes)).Aggregate(0UL, (number, next) => (number << 8) | next);
    }
}
