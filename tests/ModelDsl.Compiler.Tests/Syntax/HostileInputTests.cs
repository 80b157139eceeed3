using System.Runtime.ExceptionServices;
using System.Text.RegularExpressions;
using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using static ModelDsl.Compiler.Tests.Syntax.Parsing;

namespace ModelDsl.Compiler.Tests.Syntax;

public class HostileInputTests
{
    private static readonly string[] Splinters =
    [
        "{", "}", "(", ")", "[", "]", ",", ";", "\n", "\r", "\"", "'", "/*", "///", "\\", ".", "..", "=", ">=", "<", "?",
        ":", "^", "-", "->", "1", "1e999", " else ", " in ", " per ",
        "\0", "\uD800", "\uDC00", "\uFFFF", "\u202E", "\u001B[2J", "🐘", "\u0301",
    ];

    [Theory]
    [InlineData("let a = ", "(", "1", ")")]
    [InlineData("let a = ", "[", "1", "]")]
    [InlineData("let a = ", "f(", "1", ")")]
    [InlineData("let a = ", "-", "1", "")]
    [InlineData("let a = ", "not ", "a", "")]
    [InlineData("let a = ", "1 +\n", "1", "")]
    [InlineData("let a = ", "1^", "1", "")]
    [InlineData("let a = ", "a ?? ", "1", "")]
    [InlineData("let a = ", "", "a", ".b")]
    [InlineData("let a = ", "", "a", "()")]
    [InlineData("let a = ", "if a then 1 else ", "1", "")]
    [InlineData("let a = ", "create A at ", "p", "")]
    [InlineData("var a: ", "list<", "int", ">")]
    [InlineData("on tick {\n", "if a {\n", "", "}\n", "}")]
    [InlineData("on tick {\n", "if a { } else ", "{ }", "", "}")]
    [InlineData("layer L {\n", "cell {\n", "", "}\n", "}")]
    public void Endless_nesting_is_one_error_on_a_small_stack(
        string start, string open, string core, string close, string end = "")
    {
        var tree = ParseOnSmallStack($"model M\n{start}{Repeat(open, 10_000)}{core}{Repeat(close, 10_000)}{end}\nvar last = 1");

        Assert.Equal("MARS1022", Assert.Single(tree.Diagnostics).Kind.Id);
        Assert.IsType<GlobalSyntax>(tree.Declarations[^1]);
        Assert.InRange(tree.Declarations.Max(Depth), 1, 2 * SyntaxLimits.TreeDepth);
    }

    [Theory]
    [InlineData("{")]
    [InlineData("}\n")]
    [InlineData("} else")]
    [InlineData("(")]
    [InlineData("\"\n")]
    [InlineData("/* ")]
    [InlineData("a b\n")]
    [InlineData("<>\n")]
    [InlineData("if = {\n")]
    [InlineData("on tick { if if {\n")]
    public void Endless_mistakes_give_a_bounded_list_of_errors(string piece) =>
        Assert.InRange(ParseOnSmallStack(Repeat(piece, 5_000)).Diagnostics.Count, 1, SyntaxLimits.Errors + 1);

    [Fact]
    public void Long_formulas_lists_and_chains_of_cases_are_allowed()
    {
        var statements = Statements(
            $"a = {Repeat("b.c * 2 + ", 200)}1\n{Repeat("if a { f(b) } else ", 100)}{{ }}\na = [{Repeat("1, ", 5000)}]");

        Assert.Equal(3, statements.Count);
    }

    [Fact]
    public void A_file_beyond_the_size_limit_is_refused() =>
        Assert.Equal("MARS1023", Assert.Single(Parse(new string(' ', SyntaxLimits.FileLength + 1)).Diagnostics).Kind.Id);

    [Fact]
    public void Mutated_samples_give_sound_trees_and_harmless_messages()
    {
        var random = new Random(1);
        var samples = SamplePaths.Select(path => Regex.Split(File.ReadAllText(path), @"\b")).ToList();
        for (var round = 0; round < 600; round++)
        {
            var pieces = samples[random.Next(samples.Count)].ToList();
            for (var edits = random.Next(1, 12); edits > 0; edits--)
            {
                pieces[random.Next(pieces.Count)] = random.Next(3) switch
                {
                    0 => "",
                    1 => pieces[random.Next(pieces.Count)],
                    _ => Splinters[random.Next(Splinters.Length)],
                };
            }

            var tree = Parse(string.Concat(random.Next(5) == 0 ? pieces.Take(random.Next(pieces.Count)) : pieces));

            AssertSpansNest(tree);
            var report = DiagnosticRenderer.Render(tree.Diagnostics);
            Assert.DoesNotMatch(@"[\p{Cc}\p{Cf}-[\n]]|(found|after|follow) ''|: '' ", report);
            Assert.True(tree.Diagnostics.Count > 0 || !tree.Declarations.SelectMany(Descendants).Any(IsError), tree.File.Text);
        }
    }

    [Fact]
    public void Jumbles_of_braces_and_indentation_give_sound_trees()
    {
        var random = new Random(2);
        var pieces = "{|{|}|}|\n|\n  |\n    |;|,|(|)|a|=|else|if a|on tick|agent A|enum E|scenario S|init|cell".Split('|');
        for (var round = 0; round < 2_000; round++)
        {
            var tree = Parse(string.Join(' ', random.GetItems(pieces, random.Next(25))));

            Assert.NotEmpty(tree.Diagnostics);
            AssertSpansNest(tree);
        }
    }

    private static bool IsError(SyntaxNode node) =>
        node is ErrorDeclarationSyntax or ErrorStatementSyntax or ErrorExpressionSyntax or ErrorTypeSyntax;

    private static int Depth(SyntaxNode node) => 1 + Children(node).Select(Depth).DefaultIfEmpty().Max();

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static SyntaxTree ParseOnSmallStack(string text)
    {
        SyntaxTree? tree = null;
        Exception? failure = null;
        var thread = new Thread(() => failure = Record.Exception(() => tree = Parse(text)), maxStackSize: 512 * 1024);
        thread.Start();
        thread.Join();
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return tree!;
    }
}
