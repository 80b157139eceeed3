using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Compiler.Semantics;

/// <summary>A rule or action reads only the levels that its own perceives, and affects only those that it influences.</summary>
internal sealed class ReachRules(ModelCode code)
{
    private readonly Dictionary<EntitySymbol, FunctionSymbol> _actions = code.Model.Entities
        .SelectMany(type => type.Functions)
        .Where(function => function.Calls is not null)
        .GroupBy(function => function.Calls!)
        .ToDictionary(calls => calls.Key, calls => calls.First());

    // One missing edge is one fault, however often a routine crosses it.
    private readonly HashSet<(Routine Code, LevelSymbol From, LevelSymbol To, bool IsInfluence)> _reported = [];

    public static IEnumerable<Diagnostic> Check(ModelCode code) =>
        code.Model.Levels.Count == 1 ? [] : new ReachRules(code).Check();

    private IEnumerable<Diagnostic> Check()
    {
        var defaults = code.Entries.Where(entry => entry is { Mode: RunMode.Default, Actor.Kind: EntityKind.Agent });
        var viewpoints =
            from entry in code.Viewpoints.Concat(defaults)
            from levels in LevelsOf(entry)
            group (entry, levels) by string.Join(" ", levels.AsEnumerable());
        return
            from viewpoint in viewpoints
            let own = viewpoint.First().levels
            from visit in code.Walk(viewpoint.Select(pair => pair.entry))
            from contact in Reads(visit).Concat(Changes(visit))
            from levels in Homes(contact.With)
            where !own.Any(level => levels.Any(other => Reaches(level, other, contact.IsInfluence)))
            where _reported.Add((visit.Code, own[0], levels[0], contact.IsInfluence))
            select visit.WithPath(Describe(visit.Entry, own, levels[0], contact));
    }

    // A shared spirit perceives and influences what the bodies of its members do.
    private IEnumerable<LevelSymbol[]> LevelsOf(EntryPoint entry) =>
        entry is { Body: null, Actor: { } actor } && code.Model.LevelsOfSharedSpirit(actor) is [_, ..] shared
            && !shared.Exists(level => level.IsImplicit)
            ? [[.. shared]]
            : Homes(entry.Body ?? (Symbol?)entry.Actor);

    private static bool Reaches(LevelSymbol level, LevelSymbol other, bool isInfluence) =>
        level == other || (isInfluence ? level.Influences : level.Perceives).Contains(other);

    /// <summary>
    /// For each type that a symbol can stand for, the levels of its bodies; any one of those will do. What is open to all,
    /// and reaches all, is left out.
    /// </summary>
    private IEnumerable<LevelSymbol[]> Homes(Symbol? symbol)
    {
        IEnumerable<LevelSymbol[]> homes = symbol switch
        {
            LevelSymbol level => [[level]],
            BodySymbol body => [[body.Layer.Level]],
            LayerSymbol { Kind: LayerKind.Raster or LayerKind.Features or LayerKind.Series } => [],
            LayerSymbol layer => [[layer.Level]],
            EntitySymbol calls when _actions.TryGetValue(calls, out var action) => Homes(action.Body ?? (Symbol?)action.Owner),
            EntitySymbol { Layer: { } layer } => Homes(layer),
            EntitySymbol { Kind: EntityKind.Level } entity => Homes(code.Model.LevelOf(entity, null)),
            EntitySymbol type => type.Family.Select(member => member.AllBodies.Select(body => body.Layer.Level).ToArray()),
            _ => [],
        };
        return homes.Where(levels => levels.Length > 0 && !levels.Any(level => level.IsImplicit));
    }

    private static IEnumerable<Contact> Reads(Visit visit)
    {
        foreach (var node in visit.Code.Nodes.Where(node => !visit.Code.OnlyWrites(node)))
        {
            var read = node switch
            {
                BoundField field when !visit.IsActor(field.Target) => HolderOf(field),
                BoundQuery { Source: EntitySource source } query => query.Near?.Body ?? (Symbol)source.Entity,
                BoundQuery { Source: NeighbourSource source } => source.Network,
                BoundQuery { Source: CollectionSource } query => query.Near?.Body,
                BoundIntrinsic { Operation: Intrinsic.IsActive or Intrinsic.EdgeOf, Arguments: [var agent] } intrinsic =>
                    visit.IsActor(agent) ? null : intrinsic.Subject,
                BoundIntrinsic intrinsic when ReadsLayerState(intrinsic.Operation) => intrinsic.Subject,
                _ => null,
            };
            yield return new Contact(node, read, IsInfluence: false);
            foreach (var place in node.Places().Where(place => !visit.IsActor(place.Value)))
            {
                yield return new Contact(node is BoundPosition ? node : place.Value, place.Body, IsInfluence: false);
            }
        }
    }

    // A layer's size and shape never change, so they are open to all.
    private static bool ReadsLayerState(Intrinsic operation) =>
        operation is Intrinsic.RandomEmptyCell or Intrinsic.CellIsEmpty or Intrinsic.EdgeBetween
            or Intrinsic.RandomNode or Intrinsic.Path;

    private static IEnumerable<Contact> Changes(Visit visit) =>
        from effect in visit.Code.Effects
        where effect.ChangesState && !visit.IsActor(effect.Target)
        select new Contact(effect.Node, IsInfluence: true, With: (effect.Written ?? effect.Node) switch
        {
            BoundField field => HolderOf(field),
            BoundMove move => move.Body,
            BoundActivation activation => activation.Body,
            BoundCall { Function.Body: { } body } => body,
            BoundCreate create => ExactlyOf(create.Entity),
            BoundLoad load => ExactlyOf(load.Entity),
            BoundIntrinsic intrinsic => intrinsic.Subject,
            _ => effect.Target.Entity(),
        });

    // A type with no body stands for its subtypes elsewhere, but what is created is of just that type.
    private static EntitySymbol? ExactlyOf(EntitySymbol type) => type.AllBodies.Any() ? type : null;

    // A spirit's fields are hidden, whatever the levels.
    private static Symbol? HolderOf(BoundField field) =>
        field.IsSpiritField() || field.Field.Owner.Kind == EntityKind.Call
            ? null
            : field.Field.Body ?? (Symbol?)field.Target.Entity();

    private static Diagnostic Describe(EntryPoint entry, LevelSymbol[] own, LevelSymbol other, Contact contact)
    {
        var (kind, verb, relation) = contact.IsInfluence
            ? (LevelDiagnostics.NotInfluenced, "affects", "influence")
            : (LevelDiagnostics.NotPerceived, "reads from", "perceive");
        var lack = own.Length == 1
            ? $"its own level '{own[0]}' does not {relation}"
            : $"none of the levels of its bodies {relation}s";
        return kind.At(
            contact.Node.Span,
            $"{entry.Subject} {verb} the level '{other}', which {lack}.",
            $"Add '{relation}s {other}' to 'level {own[0]}'.");
    }

    /// <param name="With">The level, layer, body or type that is read or affected.</param>
    private sealed record Contact(BoundNode Node, Symbol? With, bool IsInfluence);
}
