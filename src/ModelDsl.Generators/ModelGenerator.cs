using Microsoft.CodeAnalysis;
using ModelDsl.Generators.Models;

namespace ModelDsl.Generators;

/// <summary>Turns a project's <c>.mars</c> files into C#. Editing the project's own C# does not run it again.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ModelGenerator : IIncrementalGenerator
{
    internal const string ParseStep = "Parse";
    internal const string GenerateStep = "Generate";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var models = context.AdditionalTextsProvider
            .Where(ModelFile.IsModel)
            .Select(ModelFile.Read)
            .Select(static (file, _) => ParsedFile.Parse(file))
            .WithTrackingName(ParseStep)
            .Collect()
            .SelectMany(static (files, _) => ModelInput.Group(files))
            .Select(GeneratedModel.From)
            .WithTrackingName(GenerateStep);

        context.RegisterSourceOutput(models.SelectMany(static (model, _) => model.Files), static (output, file) =>
            output.AddSource(file.Name, file.Text));
        context.RegisterSourceOutput(models.SelectMany(static (model, _) => model.Problems), static (output, problem) =>
            output.ReportDiagnostic(problem.ToDiagnostic()));
    }
}
