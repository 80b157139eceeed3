using System.Runtime.CompilerServices;

namespace ModelDsl.CompilerServices;

/// <summary>
/// How the JIT is to treat the runtime's hot paths. Tiered compilation would reach them only after seconds, behind all of
/// the C# compiler's methods, and most runs are over by then. Compiled at once, they get no profile, so what is to be
/// inlined has to say so.
/// </summary>
internal static class Tuning
{
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Hot, but too large or too rare to copy into its callers.</summary>
    public const MethodImplOptions Apart = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
