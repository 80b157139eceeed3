using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;
using static ModelDsl.Compiler.Tests.Syntax.Parsing;

namespace ModelDsl.Compiler.Tests.Syntax;

public class MessageTests
{
    private static readonly DiagnosticKind Kind = new("MARS0000", "Test", Severity.Warning);

    [Fact]
    public void Common_mistakes_are_explained_as_in_the_snapshot()
    {
        var folder = Checkout.PathTo("tests/ModelDsl.Compiler.Tests/Syntax");
        var models = File.ReadAllText(Path.Combine(folder, "mistakes.txt")).Split("---\n");
        var rendered = string.Join("---\n", models.Select(model => DiagnosticRenderer.Render(Parse(model).Diagnostics)));

        var expected = File.ReadAllText(Path.Combine(folder, "mistakes.verified.txt"));
        if (rendered != expected)
        {
            File.WriteAllText(Path.Combine(folder, "mistakes.received.txt"), rendered);
        }

        Assert.Equal(expected, rendered);
    }

    [Fact]
    public void Carets_line_up_after_tabs_accents_and_wide_letters() => Assert.Equal(
        "m.mars(1,7): warning MARS0000: Odd.\n    1 |  象e\u0301 =bad\n      |       ^^^\n  hint: Mend it.\n",
        Render("\t象e\u0301 =bad\nnext", 6, 3, "Odd.", "Mend it."));

    [Fact]
    public void A_long_line_is_cut_to_a_window_around_the_span()
    {
        var lines = Render(new string('a', 5000) + "BAD" + new string('b', 5000), 5000, 3, "Odd.").Split('\n');

        Assert.Matches(@"^    1 \| …a{50}BADb{87}…$", lines[1]);
        Assert.Equal(lines[1].IndexOf("BAD", StringComparison.Ordinal), lines[2].IndexOf("^^^", StringComparison.Ordinal));
    }

    [Fact]
    public void A_span_over_several_lines_is_marked_on_its_first() =>
        Assert.EndsWith("| a bc\n      |   ^^\n", Render("a bc\r\nde", 2, 6, "Odd."), StringComparison.Ordinal);

    [Fact]
    public void Control_characters_never_reach_the_terminal() =>
        Assert.DoesNotMatch("[\u001B\u202E\r]", Render("\u001B[2J\u202E", 0, 1, "a\r\u001B", "\u001B"));

    [Theory]
    [InlineData("enrgy", "energy")]
    [InlineData("wolf", "Wolf")]
    [InlineData("sepeed", "speed")]
    [InlineData("aeg", "age")]
    [InlineData("z", null)]
    [InlineData("banana", null)]
    [InlineData("energy", null)]
    public void Only_a_near_word_is_suggested(string word, string? suggestion) =>
        Assert.Equal(suggestion, Spelling.Closest(word, ["energy", "Wolf", "speed", "age", "x"]));

    private static string Render(string text, int start, int length, string message, string? hint = null) =>
        DiagnosticRenderer.Render(Kind.At(new SourceSpan(new SourceFile("m.mars", text), start, length), message, hint));
}
