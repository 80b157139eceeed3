namespace ModelDsl.Compiler.Semantics;

/// <summary>A product of powers of base units, compared by value.</summary>
internal sealed record Dimension(string Key)
{
    public static Dimension None { get; } = new("");
}
