using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Cli;

internal static class Suggestion
{
    /// <summary>" Did you mean 'x'?", or nothing if no candidate is near. This loads the compiler.</summary>
    public static string For(string word, IEnumerable<string> candidates) =>
        Spelling.DidYouMean(word, candidates) is { } hint ? $" {hint}" : "";
}
