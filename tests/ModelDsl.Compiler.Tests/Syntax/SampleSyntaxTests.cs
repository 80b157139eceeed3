using ModelDsl.Compiler.Syntax;
using static ModelDsl.Compiler.Tests.Syntax.Parsing;

namespace ModelDsl.Compiler.Tests.Syntax;

public class SampleSyntaxTests
{
    public static TheoryData<string> Samples => [.. SamplePaths.Select(path => Path.GetRelativePath(Checkout.Root, path))];

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_sample_parses_and_each_name_spans_its_own_text(string sample)
    {
        var tree = ParseValid(File.ReadAllText(Checkout.PathTo(sample)));

        Assert.NotNull(tree.ModelName);
        var names = tree.Declarations.SelectMany(Descendants).OfType<NameSyntax>().ToList();
        Assert.NotEmpty(names);
        Assert.All(names, name => Assert.Equal(name.Text, name.Span.Text));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void Line_endings_spaces_and_a_byte_order_mark_do_not_change_the_tree(string sample)
    {
        var text = File.ReadAllText(Checkout.PathTo(sample));
        string[] variants =
        [
            "\uFEFF" + text,
            text.Replace("\n", "\r\n"),
            text.Replace('\n', '\r'),
            text.Replace("  ", "\t"),
            text.Replace(" = ", "\u00A0=\u202F"),
            text.Replace("  ", ""),
            text.Replace("\n", " // note\n\n"),
            text.TrimEnd(),
        ];

        var expected = Shape(ParseValid(text).Declarations);
        Assert.All(variants, variant => Assert.Equal(expected, Shape(ParseValid(variant).Declarations)));
    }
}
