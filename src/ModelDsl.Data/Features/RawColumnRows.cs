using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Features;

internal static class RawColumnRows
{
    /// <summary>Only these rows, whose errors still name their places in the file.</summary>
    public static RawColumn Keep(this RawColumn column, int[] rows) => rows.Length == column.Values.Count ? column : column with
    {
        Values = Array.ConvertAll(rows, row => column.Values[row]),
        Locate = (row, cause) => column.Locate(rows[row], cause),
    };
}
