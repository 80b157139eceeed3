using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Tests.Semantics;

public class SampleBindingTests
{
    public static TheoryData<string> Samples { get; } =
        [.. Directory.GetFiles(Checkout.PathTo("samples"), "*.mars", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(Checkout.Root, path))];

    [Theory]
    [MemberData(nameof(Samples))]
    public void Sample_has_no_errors(string path)
    {
        var compilation = Compilation.Create([new SourceFile(path, File.ReadAllText(Checkout.PathTo(path)))]).Single();
        Assert.Equal("", string.Join("\n", compilation.Diagnostics.Where(d => d.IsError).Select(d => $"{d.Span} {d.Kind.Id} {d.Message}")));
    }
}
