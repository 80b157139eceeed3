using System.Text.RegularExpressions;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Tables;

/// <summary>Matches the names that a model uses to the headers of a file.</summary>
internal static partial class ColumnNames
{
    /// <summary>The position of the requested column, or -1 if it is missing and may be.</summary>
    public static int Find(IReadOnlyList<string> headers, ColumnRequest request, string path, long? line = null)
    {
        var name = request.Column ?? request.Field;
        var index = IndexOf(headers, name, path, line);
        if (index >= 0 || request.AllowMissing)
        {
            return index;
        }

        throw new DataException(
            path,
            $"There is no column {Spelling.Quote(name)} for the field {request.Field}.{Spelling.Suggest(name, headers)} "
            + $"The columns are: {Spelling.List(headers)}. Name the right one with `{request.Field} from \"...\"`.",
            line);
    }

    /// <summary>The exact name wins; then other letter case; then other spacing; then a header that adds a unit.</summary>
    public static int IndexOf(IReadOnlyList<string> headers, string name, string path, long? line = null)
    {
        var key = Spelling.Key(name);
        Func<string, bool>[] tests =
        [
            header => header == name,
            header => FileLocator.Same(header.Trim(), name.Trim()),
            header => key.Length > 0 && Spelling.Key(header) == key,
            header => key.Length > 0 && Spelling.Key(WithoutUnit(header)) == key,
        ];
        foreach (var test in tests)
        {
            var matches = Enumerable.Range(0, headers.Count).Where(i => test(headers[i])).ToList();
            if (matches.Count > 1)
            {
                throw new DataException(
                    path,
                    $"More than one column fits {Spelling.Quote(name)}: {Spelling.List(matches.Select(i => headers[i]))}. "
                    + "Rename one, or give its exact name after `from`.",
                    line,
                    matches[1] + 1);
            }

            if (matches.Count == 1)
            {
                return matches[0];
            }
        }

        return -1;
    }

    public static string WithoutUnit(string header) => TrailingUnit().Replace(header, "");

    public static string? UnitOf(string header) =>
        TrailingUnit().Match(header) is { Success: true } match ? match.Groups[1].Value : null;

    [GeneratedRegex(@"(?<=\S)\s*[(\[]\s*([^()\[\]]*?)\s*[)\]]\s*$")]
    private static partial Regex TrailingUnit();
}
