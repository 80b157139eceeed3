namespace ModelDsl.Compiler.Syntax;

/// <summary>Bounds on the time, memory and stack that one file can cost.</summary>
internal static class SyntaxLimits
{
    public const int FileLength = 1_000_000;

    /// <summary>
    /// How deep expressions, statements and types may lie in a tree, so that later stages can walk it recursively.
    /// </summary>
    public const int TreeDepth = 256;

    /// <summary>How many grammar rules may be open at once. A block costs four, a call nine.</summary>
    public const int RuleDepth = 600;

    public const int Errors = 100;

    /// <summary>Keeps the C# names made from a name below the 1,023 bytes that .NET allows.</summary>
    public const int NameLength = 200;

    public const int UnitExponent = 99;

    public const int UnitFactors = 16;
}
