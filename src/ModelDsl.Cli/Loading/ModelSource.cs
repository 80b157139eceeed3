using System.Text;

namespace ModelDsl.Cli.Loading;

/// <summary>The text of a <c>.mars</c> or <c>.cs</c> file.</summary>
internal sealed record ModelSource(string Path, string Text)
{
    private const int MostBytes = 16 << 20;

    /// <summary>Why the file could not be read as text, as an error ready to print. Such a source is never compiled.</summary>
    public string? Fault { get; init; }

    /// <summary>Reads UTF-8, or the encoding that a byte order mark names.</summary>
    public static ModelSource Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var bytes = new MemoryStream();

            // A pipe does not tell its length, so the limit is kept while reading.
            var buffer = new byte[1 << 16];
            while (bytes.Length <= MostBytes && file.Read(buffer) is > 0 and var count)
            {
                bytes.Write(buffer, 0, count);
            }

            return bytes.Length > MostBytes
                ? Unreadable(path, "The file is too large for a model.")
                : Decode(path, bytes.ToArray());
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Unreadable(path, $"The file cannot be read. {fault.Message}");
        }
    }

    private static ModelSource Unreadable(string path, string cause) =>
        new(path, "") { Fault = $"{path}: error MARS0001: {cause}" };

    private static ModelSource Decode(string path, byte[] bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        var content = bytes.AsSpan(bytes.AsSpan().StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0);
        var text = encoding.GetString(content);

        // Decoding replaces what it cannot read, so the text is sound exactly as far as it gives the same bytes back.
        var again = encoding.GetBytes(text);
        var sound = content.CommonPrefixLength(again);
        if (sound < content.Length || again.Length > content.Length)
        {
            var index = text.IndexOf('\uFFFD', Math.Max(0, encoding.GetCharCount(again, 0, sound) - 1));
            return Misencoded(path, text, index, $"The text here is not valid {encoding.WebName.ToUpperInvariant()}.");
        }

        return text.IndexOf('\0') is >= 0 and var zero
            ? Misencoded(
                path, text, zero, "The file holds a zero byte, so it is not text, or is UTF-16 without a byte order mark.")
            : new ModelSource(path, text);
    }

    private static ModelSource Misencoded(string path, string text, int index, string cause)
    {
        var lines = text[..Math.Max(0, index)].Split(["\r\n", "\n", "\r"], StringSplitOptions.None);
        var place = FormattableString.Invariant($"{path}({lines.Length},{lines[^1].Length + 1})");
        return new ModelSource(path, text) { Fault = $"{place}: error MARS0002: {cause}\n  hint: Save the file as UTF-8." };
    }
}
