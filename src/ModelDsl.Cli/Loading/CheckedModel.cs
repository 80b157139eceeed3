using ModelDsl.Compiler;
using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Cli.Loading;

/// <summary>A model after the compiler's checks. Holding one of these does not load the compiler; using it does.</summary>
internal sealed class CheckedModel(Compilation compilation)
{
    public Compilation Compilation => compilation;

    public string Name => compilation.Model.Name;

    public int Errors => compilation.Diagnostics.Count(diagnostic => diagnostic.IsError);

    /// <summary>All errors and warnings, ready to print.</summary>
    public string Report => DiagnosticRenderer.Render(compilation.Diagnostics).TrimEnd();

    public List<ModelSource> Sources => [.. compilation.Files.Select(ModelSource.Of)];

    /// <summary>Checks every model in the sources, which must all be readable.</summary>
    /// <param name="readsCSharp">Whether what the C# around a model reads counts as used. A run has no host.</param>
    public static List<CheckedModel> All(IEnumerable<ModelSource> sources, bool readsCSharp = false) =>
    [
        .. Compilation.Create(sources.Select(source => source.ToFile()), readsCSharp ? CSharpBeside : null)
            .Select(compilation => new CheckedModel(compilation)),
    ];

    /// <summary>A <see cref="CSharpReader"/> for models on the disk.</summary>
    public static IEnumerable<string> CSharpBeside(IReadOnlyList<SourceFile> model) =>
        ModelFiles.CSharpAround([.. model.Select(ModelSource.Of)]).Select(path => ModelSource.Read(path).Text);

    public static CheckedModel Single(IReadOnlyList<ModelSource> sources)
    {
        if (sources.Any(source => source.Fault is not null))
        {
            throw new ModelException(string.Join("\n\n", sources.Select(source => source.Fault).OfType<string>()));
        }

        var models = All(sources);
        return models is [var only] ? only : throw new UsageException(
            "The folder holds several models. Name a file of the one you mean:"
            + string.Concat(models.Select(model => $"\n  {model.Compilation.Files[0].Path} ({model.Name})")));
    }

    public object EvaluateSetting(string name, string text) =>
        compilation.TryEvaluateSetting(name, text, out var value, out var error)
            ? value
            : throw new UsageException($"--set {name}: {error}");

    public double EvaluateUntil(string text) =>
        compilation.TryEvaluateTime(text, out var value, out var error) ? value : throw new UsageException($"--until: {error}");
}
