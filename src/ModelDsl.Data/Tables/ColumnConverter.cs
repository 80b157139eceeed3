using System.Globalization;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>Turns the cells of a column into the type that a field has.</summary>
internal static class ColumnConverter
{
    /// <summary>The column for a request that the file does not answer.</summary>
    public static DataColumn Missing(ColumnRequest request, int rows)
    {
        var nothing = new RawColumn(request.Field, new object?[rows], (_, cause) => new DataException(request.Field, cause));
        return Convert(nothing, request with { AllowEmpty = true }, new DataSource(""), name: null);
    }

    public static DataColumn Convert(RawColumn raw, ColumnRequest request, DataSource options) =>
        Convert(raw, request, options, raw.Name);

    public static bool? Flag(string text) => text.ToUpperInvariant() switch
    {
        "TRUE" or "T" or "YES" or "Y" or "1" or "1.0" or "1,0" or "ON" or "WAHR" or "JA" or "VRAI" or "OUI"
            or "VERDADERO" or "SÍ" or "SI" or "VERO" or "WAAR" => true,
        "FALSE" or "F" or "NO" or "N" or "0" or "0.0" or "0,0" or "OFF" or "FALSCH" or "NEIN" or "FAUX" or "NON" or "FALSO"
            or "ONWAAR" or "NEE" => false,
        _ => null,
    };

    private static DataColumn Convert(RawColumn raw, ColumnRequest request, DataSource options, string? name)
    {
        var column = new DataColumn(name, new bool[raw.Values.Count]);
        switch (request.Type)
        {
            case ColumnType.Whole:
                var wholeMark = NumberText.MarkFor(raw, options.DecimalMark, whole: true);
                column.Wholes = Fill(0L, raw.HasNoValue, row => Whole(raw, row, wholeMark));
                break;
            case ColumnType.Real:
                var mark = NumberText.MarkFor(raw, options.DecimalMark, whole: false);
                column.Reals = Fill(
                    double.NaN, raw.HasNoValue, row => Real(raw, row, mark) * request.Numerator / request.Denominator);
                break;
            case ColumnType.Flag:
                column.Flags = Fill(false, raw.HasNoValue, row =>
                    Flag(raw.TextAt(row))
                        ?? throw raw.Fault(row, "is neither true nor false. Write true or false, yes or no, 1 or 0."));
                break;
            case ColumnType.Date:
                column.Dates = Fill(default, raw.HasNoValue, DateText.ReaderFor(raw, options.Dates));
                break;
            case ColumnType.Enum:
                var names = request.EnumValues.ToList();
                var known = new Dictionary<string, int>();
                column.Enums = Fill(
                    0,
                    row => raw.HasNoValue(row) && Position(row) < 0,
                    row => Position(row) >= 0
                        ? Position(row)
                        : throw raw.Fault(
                            row, $"is not one of {Spelling.List(names)}.{Spelling.Suggest(raw.TextAt(row), names)}"));
                break;

                int Position(int row)
                {
                    var text = raw.TextAt(row);
                    return known.TryGetValue(text, out var position) ? position : known[text] = EnumPosition(names, text);
                }

            default:
                // "NA" may be Namibia, and a text without letters is still a text.
                column.Texts = new string[column.Empty.Length];
                for (var row = 0; row < column.Texts.Length; row++)
                {
                    column.Texts[row] = Composed(raw.TextAt(row));
                    column.Empty[row] = column.Texts[row].Length == 0;
                }

                break;
        }

        return column;

        T[] Fill<T>(T nothing, Func<int, bool> isEmpty, Func<int, T> read)
        {
            var values = new T[column.Empty.Length];
            for (var row = 0; row < values.Length; row++)
            {
                column.Empty[row] = isEmpty(row);
                values[row] = !column.Empty[row] ? read(row) : request.AllowEmpty ? nothing : throw raw.Locate(
                    row,
                    $"Column {Spelling.Quote(raw.Name)} has no value here, but the field {request.Field} needs one. "
                    + "Fill it in, or give the field a default.");
            }

            return values;
        }
    }

    // Some programs save an accent apart from its letter, which would not equal the same word in the model.
    private static string Composed(string text)
    {
        try
        {
            return text.Normalize();
        }
        catch (ArgumentException)
        {
            // A text with a code point that is no character has no composed form.
            return text;
        }
    }

    private static int EnumPosition(List<string> names, string text)
    {
        var key = Spelling.Key(text);
        return names.IndexOf(text) is >= 0 and var exact ? exact
            : names.Count(name => Spelling.Key(name) == key) == 1 ? names.FindIndex(name => Spelling.Key(name) == key)
            : -1;
    }

    private static double Real(RawColumn raw, int row, char mark) =>
        NumberText.Parse(raw.TextAt(row), raw.Values[row] is string ? mark : '.') ?? throw NotANumber(raw, row, mark);

    private static long Whole(RawColumn raw, int row, char mark)
    {
        // A decimal holds every long exactly, which a double does not.
        var plain = NumberText.Plain(raw.TextAt(row), raw.Values[row] is string ? mark : '.');
        if (decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && decimal.IsInteger(value) && value is >= long.MinValue and <= long.MaxValue)
        {
            return (long)value;
        }

        throw raw.Fault(
            row, Math.Abs(Real(raw, row, mark)) >= long.MaxValue ? "is too large for a whole number." : "is not a whole number.");
    }

    private static DataException NotANumber(RawColumn raw, int row, char mark) =>
        raw.Fault(row, NumberText.IsNumber(raw.TextAt(row))
            ? $"is not a number with the decimal mark \"{mark}\"."
            : "is not a number.");
}
