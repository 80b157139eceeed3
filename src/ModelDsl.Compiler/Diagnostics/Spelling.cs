namespace ModelDsl.Compiler.Diagnostics;

/// <summary>Finds the word that a misspelt one was meant to be.</summary>
internal static class Spelling
{
    private const int LongestWord = 64;
    private const int MostCandidates = 5_000;

    /// <summary>The hint "Did you mean 'x'?", or null if no candidate is near.</summary>
    public static string? DidYouMean(string word, IEnumerable<string> candidates) =>
        Closest(word, candidates) is { } closest ? $"Did you mean '{closest}'?" : null;

    /// <summary>The nearest other word, ignoring case; ties go to the first in ordinal order.</summary>
    public static string? Closest(string word, IEnumerable<string> candidates)
    {
        if (word.Length > LongestWord)
        {
            return null;
        }

        var upper = word.ToUpperInvariant();
        var bestDistance = word.Length switch { <= 2 => 0, <= 5 => 1, <= 9 => 2, _ => 3 };
        string? best = null;
        foreach (var candidate in candidates.Take(MostCandidates))
        {
            if (candidate == word || Math.Abs(candidate.Length - word.Length) > bestDistance)
            {
                continue;
            }

            var distance = Distance(upper, candidate.ToUpperInvariant());
            var winsTie = best is null || string.CompareOrdinal(candidate, best) < 0;
            if (distance < bestDistance || (distance == bestDistance && winsTie))
            {
                (best, bestDistance) = (candidate, distance);
            }
        }

        return best;
    }

    /// <summary>Counts insertions, deletions, replacements and swaps of neighbours.</summary>
    private static int Distance(string a, string b)
    {
        var previous = Enumerable.Range(0, b.Length + 1).ToArray();
        var (older, current) = (new int[b.Length + 1], new int[b.Length + 1]);
        for (var i = 1; i <= a.Length; i++)
        {
            current[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var replaced = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                current[j] = Math.Min(replaced, Math.Min(previous[j], current[j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
                }
            }

            (older, previous, current) = (previous, current, older);
        }

        return previous[b.Length];
    }
}
