using System.Text.RegularExpressions;
using ModelDsl.Cli.Loading;

namespace ModelDsl.Language.Tests.Core;

public sealed partial class DocumentationTests
{
    [Fact]
    public void Every_whole_model_in_the_documentation_compiles()
    {
        var pages = Directory.GetFiles(Checkout.PathTo("docs"), "*.md").Concat(Directory.GetFiles(Checkout.Root, "README.md"));
        var models = pages.SelectMany(page => WholeModel().Matches(File.ReadAllText(page).ReplaceLineEndings("\n"))
            .Select(block => (Page: Path.GetFileName(page), Text: block.Groups[1].Value))).ToList();
        Assert.NotEmpty(models);
        Assert.All(models, model => Assert.Empty(Generated.CSharpCheck.ErrorsIn(Checked(model.Page, model.Text))));
    }

    private static CheckedModel Checked(string page, string text)
    {
        var model = CheckedModel.Single([new ModelSource(page, text)]);
        Assert.True(model.Errors == 0, model.Report);
        return model;
    }

    [GeneratedRegex(@"^```mars\n((?://.*\n)*model (?s:.*?))^```", RegexOptions.Multiline)]
    private static partial Regex WholeModel();
}
