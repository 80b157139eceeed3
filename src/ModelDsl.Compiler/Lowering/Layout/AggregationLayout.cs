using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>The columns that tie one aggregation's members to their aggregates, and keep what they remember.</summary>
internal sealed class AggregationLayout
{
    private readonly List<HierarchyEdge> _edges;

    public AggregationLayout(
        AggregationSymbol symbol, int number, int rank, ModelSymbol model, ModelLayout layout, EngineMembers members)
    {
        (Symbol, MergesSpiritsOnly) = (symbol, model.MergesSpiritsOnly(symbol));
        Anchor = symbol.Roles.Find(role => role.Min > 0)!;
        _edges = model.Hierarchy.FindAll(edge => edge.By.Contains(symbol));
        var result = layout.TableOf(symbol.Result);
        Code Column(TableLayout table, string name, MarsType type) =>
            layout.DeclarePlainColumn(table, $"{symbol.Name}.{name}", type);
        var holders = symbol.Roles.Select(role => layout.TableOf(role.Type)).Distinct()
            .ToDictionary(table => table, table => Column(table, "holder", MarsType.Int));
        var roles = new List<Code>();
        foreach (var role in symbol.Roles)
        {
            Members[role] = Column(result, role.Name, new ListType(MarsType.Int));
            Candidates[role] = DeclareCandidates(role, layout, members);
            roles.Add(Code.New(
                "Role", holders[layout.TableOf(role.Type)], Members[role], role.Min, role.Max, Candidates[role] ?? Code.Null));
        }

        foreach (var clause in symbol.Remembers)
        {
            foreach (var (local, _) in clause.Values)
            {
                Remembered[local] = Column(layout.TableOf(clause.Member.Type), local.Name, local.Type);
            }
        }

        var shared = AggregationRules.SharedFields(symbol).Distinct().ToList();
        Spirits =
        [
            .. holders.Where(_ => MergesSpiritsOnly).Select(holder => new SpiritLink(
                holder.Key,
                holder.Value,
                shared.Where(pair => pair.Own.Owner.Root == holder.Key.Root)
                    .ToDictionary(pair => (Symbol)pair.Own, pair => pair.Shared))),
        ];
        var levels = _edges.SelectMany(edge => new[] { edge.From, edge.To }).Distinct().Select(level => layout[level]);
        var madeBy = members.AddNew(
            $"{symbol.Name}_madeBy", "Column<int>", result.Table, Code.Text($"{symbol.Name}.madeBy"), Code.Null, false);
        Runtime = members.Add(symbol.Name, "Aggregation", NewCode.With(
            "Aggregation",
            [number, rank, layout.Selection(Anchor.Type, null), madeBy, Code.List(levels), MergesSpiritsOnly, Code.List(roles)],
            ("HasAffinity", symbol.Affinity is null ? null : true)));
    }

    public AggregationSymbol Symbol { get; }

    public bool MergesSpiritsOnly { get; }

    /// <summary>The first role that needs a member. Each group forms around one of its candidates.</summary>
    public RoleSymbol Anchor { get; }

    /// <summary>For each role, its <c>Crowd</c> or <c>Roster</c>; null if it needs neither.</summary>
    public Dictionary<RoleSymbol, Code?> Candidates { get; } = [];

    public Code Runtime { get; }

    /// <summary>For each role, the aggregates' column of member ids.</summary>
    public Dictionary<RoleSymbol, Code> Members { get; } = [];

    /// <summary>For each remembered value, the members' column.</summary>
    public Dictionary<LocalSymbol, Code> Remembered { get; } = [];

    public List<SpiritLink> Spirits { get; }

    public Code RuntimeOf(RoleSymbol role) => Runtime.Dot("Roles")[Symbol.Roles.IndexOf(role)];

    /// <summary>The body that a role's members have in the finer level; null for a shared spirit.</summary>
    public BodySymbol? FineBodyOf(RoleSymbol role) =>
        role.Type.AllBodies.FirstOrDefault(body => _edges.Exists(edge => edge.From == body.Layer.Level));

    /// <summary>Without a centre of its own, nearest means nearest to the anchor, if they share a space.</summary>
    public Nearness? NearnessOf(RoleSymbol role)
    {
        var shared =
            from own in RoutineLowerer.PlacedBodies(role.Type).OrderBy(body => body != FineBodyOf(role))
            from other in RoutineLowerer.PlacedBodies(Anchor.Type)
            where own.Layer == other.Layer
            select new Nearness(new Place(new BoundSelf(role.Span, Anchor.Type), other), null, own, own.Layer);
        return role.Near ?? shared.FirstOrDefault();
    }

    private Code? DeclareCandidates(RoleSymbol role, ModelLayout layout, EngineMembers members)
    {
        var (name, all) = ($"{Symbol.Name}_{role.Name}_candidates", layout.Selection(role.Type, role.Near?.Body));
        return (role == Anchor && role.Max == 1, NearnessOf(role)) switch
        {
            (true, _) => null,
            (_, null) => members.AddNew(name, "Roster", all),
            (_, { Body: { Layer.Kind: LayerKind.Plane or LayerKind.Geo } body }) =>
                members.AddNew(name, "Crowd", all, layout.ColumnOf(body).Column),
            _ => null,
        };
    }
}

/// <summary>For each member of a spirit aggregation, the id of the aggregate that thinks for it, or 0.</summary>
/// <param name="Fields">The members' fields, and the aggregate's that stand in for them.</param>
internal sealed record SpiritLink(TableLayout Members, Code Column, Dictionary<Symbol, FieldSymbol> Fields);
