using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>The checks that need the whole typed model.</summary>
internal static class ModelChecks
{
    public static IEnumerable<Diagnostic> Run(ModelSymbol model, CSharpWords csharp)
    {
        var code = new ModelCode(model);
        if (SizeRules.Check(code).ToList() is [_, ..] excess)
        {
            return excess;
        }

        // Checks only read the model and its code, so two groups of them can run at once.
        var others = Task.Run(() => CheckLevelsAndUsage(model, code, csharp));

        // Where two of these object to one node, the earlier gives the better reason.
        var effects = new Findings();
        ModeRules.Check(code, effects);
        StartOrderRule.Check(code, effects);
        NewbornRule.Check(code, effects);
        RaceRules.Check(code, effects);
        return [.. effects.All, .. others.GetAwaiter().GetResult()];
    }

    private static List<Diagnostic> CheckLevelsAndUsage(ModelSymbol model, ModelCode code, CSharpWords csharp) =>
    [
        .. HierarchyRules.Check(model),
        .. AggregationRules.Check(model),
        .. ReachRules.Check(code),
        .. MemberStateRules.Check(code),
        .. UsageRules.Check(code, csharp),
        .. CauseRules.Check(code),
        .. DelayRules.Check(code),
    ];
}
