using System.Globalization;

namespace ModelDsl.Data.Geography;

/// <summary>
/// One <c>KEYWORD[value, …]</c> of well-known text. ProjNET's own reader depends on the order of the optional clauses,
/// which differs between the programs that write .prj files.
/// </summary>
internal sealed record WktNode(string Keyword, List<string> Values, List<WktNode> Children)
{
    private const int MaxDepth = 20;

    public string Name => Values.Count > 0 ? Values[0] : "";

    public static WktNode Parse(string text)
    {
        var at = 0;
        return Parse(text, Word(text, ref at), ref at, 0);
    }

    public IEnumerable<WktNode> All(string keyword) => Children.Where(child => child.Keyword == keyword);

    public WktNode? Find(string keyword) => All(keyword).FirstOrDefault();

    public WktNode Get(string keyword) => Find(keyword) ?? throw new FormatException($"its {Keyword} has no {keyword}");

    public double Number(int index) =>
        index < Values.Count && double.TryParse(Values[index], CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : throw new FormatException($"its {Keyword} lacks a number");

    private static WktNode Parse(string text, string keyword, ref int at, int depth)
    {
        if (Peek(text, at) is not ('[' or '(') || depth > MaxDepth)
        {
            throw new FormatException("it is not well-known text (WKT)");
        }

        var node = new WktNode(keyword.ToUpperInvariant(), [], []);
        do
        {
            at++;
            var word = Word(text, ref at);
            if (Peek(text, at) is '[' or '(')
            {
                node.Children.Add(Parse(text, word, ref at, depth + 1));
                Word(text, ref at);
            }
            else
            {
                node.Values.Add(word);
            }
        }
        while (Peek(text, at) == ',');

        return Peek(text, at++) is ']' or ')' ? node : throw new FormatException($"it ends in the middle of {node.Keyword}");
    }

    private static char Peek(string text, int at) => at < text.Length ? text[at] : '\0';

    private static string Word(string text, ref int at)
    {
        var (start, quoted) = (at, false);
        for (; at < text.Length && (quoted || !"[](),".Contains(text[at])); at++)
        {
            quoted ^= text[at] == '"';
        }

        return text[start..at].Trim().Trim('\uFEFF', '"');
    }
}
