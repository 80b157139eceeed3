using System.Globalization;
using static System.Globalization.UnicodeCategory;

namespace ModelDsl.Compiler.Syntax;

internal static class Characters
{
    /// <summary>The index of the first character that cannot stand at its place in a name.</summary>
    public static int? FirstNonLetter(string name)
    {
        for (var i = 0; i < name.Length; i += char.IsSurrogatePair(name, i) ? 2 : 1)
        {
            var allowed = CharUnicodeInfo.GetUnicodeCategory(name, i) switch
            {
                UppercaseLetter or LowercaseLetter or TitlecaseLetter or ModifierLetter or OtherLetter or LetterNumber => true,
                NonSpacingMark or SpacingCombiningMark or DecimalDigitNumber => i > 0,
                _ => name[i] == '_',
            };
            if (!allowed)
            {
                return i;
            }
        }

        return null;
    }

    /// <summary>Whether a character shows nothing, or could move a terminal's cursor or reorder what it shows.</summary>
    public static bool IsInvisible(string text, int index) =>
        !(index > 0 && char.IsSurrogatePair(text, index - 1))
        && CharUnicodeInfo.GetUnicodeCategory(text, index)
            is Control or Format or LineSeparator or ParagraphSeparator or Surrogate;

    /// <summary>The text at the same length, with a space for each tab and U+FFFD for each invisible character.</summary>
    public static string Harmless(string text)
    {
        var result = text.ToCharArray();
        for (var i = 0; i < text.Length; i++)
        {
            if (!IsInvisible(text, i))
            {
                continue;
            }

            result[i] = text[i] is '\t' or '\uFEFF' ? ' ' : '\uFFFD';
            if (char.IsSurrogatePair(text, i))
            {
                result[++i] = '\uFFFD';
            }
        }

        return new string(result);
    }
}
