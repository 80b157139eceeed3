using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Semantics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler;

/// <summary>One model, checked. The generator, the command line and the editor all start here.</summary>
internal sealed class Compilation
{
    /// <summary>Groups the files by their <c>model</c> line and checks each model.</summary>
    public static IReadOnlyList<Compilation> Create(IEnumerable<SourceFile> files) => throw new NotImplementedException();

    public required ModelSymbol Model { get; init; }

    /// <summary>In the order of their paths.</summary>
    public required IReadOnlyList<SourceFile> Files { get; init; }

    /// <summary>All errors and warnings, in order of place.</summary>
    public required IReadOnlyList<Diagnostic> Diagnostics { get; init; }

    /// <summary>A model that breaks only a graph rule still gets its types, and refuses to start.</summary>
    public bool CanEmit => !Diagnostics.Any(found => found.IsError && found.Kind.Reporter == Reporter.Generator);
}
