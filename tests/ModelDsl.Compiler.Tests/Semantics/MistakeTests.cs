using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;
using static ModelDsl.Compiler.Tests.Semantics.Binding;

namespace ModelDsl.Compiler.Tests.Semantics;

public class MistakeTests
{
    private static readonly string[] Lines = File.ReadAllLines(PathTo("mistakes.txt"));

    public static TheoryData<string> Mistakes { get; } = [.. Lines.Where(line => char.IsDigit(line[0]))];

    [Theory]
    [MemberData(nameof(Mistakes))]
    public void Mistake_is_reported_once_at_its_place(string line)
    {
        var parts = line.Split(" | ");
        var marked = $"model M\n{Lines.Single(other => other[0] == '+')[2..]}\n{parts[1]}\n";
        var text = marked.Replace("«", "").Replace("»", "");

        var found = Compile(text).Problems();

        var actual = found.AsEnumerable().Reverse()
            .Aggregate(text, (shown, problem) => shown.Insert(problem.Span.End, "»").Insert(problem.Span.Start, "«"));
        var ids = string.Join(" ", found.Select(problem => problem.Kind.Id[4..]));
        var isWorded = found is [var first, ..]
            && (parts[2] == "-" ? first.Hint is null : $"{first.Message} {first.Hint}".Contains(
                parts[2], StringComparison.Ordinal));
        Assert.True(ids == parts[0] && actual == marked && isWorded, $"{line}\n{DiagnosticRenderer.Render(found)}");
    }

    [Fact]
    public void A_copy_beside_the_model_is_named_as_the_cause_of_duplicates()
    {
        const string Text = "model M\ntime discrete\nparam p = 1\n";
        var found = Compilation.Create([new SourceFile("m.mars", Text), new SourceFile("copy.mars", Text)]).Single().Problems();
        Assert.Equal([true, true], found.Select(problem => problem.Hint!.Contains("is a copy", StringComparison.Ordinal)));
        Assert.Equal("Rename or remove one of the two.", Assert.Single(Compile(Text + "param p = 2").Problems()).Hint);
    }

    [Fact]
    public void Errors_stop_after_a_hundred()
    {
        var found = Compile("model M\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"let a{i} = missing\n")))
            .Problems();
        Assert.Equal([.. Enumerable.Repeat("MARS2001", 100), "MARS2017"], found.Select(problem => problem.Kind.Id));
    }

    [Theory]
    [InlineData("param p = = 1\nlet q = p + 1 m")]
    [InlineData("agent A { energy: = 1\n on tick { energy += 1 } }\ninit { create A(energy: 2) }")]
    [InlineData("fn f(): int {\n let a = )\n return a + 1 m\n}")]
    [InlineData("fn f(n: int) {\n return n +* 2\n}\nlet x = f(1) + 1")]
    [InlineData("time discrete in\nscenario S { until 3 day }")]
    [InlineData("time discrete in h\nstatistic s = date\nscenario S { start }")]
    [InlineData("layer L: grid(3, , 3)\nagent A on L { on tick { move to L.randomCell() } }")]
    [InlineData("agent A extends { n = 1 }\nstatistic s = sum(a.n for a in A)")]
    public void Broken_syntax_causes_no_further_errors(string declarations)
    {
        var found = Compile("model M\n" + declarations).Diagnostics;
        Assert.NotEmpty(found);
        Assert.All(found, problem => Assert.StartsWith("MARS1", problem.Kind.Id, StringComparison.Ordinal));
    }
}
