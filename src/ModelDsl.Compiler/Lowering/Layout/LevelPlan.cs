using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>Which levels' steps the members of a type keep to.</summary>
internal static class LevelPlan
{
    /// <summary>One level, or for a spirit or a base type those of all bodies that its agents can have.</summary>
    public static List<LevelSymbol> LevelsOf(this ModelSymbol model, EntitySymbol owner, BodySymbol? body) => body is not null
        ? [body.Layer.Level]
        : [.. owner.Family.SelectMany(model.LevelsOfExactly).Distinct()];

    public static List<LevelSymbol> LevelsOfExactly(this ModelSymbol model, EntitySymbol type)
    {
        if (type.AllBodies.Any())
        {
            return [.. type.AllBodies.Select(body => body.Layer.Level).Distinct()];
        }

        // A shared spirit has no body of its own, and decides when its members would have.
        if (model.LevelsOfSharedSpirit(type) is { Count: > 0 } shared)
        {
            return shared;
        }

        // A base type that only lends its members to subtypes with layers has no steps of its own.
        return type.Subtypes.Count > 0 && type.Family.Any(subtype => subtype.AllBodies.Any()) && model.Levels.Count > 1
            ? []
            : [type.Layer?.Level ?? model.Levels.Find(level => level.Entity == type) ?? model.Levels[0]];
    }

    /// <summary>Whether an aggregation is that of a level within itself, where the bodies keep acting.</summary>
    public static bool MergesSpiritsOnly(this ModelSymbol model, AggregationSymbol aggregation) =>
        model.Hierarchy.Exists(edge => edge.From == edge.To && edge.By.Contains(aggregation));
}
