using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>The checks that need the whole typed model.</summary>
internal static class ModelChecks
{
    public static IEnumerable<Diagnostic> Run(ModelSymbol model) => [];
}
