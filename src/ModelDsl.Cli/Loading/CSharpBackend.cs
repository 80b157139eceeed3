using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using ModelDsl.Compiler.Emit;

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
    private static readonly Lazy<MetadataReference[]> FewReferences = new(() => References(CoreLibraries.Contains));

    public static ModelImage Compile(CheckedModel model, IReadOnlyList<ModelSource> csharp, bool optimises, bool profiles = false)
    {
        var generated = ModelEmitter.Emit(model.Compilation, optimises, profiles)
            .Select(file => Parse(file.Name, file.Text)).ToList();
        var parts = new CSharpParts(model, generated, csharp);
        var compilation = CSharpCompilation.Create(
            "MarsModel",
            [.. generated, .. parts.Trees],
            parts.Trees.Count == 0 ? FewReferences.Value : References(_ => true),
            new CSharpCompilationOptions(
                OutputKind.DynamicallyLinkedLibrary,
                optimizationLevel: OptimizationLevel.Release,
                allowUnsafe: true,
                deterministic: true,
                nullableContextOptions: NullableContextOptions.Enable));
        using var assembly = new MemoryStream();
        var result = compilation.Emit(
            assembly, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.Embedded));
        if (result.Success)
        {
            var open = model.Compilation.Model.Scenarios.FindAll(scenario => scenario.Until is null);
            return new ModelImage(assembly.ToArray(), model.Report, parts.Trees.Count > 0, open.ConvertAll(found => found.Name));
        }

        var errors = result.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).ToList();
        throw new ModelException(parts.Explain(errors) ?? DescribeBug(errors));
    }

    public static SyntaxTree Parse(string path, string text) =>
        CSharpSyntaxTree.ParseText(text, CSharpParseOptions.Default, path, Encoding.UTF8);

    public static string Describe(Diagnostic error) =>
        CSharpDiagnosticFormatter.Instance.Format(error, CultureInfo.InvariantCulture);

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
