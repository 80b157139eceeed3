using System.Text;

namespace ModelDsl.Data.Output;

/// <summary>Gives out names that differ from each other even where letter case does not count.</summary>
internal sealed class Names(params IEnumerable<string> reserved)
{
    private const int MaxFileNameLength = 60;

    private readonly HashSet<string> taken = new(reserved, StringComparer.OrdinalIgnoreCase);

    public string Take(string name)
    {
        var candidate = name;
        for (var number = 2; !taken.Add(candidate); number++)
        {
            candidate = FormattableString.Invariant($"{name}_{number}");
        }

        return candidate;
    }

    /// <summary>A name without an extension that every common file system accepts.</summary>
    public string TakeFileName(string name)
    {
        var safe = string.Concat(name.EnumerateRunes().Take(MaxFileNameLength)
            .Select(letter => letter.IsBmp && Rune.IsLetterOrDigit(letter) ? (char)letter.Value : '_')).Normalize();
        var isDevice = safe.ToUpperInvariant() is "" or "CON" or "PRN" or "AUX" or "NUL"
            or ['C', 'O', 'M', >= '0' and <= '9'] or ['L', 'P', 'T', >= '0' and <= '9'];
        return Take(isDevice ? safe + "_" : safe);
    }
}
