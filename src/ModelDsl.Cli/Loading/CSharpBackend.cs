using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;
using ModelDsl.Cli.Checking;
using ModelDsl.Compiler.Emit;
using ModelDsl.Generators;

namespace ModelDsl.Cli.Loading;

/// <summary>Compiles a checked model's C# with Roslyn.</summary>
internal static class CSharpBackend
{
    private const int MostErrorsShown = 5;

    // Reading every assembly of the framework would add half a second to a compilation.
    private static readonly string[] CoreLibraries =
    [
        "System.Private.CoreLib", "System.Runtime", "System.Collections", "System.Linq", "System.Memory", "System.Threading",
        "System.Numerics.Vectors", "System.Runtime.Intrinsics", "System.Runtime.InteropServices",
    ];

    // Roslyn keeps what it has read of a reference with this object, so later compilations in the process are faster.
    internal static readonly Lazy<MetadataReference[]> FewReferences = new(() => References(CoreLibraries.Contains));
    private static readonly Lazy<MetadataReference[]> AllReferences = new(() => References(_ => true));

    public static ModelImage Compile(CheckedModel model, IReadOnlyList<ModelSource> csharp, bool optimises, bool profiles = false)
    {
        // Without extern functions, a run never gets to the user's C#.
        var (compilation, parts) = Combine(model, model.Compilation.Model.Externs.Any() ? csharp : [], optimises, profiles);
        using var assembly = new MemoryStream();
        var result = compilation.Emit(
            assembly, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded));
        if (!result.Success)
        {
            var errors = ErrorsIn(result.Diagnostics);
            var mendable = parts.Explain(errors);
            throw new ModelException(
                mendable.Count > 0 ? string.Join('\n', mendable.Select(error => error.Text)) : DescribeBug(errors));
        }

        var findings = parts.Trees.Count == 0 ? [] : Analyse(compilation);
        var report = string.Join('\n', findings.Select(finding => finding.Text).Prepend(model.Report)).Trim();
        var open = model.Compilation.Model.Scenarios.FindAll(scenario => scenario.Until is null);
        return findings.Exists(finding => finding.IsError)
            ? throw new ModelException(report)
            : new ModelImage(assembly.ToArray(), report, parts.Trees.Count > 0, open.ConvertAll(found => found.Name));
    }

    /// <summary>What a build would say about the C# that the user has added to the model's classes.</summary>
    /// <param name="isWhole">False in a C# project, whose other files and packages may have what seems to be missing.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static List<Finding> Check(CheckedModel model, IReadOnlyList<ModelSource> csharp, bool isWhole)
    {
        var (compilation, parts) = Combine(model, csharp, optimises: true, profiles: false);
        if (parts.Trees.Count == 0)
        {
            return [];
        }

        var errors = isWhole ? parts.Explain(ErrorsIn(compilation.GetDiagnostics())) : [];
        return [.. errors, .. Analyse(compilation)];
    }

    public static SyntaxTree Parse(string path, string text) =>
        CSharpSyntaxTree.ParseText(text, CSharpParseOptions.Default, path, Encoding.UTF8);

    public static Finding FindingOf(Diagnostic found)
    {
        var place = found.Location.GetLineSpan();
        var (start, end) = (place.StartLinePosition, place.EndLinePosition);
        return new Finding(
            found.Id,
            found.Severity == DiagnosticSeverity.Error,
            found.GetMessage(CultureInfo.InvariantCulture),
            new FindingPlace(place.Path, start.Line + 1, start.Character + 1, end.Line + 1, end.Character + 1),
            Describe(found));
    }

    private static string Describe(Diagnostic error) =>
        CSharpDiagnosticFormatter.Instance.Format(error, CultureInfo.InvariantCulture);

    private static (CSharpCompilation Compilation, CSharpParts Parts) Combine(
        CheckedModel model, IReadOnlyList<ModelSource> csharp, bool optimises, bool profiles)
    {
        var generated = ModelEmitter.Emit(model.Compilation, optimises, profiles)
            .Select(file => Parse(file.Name, file.Text)).ToList();
        var parts = new CSharpParts(model, generated, csharp);
        var compilation = CSharpCompilation.Create(
            "MarsModel",
            [.. generated, .. parts.Trees],
            parts.Trees.Count == 0 ? FewReferences.Value : AllReferences.Value,
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: OptimizationLevel.Release,
                allowUnsafe: true,
                deterministic: true,
                nullableContextOptions: NullableContextOptions.Enable));
        return (compilation, parts);
    }

    // A method of its own, so that a model without C# does not load the analyzer.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static List<Finding> Analyse(CSharpCompilation compilation) =>
    [
        .. compilation.WithAnalyzers([new PartialClassAnalyzer()]).GetAnalyzerDiagnosticsAsync().GetAwaiter().GetResult()
            .OrderBy(found => found.Location.SourceTree?.FilePath, StringComparer.Ordinal)
            .ThenBy(found => found.Location.SourceSpan.Start)
            .Select(FindingOf),
    ];

    private static List<Diagnostic> ErrorsIn(IEnumerable<Diagnostic> diagnostics) =>
        [.. diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)];

    private static string DescribeBug(List<Diagnostic> errors) =>
        "error: The C# made from this model does not compile. This is a bug in mars, not a mistake of yours. "
        + "Please report it, with the model if you can."
        + string.Concat(errors.Take(MostErrorsShown).Select(error => $"\n  {Describe(error)}"));

    private static MetadataReference[] References(Func<string, bool> takesFromFramework)
    {
        var framework = Path.GetDirectoryName(typeof(object).Assembly.Location);
        return
        [
            .. from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
               let name = Path.GetFileNameWithoutExtension(path)
               where name is "ModelDsl.Runtime" or "ModelDsl.Data" or "MessagePack"
                   || (Path.GetDirectoryName(path) == framework && takesFromFramework(name))
               select MetadataReference.CreateFromFile(path),
        ];
    }
}
