using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Emit;
using ModelDsl.Generators.Reporting;

namespace ModelDsl.Generators.Models;

/// <summary>One model's C#, or the errors that stand in its way.</summary>
internal sealed record GeneratedModel(ValueList<GeneratedFile> Files, ValueList<Problem> Problems)
{
    public static GeneratedModel From(ModelInput model, CancellationToken cancellation) => Shelter.Run(
        () => Generate(model, cancellation),
        fault => new GeneratedModel([], [Problem.From(GeneratorDiagnostics.Bug(model.Span, fault))]));

    private static GeneratedModel Generate(ModelInput model, CancellationToken cancellation)
    {
        var compilation = model.Check();
        var found = compilation?.Diagnostics ?? model.Files.SelectMany(file => file.Tree.Diagnostics);
        var problems = Problem.AllOf(found, Reporter.Generator);
        if (model.Clash is { } clash)
        {
            return new GeneratedModel([], [clash, .. problems]);
        }

        cancellation.ThrowIfCancellationRequested();
        var files = compilation is { CanEmit: true } ? ModelEmitter.Emit(compilation) : [];
        return new GeneratedModel([.. files.Select(file => file with { Name = model.FilePrefix + file.Name })], problems);
    }
}
