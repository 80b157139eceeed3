namespace ModelDsl.Cli.Loading;

/// <summary>Reads the <c>model</c> line of a file without the parser, which a run from the cache does not load.</summary>
internal static class ModelLine
{
    /// <summary>Null unless the line is the first thing after spaces and comments.</summary>
    public static string? NameIn(string text)
    {
        var rest = text.AsSpan();
        return NextWord(ref rest) is "model" && NextWord(ref rest) is { Length: > 0 } name ? name.ToString().Normalize() : null;
    }

    private static ReadOnlySpan<char> NextWord(ref ReadOnlySpan<char> rest)
    {
        while ((rest = rest.TrimStart()) is ['/', '/' or '*', ..] or [';' or '\uFEFF', ..])
        {
            var end = rest switch
            {
                ['/', '/', ..] => rest.IndexOfAny('\r', '\n'),
                ['/', '*', ..] => rest[2..].IndexOf("*/") is >= 0 and var close ? close + 4 : -1,
                _ => 1,
            };
            rest = end < 0 ? [] : rest[end..];
        }

        var length = 0;
        while (length < rest.Length && IsInName(rest[length]))
        {
            length++;
        }

        var word = rest[..length];
        rest = rest[length..];
        return word;
    }

    private static bool IsInName(char character) => char.IsAscii(character)
        ? char.IsAsciiLetterOrDigit(character) || character == '_'
        : !char.IsWhiteSpace(character) && character != '\uFFFE';
}
