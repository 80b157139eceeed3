namespace ModelDsl.Compiler.Semantics;

/// <summary>The results of aggregations of a level within itself, which have no body of their own.</summary>
internal static class SharedSpirits
{
    /// <summary>The levels of all bodies that a shared spirit thinks for; empty for any other type.</summary>
    public static List<LevelSymbol> LevelsOfSharedSpirit(this ModelSymbol model, EntitySymbol type)
    {
        List<EntitySymbol> types = [type];
        List<LevelSymbol> loops = [];
        for (var i = 0; i < types.Count; i++)
        {
            foreach (var edge in model.Hierarchy.Where(edge => edge.From == edge.To))
            {
                foreach (var aggregation in edge.By.Where(by => by.Result.Extends(types[i])))
                {
                    loops.Add(edge.From);
                    types.AddRange([.. aggregation.Roles.Select(role => role.Type).Except(types)]);
                }
            }
        }

        var ofBodies = types.Skip(1).SelectMany(member => member.AllBodies).Select(body => body.Layer.Level);
        return [.. ofBodies.Concat(loops).Distinct()];
    }
}
