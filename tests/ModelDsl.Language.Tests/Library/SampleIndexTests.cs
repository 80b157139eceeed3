using System.Text.RegularExpressions;
using ModelDsl.Cli.Loading;

namespace ModelDsl.Language.Tests.Library;

public sealed partial class SampleIndexTests
{
    public static TheoryData<string> Names => [.. Folders];

    private static IEnumerable<string> Folders => new DirectoryInfo(Checkout.PathTo("samples")).GetDirectories()
        .Select(folder => folder.Name).Order(StringComparer.Ordinal);

    [Fact]
    public void The_index_lists_exactly_the_sample_folders() => Assert.Equal(
        Folders,
        IndexRow().Matches(File.ReadAllText(Checkout.PathTo("samples/README.md")))
            .Select(row => row.Groups[1].Value).Order(StringComparer.Ordinal));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_sample_checks_without_errors_and_says_how_to_run_it(string name)
    {
        var folder = Checkout.PathTo($"samples/{name}");
        var model = CheckedModel.Single(
            [.. Directory.GetFiles(folder, "*.mars").Select(path => new ModelSource(path, File.ReadAllText(path)))]);
        Assert.True(model.Errors == 0, model.Report);

        var page = File.ReadAllText(Path.Combine(folder, "README.md"));
        Assert.Matches($@"mars \w+ samples/{name}\b", page);
        Assert.All(
            Scenario().Matches(page),
            named => Assert.Contains(model.Compilation.Model.Scenarios, scenario => scenario.Name == named.Groups[1].Value));
    }

    [GeneratedRegex(@"^\| \[([\w-]+)\]\(\1/README\.md\)", RegexOptions.Multiline)]
    private static partial Regex IndexRow();

    [GeneratedRegex(@"--scenario (\w+)")]
    private static partial Regex Scenario();
}
