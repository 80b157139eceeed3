using System.Globalization;
using System.Text;

namespace ModelDsl.Data.Files;

/// <summary>Compares names as people do, and words the parts of messages that show them.</summary>
internal static class Spelling
{
    /// <summary>Only the letters and digits, in lower case: <c>Herd ID</c> and <c>herd_id</c> have one key.</summary>
    public static string Key(string name)
    {
        var whole = name.Any(char.IsSurrogate) || name.Contains('\uFFFE') ? name : name.Normalize(NormalizationForm.FormC);
        return string.Concat(whole.Where(c => char.IsLetterOrDigit(c) || char.IsSurrogate(c))).ToLowerInvariant();
    }

    /// <summary>A sentence with a leading space that names a close candidate, or nothing.</summary>
    public static string Suggest(string wanted, IEnumerable<string> candidates)
    {
        var limit = Math.Clamp(wanted.Length / 3, 1, 3);
        var closest = candidates
            .Where(name => Math.Abs(name.Length - wanted.Length) <= limit)
            .Select(name => (Name: name, Distance: Distance(wanted.ToUpperInvariant(), name.ToUpperInvariant())))
            .Where(match => match.Distance <= limit)
            .OrderBy(match => match.Distance)
            .ThenBy(match => match.Name, StringComparer.Ordinal)
            .FirstOrDefault();
        return closest.Name is null ? "" : $" Did you mean {Quote(closest.Name)}?";
    }

    /// <summary>A user's text in quotes, cut short and free of control characters.</summary>
    public static string Quote(string text) => $"\"{Printable(text, 60)}\"";

    public static string Printable(string text, int limit) =>
        string.Concat(text.Take(limit).Select(c => char.IsControl(c) ? ' ' : c)) + (text.Length > limit ? "..." : "");

    public static string List(IEnumerable<string> names)
    {
        var all = names.ToList();
        var rest = all.Count > 20 ? string.Create(CultureInfo.InvariantCulture, $" and {all.Count - 20} more") : "";
        return all.Count == 0 ? "none" : string.Join(", ", all.Take(20).Select(Quote)) + rest;
    }

    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
