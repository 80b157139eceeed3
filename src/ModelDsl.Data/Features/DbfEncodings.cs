using System.Buffers;
using System.Text;
using System.Text.Unicode;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Features;

internal static class DbfEncodings
{
    /// <summary>The encoding that the model, the .cpg file or the language byte gives, in this order.</summary>
    public static Encoding? Declared(DataFile dbf, string? option, byte language, List<DataFile> filesRead)
    {
        var (origin, name) = (dbf, option);
        if (name is null && dbf.Sibling(".cpg") is { } cpg)
        {
            filesRead.Add(cpg);
            (origin, name) = (cpg, cpg.ReadAllText().Trim());
        }

        if (string.IsNullOrEmpty(name) || Spelling.Key(name) is "system" or "ansi" or "oem" or "ldid87")
        {
            return CodePage(language) is { } page ? CodePagesEncodingProvider.Instance.GetEncoding(page) : null;
        }

        // Esri writes "ANSI 1252", "OEM 850" and "88591".
        var key = Spelling.Key(name).Replace("ansi", "").Replace("oem", "").Replace("iso", "");
        return TextDecoding.Named(name)
            ?? TextDecoding.Named(key.StartsWith("8859", StringComparison.Ordinal) ? $"iso-8859-{key[4..]}" : key)
            ?? throw origin.Fault($"The encoding {Spelling.Quote(name)} is unknown. Name one, as in `with encoding: \"utf-8\"`.");
    }

    /// <summary>Western text is next to never valid UTF-8 by chance.</summary>
    public static Encoding Guess(IEnumerable<ArraySegment<byte>> texts)
    {
        var decoded = texts.Where(text => !Ascii.IsValid(text)).Select(text => Decode(text, Encoding.UTF8)).ToList();
        return !decoded.Contains(null) && decoded.Any(text => !Ascii.IsValid(text)) ? Encoding.UTF8 : TextDecoding.Windows1252;
    }

    /// <summary>
    /// Null if the text should be UTF-8 and is not. A last letter that the field's width cut in half is dropped.
    /// </summary>
    public static string? Decode(ReadOnlySpan<byte> text, Encoding encoding)
    {
        if (encoding is not UTF8Encoding)
        {
            return encoding.GetString(text.TrimEnd((byte)' '));
        }

        Span<char> letters = stackalloc char[text.Length];
        return Utf8.ToUtf16(text, letters, out _, out var length, replaceInvalidSequences: false, isFinalBlock: false)
            == OperationStatus.InvalidData ? null : new(letters[..length].TrimEnd(' '));
    }

    // 0x57 means "the system's code page", and many programs write it whatever they use.
    private static int? CodePage(byte language) => language switch
    {
        0x01 or 0x09 or 0x0B or 0x0D or 0x0F or 0x11 or 0x15 or 0x18 or 0x19 or 0x1B => 437,
        0x02 or 0x0A or 0x0E or 0x10 or 0x12 or 0x14 or 0x16 or 0x1A or 0x1D or 0x25 or 0x37 => 850,
        0x1F or 0x22 or 0x23 or 0x40 or 0x64 or 0x87 => 852,
        0x08 or 0x17 or 0x66 => 865,
        0x13 or 0x7B => 932,
        0x1C or 0x6C => 863,
        0x24 => 860,
        0x26 or 0x65 => 866,
        0x4D or 0x7A => 936,
        0x4E or 0x79 => 949,
        0x4F or 0x78 => 950,
        0x50 or 0x7C => 874,
        0x58 or 0x59 => 1252,
        0x67 => 861,
        0x6A or 0x86 => 737,
        0x6B or 0x88 => 857,
        0x7D => 1255,
        0x7E => 1256,
        0xC8 => 1250,
        0xC9 => 1251,
        0xCA => 1254,
        0xCB => 1253,
        0xCC => 1257,
        _ => null,
    };
}
