using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;
using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Session;

/// <summary>Compares the columns of a file with the fields that read them.</summary>
internal static class ColumnCheck
{
    /// <param name="areAllRead">Whether no rule sets the fields, so that one without a column is likely a mistake.</param>
    public static void Compare(
        IEnumerable<(ColumnRequest Request, DataColumn Column)> fields,
        IReadOnlyList<string> unused,
        Func<int, string> placeOf,
        InputReport report,
        bool areAllRead = false)
    {
        foreach (var (request, column) in fields)
        {
            if (column.Name is null)
            {
                ReportMissing(request, unused, report, isDoubtful: areAllRead && unused.Count > 0);
            }
            else if (MissingCodes.Doubt(request, column, placeOf) is { } doubt)
            {
                report.Warn($"{doubt}");
            }
        }

        if (unused.Count > 0)
        {
            report.Note($"Columns that {report.Name} does not use: {Spelling.List(unused)}.");
        }
    }

    private static void ReportMissing(ColumnRequest request, IReadOnlyList<string> unused, InputReport report, bool isDoubtful)
    {
        var name = request.Column ?? request.Field;
        var hint = Spelling.Suggest(name, unused);
        if (request.Column is null && hint.Length == 0 && !isDoubtful)
        {
            report.Note($"There is no column {Spelling.Quote(name)}, so the field keeps its default.");
        }
        else
        {
            report.Warn($"There is no column {Spelling.Quote(name)}, so {request.Field} keeps its default.{hint}");
        }
    }
}
