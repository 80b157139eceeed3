namespace ModelDsl.Compiler.Syntax;

internal static class TokenLists
{
    /// <summary>The token at an index; beyond either end of the list, the end of the file.</summary>
    public static Token At(this IReadOnlyList<Token> tokens, int index) =>
        tokens[index >= 0 && index < tokens.Count ? index : tokens.Count - 1];
}
