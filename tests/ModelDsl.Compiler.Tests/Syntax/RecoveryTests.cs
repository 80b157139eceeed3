using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using static ModelDsl.Compiler.Tests.Syntax.Parsing;

namespace ModelDsl.Compiler.Tests.Syntax;

public class RecoveryTests
{
    [Fact]
    public void Each_mistake_is_reported_once_and_the_rest_is_kept()
    {
        var tree = Parse("""
            model M
            param size = 1 +
            agnet Wolf { }
            agent Sheep {
              energy real, age = 0
              on tick {
                let a = f(1
                if a = 1 {
                  b = * 2
                }
                g()
              }
            }
            statistic sheep = count(Sheep)
            """);

        Assert.Equal([2, 3, 5, 7, 8, 9], tree.Diagnostics.Select(error => error.Span.Line));
        Assert.Equal(
            "[ErrorDeclaration(Keyword=param Name=size), ErrorDeclaration(Name=Wolf), "
            + "Agent(Sheep [ErrorDeclaration(Name=energy), Field(age Default=0), "
            + "Rule(Trigger(Tick) {ErrorStatement(DeclaredName=a); ErrorStatement(); ExpressionStatement(Call(g))})]), "
            + "Statistic(sheep Call(count [Sheep]))]",
            Shape(tree.Declarations));
    }

    [Theory]
    [InlineData('{')]
    [InlineData('}')]
    [InlineData('(')]
    [InlineData(')')]
    [InlineData('"')]
    public void Deleting_any_one_bracket_or_quote_from_a_sample_gives_one_error(char sign)
    {
        foreach (var text in SamplePaths.Select(File.ReadAllText))
        {
            var declarations = Parse(text).Declarations.Count;
            for (var index = text.IndexOf(sign); index >= 0; index = text.IndexOf(sign, index + 1))
            {
                if (text[(text.LastIndexOf('\n', index) + 1)..index].Contains("//", StringComparison.Ordinal))
                {
                    continue;
                }

                var tree = Parse(text.Remove(index, 1).Insert(index, " "));
                var report = $"Changed line {tree.File.PositionOf(index).Line}:\n{DiagnosticRenderer.Render(tree.Diagnostics)}";
                Assert.True(tree.Diagnostics.Count == 1 && tree.Declarations.Count == declarations, report);
            }
        }
    }

    [Fact]
    public void A_reserved_name_is_reported_where_it_is_declared_and_not_at_each_use() =>
        Assert.Equal(
            2, Assert.Single(Parse("model M\nvar move = 0\nfn f() = move + 1\non tick { move += 1 }").Diagnostics).Span.Line);

    [Fact]
    public void A_sign_from_another_language_is_read_as_what_it_means() => Assert.Equal(
        Shape(Declarations("let a = b and not c or d <= e")), Shape(Parse("model M\nlet a = b && !c || d ≤ e").Declarations));

    [Fact]
    public void A_broken_model_line_does_not_cost_the_declarations()
    {
        var tree = Parse("modle M\nvar a = 1");

        Assert.Equal("Did you mean 'model'?", Assert.Single(tree.Diagnostics).Hint);
        Assert.IsType<GlobalSyntax>(tree.Declarations[^1]);
    }
}
