using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>Notices a number such as -9999, which many sources write where they have no value.</summary>
internal static class MissingCodes
{
    private static readonly double[] Codes = [-99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -9999.99, -32768, -99999];

    /// <summary>A warning if the column holds such a code, and nothing else that comes near it.</summary>
    public static string? Doubt(ColumnRequest request, DataColumn column, Func<int, string> placeOf)
    {
        var (values, numerator, denominator) = request.Type == ColumnType.Whole
            ? (Array.ConvertAll(column.Wholes, whole => (double)whole), 1, 1)
            : (column.Reals, request.Numerator, request.Denominator);
        var least = values.Aggregate(0.0, double.MinNumber);
        var code = Array.Find(Codes, code => code * numerator / denominator == least);
        return code == 0 || values.Any(value => value > least && value < least / 2)
            ? null
            : FormattableString.Invariant($"Column {Spelling.Quote(column.Name!)} holds {code}, first at ")
                + $"{placeOf(Array.IndexOf(values, least))}, and it is read as a number. If it means no value, empty the cells.";
    }
}
