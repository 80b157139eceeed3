using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Graphs;

/// <summary>The graphs of a model. They are drawn as written, so a model that breaks a graph rule shows its fault.</summary>
internal static class ModelGraphs
{
    /// <summary>Arrows lead from the finer level to the coarser one, and name the aggregations.</summary>
    public static Diagram Hierarchy(ModelSymbol model) => OfLevels(model, "hierarchy", numbers => model.Hierarchy.Select(edge =>
        edge.Relation == HierarchyRelation.Within
            ? new DiagramEdge(
                numbers[edge.From], numbers[edge.To], edge.By.Count == 0 ? "within" : $"within, by {string.Join(", ", edge.By)}")
            : new DiagramEdge(numbers[edge.From], numbers[edge.To], "complements", EdgeStyle.DashedLine)));

    /// <summary>Every level influences itself, which is not drawn.</summary>
    public static Diagram Influence(ModelSymbol model) => OfRelation(model, "influence", "influences", level => level.Influences);

    /// <summary>Every level perceives itself, which is not drawn.</summary>
    public static Diagram Perception(ModelSymbol model) => OfRelation(model, "perception", "perceives", level => level.Perceives);

    /// <summary>
    /// All events, and the rules, actions and <c>init</c>s that schedule or cancel one, directly or in a function.
    /// An activity or station stands for the requests for it.
    /// </summary>
    public static Diagram Events(ModelSymbol model)
    {
        var code = new ModelCode(model);
        var events = model.Entities.FindAll(type => type.Kind == EntityKind.Event || type is { IsImplied: true, Base: not null });
        var numbers = Numbering.Of(events);
        var nodes = events.ConvertAll(type =>
            type.Kind == EntityKind.Event ? new DiagramNode(type.Name, NodeShape.Oval) : new DiagramNode(type.Name));
        var edges = events
            .Where(type => type.Recurrence is not null)
            .Select(type => new DiagramEdge(numbers[type], numbers[type], "recurs"))
            .ToList();
        foreach (var entry in code.Entries.Where(entry => entry.Mode is RunMode.Immediate or RunMode.Simultaneous))
        {
            var effects = code.Walk([entry]).SelectMany(visit => visit.Code.Effects);
            var links = effects.SelectMany(effect => LinksOf(effect, numbers)).ToList();
            if (entry.Actor is { } running && numbers.ContainsKey(running))
            {
                // An event runs the rules of its bases too.
                edges.AddRange(running.Family.SelectMany(type => links.Select(link => link with { From = numbers[type] })));
            }
            else if (links.Count > 0)
            {
                edges.AddRange(links.Select(link => link with { From = nodes.Count }));
                nodes.Add(new DiagramNode(LabelOf(entry)));
            }
        }

        return new Diagram($"{model.Name}: events", nodes, [.. edges.Distinct()]);
    }

    private static IEnumerable<DiagramEdge> LinksOf(Effect effect, Dictionary<EntitySymbol, int> numbers) => effect.Node switch
    {
        BoundSchedule schedule => [new DiagramEdge(0, numbers[schedule.Event])],
        BoundCreate { Entity.IsImplied: true } request => [new DiagramEdge(0, numbers[request.Entity])],
        BoundKill kill when kill.Target.Entity() is { Kind: EntityKind.Event } cancelled =>
            cancelled.Family.Select(type => new DiagramEdge(0, numbers[type], "cancels", EdgeStyle.DashedArrow)),
        _ => [],
    };

    private static string LabelOf(EntryPoint entry)
    {
        var owner = entry.Body is { IsImplicit: false } body ? $"{entry.Actor}.{body}" : entry.Actor?.Written();
        return entry.Symbol switch
        {
            ScenarioSymbol scenario => $"{scenario}: init",
            { IsImplied: true } => "start of the run",
            FunctionSymbol action => $"{owner}: action {action}",
            var rule => $"{owner}: {rule}",
        };
    }

    private static Diagram OfRelation(
        ModelSymbol model, string title, string label, Func<LevelSymbol, List<LevelSymbol>> targets) =>
        OfLevels(model, title, numbers => model.Levels.SelectMany(level =>
            targets(level)
                .Where(other => other != level)
                .Select(other => new DiagramEdge(numbers[level], numbers[other], label))));

    // The implicit level reaches all others and is open to them, so it is drawn only where it is the one level.
    private static Diagram OfLevels(
        ModelSymbol model, string title, Func<Dictionary<LevelSymbol, int>, IEnumerable<DiagramEdge>> edges)
    {
        var levels = model.Levels.FindAll(level => !level.IsImplicit || model.Levels.Count == 1);
        var nodes = levels.ConvertAll(level => new DiagramNode(level.Name));
        return new Diagram($"{model.Name}: {title}", nodes, [.. edges(Numbering.Of(levels)).Distinct()], PointsUp: true);
    }
}
