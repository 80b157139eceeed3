using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Lowering;

/// <summary>A statement of the lowered form.</summary>
internal abstract record Step
{
    /// <summary>The statement of the model that this is part of.</summary>
    public SourceSpan? Origin { get; init; }
}

internal sealed record DeclareStep(string Type, string Name, Code Value) : Step;

internal sealed record AssignStep(Code Target, string Operator, Code Value) : Step;

internal sealed record CallStep(Code Call) : Step;

internal sealed record IfStep(Code Condition, List<Step> Then, List<Step> Else) : Step;

/// <summary>Counts <paramref name="Counter"/> up by <paramref name="Stride"/> while the condition holds.</summary>
internal sealed record ForStep(string Counter, Code First, Code Condition, Code Stride, List<Step> Body) : Step;

internal sealed record WhileStep(Code Condition, List<Step> Body) : Step;

internal sealed record SwitchStep(Code Value, IReadOnlyList<(int[] Labels, List<Step> Body)> Cases) : Step;

/// <param name="Catch">Runs for an exception of <paramref name="Caught"/>, named <c>fault</c>, that meets the filter.</param>
internal sealed record TryStep(List<Step> Body, string? Caught, Code? Filter, List<Step> Catch, List<Step> Finally) : Step;

internal sealed record LabelStep(string Label) : Step;

/// <summary><c>break</c>, <c>continue</c>, <c>return</c>, <c>throw</c> or <c>goto</c>.</summary>
internal sealed record JumpStep(string Keyword, Code? Operand = null) : Step;
