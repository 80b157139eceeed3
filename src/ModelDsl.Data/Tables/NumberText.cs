using System.Globalization;

namespace ModelDsl.Data.Tables;

/// <summary>Numbers with a decimal point or comma, and with or without marks between the thousands.</summary>
internal static class NumberText
{
    public static bool IsNumber(string text) => Parse(text, '.') is not null || Parse(text, ',') is not null;

    /// <summary>The decimal mark that the text must have, or null if it can have both or is no number.</summary>
    public static char? MarkOf(string text) => text.AsSpan().ContainsAny('.', ',')
        ? (Parse(text, '.'), Parse(text, ',')) switch { (not null, null) => '.', (null, not null) => ',', _ => null }
        : null;

    public static double? Parse(string text, char mark) =>
        double.TryParse(Plain(text, mark), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;

    /// <summary>The number as a program would write it, or null if its thousands are not in threes.</summary>
    public static string? Plain(string text, char mark)
    {
        var signed = text.Replace('\u2212', '-');
        var start = signed is ['-' or '+', ..] ? 1 : 0;
        var end = signed.AsSpan().IndexOfAny(mark, 'e', 'E') is >= 0 and var at ? at : signed.Length;
        var whole = signed.AsSpan(start, Math.Max(0, end - start));
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return signed.Replace(mark, '.');
        }

        var group = whole[first];
        if (first is 0 or > 3 || whole[0] == '0' || (whole.Length - first) % 4 != 0
            || !".,' \u00A0\u202F\u2009\u2019".Contains(group))
        {
            return null;
        }

        for (var i = first; i < whole.Length; i++)
        {
            if ((i - first) % 4 == 0 ? whole[i] != group : !char.IsAsciiDigit(whole[i]))
            {
                return null;
            }
        }

        return signed[..end].Replace(group.ToString(), "", StringComparison.Ordinal) + signed[end..].Replace(mark, '.');
    }

    /// <summary>One mark for the whole column: as declared, or as its cells, the other columns or the separator show.</summary>
    public static char MarkFor(RawColumn column, string? declared, bool whole)
    {
        if (declared is not null)
        {
            return declared is "." or "," ? declared[0] : throw column.Locate(0, "The option `decimal` must be \".\" or \",\".");
        }

        int points = 0, commas = 0, firstPoint = -1, firstComma = -1, doubtful = -1;
        for (var row = 0; row < column.Values.Count; row++)
        {
            if (column.Values[row] is not string cell || !cell.AsSpan().ContainsAny('.', ','))
            {
                continue;
            }

            switch (MarkOf(cell.Trim()))
            {
                case '.':
                    firstPoint = points++ == 0 ? row : firstPoint;
                    break;
                case ',':
                    firstComma = commas++ == 0 ? row : firstComma;
                    break;
                default:
                    // "1,234" is the more doubtful, so it is the one to keep.
                    var replaces = doubtful < 0 || (cell.Contains(',') && !column.TextAt(doubtful).Contains(','));
                    doubtful = replaces && IsNumber(cell.Trim()) ? row : doubtful;
                    break;
            }
        }

        if (points > 0 && commas > 0)
        {
            var (odd, usual) = commas <= points ? (firstComma, firstPoint) : (firstPoint, firstComma);
            throw column.Fault(
                odd, $"has another decimal mark than \"{column.TextAt(usual)}\". Use one mark in the whole column.");
        }

        return commas > 0 ? ',' : points > 0 || doubtful < 0 ? '.' : Settle(column, doubtful, whole);
    }

    private static char Settle(RawColumn column, int row, bool whole)
    {
        var hasComma = column.TextAt(row).Contains(',');
        return (hasComma, column.FileDecimalMark?.Invoke(), column.Separator) switch
        {
            (true, ',', _) or (true, null, ';') when !whole => ',',
            (true, '.', _) or (true, null, ',') when whole => '.',
            (true, '.', ',') => '.',
            (false, ',', _) when whole => ',',
            (false, '.', _) or (false, null, not ';') => '.',

            // Where semicolons are usual, 1.250 beside 950 is often a thousand times what it seems.
            (false, null, _) when !whole && !column.Values.Any(cell => cell is string text && IsDigits(text)) => '.',
            _ => throw column.Fault(
                row,
                "is ambiguous: its mark may stand before decimals or between thousands. "
                + "Declare the decimal mark: `with decimal: \",\"` or `with decimal: \".\"`."),
        };

        static bool IsDigits(string text) => text is not ("" or "0") && text.All(char.IsAsciiDigit);
    }
}
