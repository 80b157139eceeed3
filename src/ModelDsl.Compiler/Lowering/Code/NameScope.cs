using System.Globalization;
using System.Text;

namespace ModelDsl.Compiler.Lowering;

/// <summary>Hands out C# identifiers that resemble the model's names and clash with nothing.</summary>
internal sealed class NameScope(params IEnumerable<string> taken)
{
    private const int Longest = 120;

    private static readonly HashSet<string> _keywords =
    [
        .. ("abstract as base bool break byte case catch char checked class const continue decimal default delegate do "
            + "double else enum event explicit extern false finally fixed float for foreach goto if implicit in int interface "
            + "internal is lock long namespace new null object operator out override params private protected public readonly "
            + "ref return sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint "
            + "ulong unchecked unsafe ushort using virtual void volatile while var await async yield nameof global from "
            + "select where when with not and or field value scoped dynamic").Split(' '),
    ];

    private readonly HashSet<string> _taken = [.. taken];
    private readonly Dictionary<string, int> _lastNumber = [];

    public IEnumerable<string> Taken => _taken;

    /// <summary>A public type or member, in PascalCase. A clash gets a trailing underscore.</summary>
    public string Public(string name)
    {
        var identifier = Clean(name).TrimStart('_');
        identifier = identifier.Length == 0 || !char.IsLetter(identifier[0])
            ? "N" + identifier
            : char.ToUpperInvariant(identifier[0]) + identifier.Substring(1);

        // C# reserves get_X and set_X beside a property X; an initial capital already avoids them.
        while (!_taken.Add(identifier))
        {
            identifier += "_";
        }

        return identifier;
    }

    /// <summary>A local. It never starts with a capital or an underscore, as the engine's members and all types do.</summary>
    public string Local(string name)
    {
        var identifier = Clean(name);
        return Numbered(identifier[0] is >= 'A' and <= 'Z' ? char.ToLowerInvariant(identifier[0]) + identifier.Substring(1)
            : char.IsLetter(identifier[0]) ? identifier
            : "v" + identifier);
    }

    public string Field(string name) => Numbered("_" + Clean(name).TrimStart('_').PadLeft(1, 'v'));

    /// <summary>The underscore sets it apart from everything that the engine inherits.</summary>
    public string Method(string owner, string name)
    {
        var identifier = $"{Clean(owner)}_{Clean(name)}";
        return Numbered(identifier[0] is >= 'A' and <= 'Z' ? identifier : "Of" + identifier);
    }

    // C# takes no letters beyond the first plane, and ignores formatting characters when it compares names.
    private static string Clean(string name)
    {
        var clean = new StringBuilder();
        foreach (var letter in name.Take(Longest))
        {
            clean.Append(char.IsLetterOrDigit(letter) || letter == '_' ? letter.ToString()
                : letter < 128 ? "_"
                : "u" + ((int)letter).ToString("X4", CultureInfo.InvariantCulture));
        }

        return clean.Length == 0 ? "_" : clean.ToString(0, Math.Min(Longest, clean.Length));
    }

    private string Numbered(string stem)
    {
        var identifier = stem;
        while (_keywords.Contains(identifier) || !_taken.Add(identifier))
        {
            var number = _lastNumber[stem] = (_lastNumber.TryGetValue(stem, out var last) ? last : 1) + 1;
            identifier = stem + number.ToString(CultureInfo.InvariantCulture);
        }

        return identifier;
    }
}
