using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using ModelDsl.Cli.Loading;
using ModelDsl.Compiler.Emit;

namespace ModelDsl.Language.Tests.Generated;

/// <summary>Checks a model's C# without loading it, and without asking for its extern functions.</summary>
internal static class CSharpCheck
{
    private const string MissingPartialMethod = "CS8795";

    private static readonly MetadataReference[] References =
    [
        .. from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
           let name = Path.GetFileNameWithoutExtension(path)
           where name is "ModelDsl.Runtime" or "ModelDsl.Data" or "MessagePack"
               || name.StartsWith("System.", StringComparison.Ordinal)
           select MetadataReference.CreateFromFile(path),
    ];

    public static List<string> ErrorsIn(CheckedModel model) =>
    [
        .. CSharpCompilation.Create(
                "Checked",
                ModelEmitter.Emit(model.Compilation).Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Name)),
                References,
                new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true))
            .GetDiagnostics()
            .Where(found => found.Severity == DiagnosticSeverity.Error && found.Id != MissingPartialMethod)
            .Select(found =>
                $"{found}\n{found.Location.SourceTree?.GetText().Lines.GetLineFromPosition(found.Location.SourceSpan.Start)}"),
    ];
}
