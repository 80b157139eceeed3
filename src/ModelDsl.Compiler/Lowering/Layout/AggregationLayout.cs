using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

/// <summary>The columns that tie one aggregation's members to their aggregates, and keep what they remember.</summary>
internal sealed class AggregationLayout
{
    public AggregationLayout(AggregationSymbol symbol, int number, int rank, ModelSymbol model, ModelLayout layout, EngineMembers members)
    {
        (Symbol, MergesSpiritsOnly) = (symbol, model.MergesSpiritsOnly(symbol));
        var result = layout.TableOf(symbol.Result);
        Code Column(TableLayout table, string name, MarsType type) => layout.DeclarePlainColumn(table, $"{symbol.Name}.{name}", type);
        var holders = symbol.Roles.Select(role => layout.TableOf(role.Type)).Distinct().ToDictionary(table => table, table => Column(table, "holder", MarsType.Int));
        var roles = new List<Code>();
        foreach (var role in symbol.Roles)
        {
            Members[role] = Column(result, role.Name, new ListType(MarsType.Int));
            roles.Add(Code.New("Role", holders[layout.TableOf(role.Type)], Members[role], role.Min, role.Max));
        }

        foreach (var clause in symbol.Remembers)
        {
            foreach (var (local, _) in clause.Values)
            {
                Remembered[local] = Column(layout.TableOf(clause.Member.Type), local.Name, local.Type);
            }
        }

        var shared = AggregationRules.SharedFields(symbol).Distinct().ToList();
        Spirits = [.. holders.Where(_ => MergesSpiritsOnly).Select(holder => new SpiritLink(
            holder.Key, holder.Value, shared.Where(pair => pair.Own.Owner.Root == holder.Key.Root).ToDictionary(pair => (Symbol)pair.Own, pair => pair.Shared)))];
        var levels = model.Hierarchy.Where(edge => edge.By.Contains(symbol)).SelectMany(edge => new[] { edge.From, edge.To }).Distinct();
        var madeBy = members.AddNew($"{symbol.Name}_madeBy", "Column<int>", result.Table, Code.Text($"{symbol.Name}.madeBy"), Code.Null, false);
        Runtime = members.AddNew(
            symbol.Name, "Aggregation", number, rank, layout.Selection(symbol.Roles[0].Type, null), madeBy, Code.List(levels.Select(level => layout[level])),
            MergesSpiritsOnly, Code.List(roles));
    }

    public AggregationSymbol Symbol { get; }

    public bool MergesSpiritsOnly { get; }

    public Code Runtime { get; }

    /// <summary>For each role, the aggregates' column of member ids.</summary>
    public Dictionary<RoleSymbol, Code> Members { get; } = [];

    /// <summary>For each remembered value, the members' column.</summary>
    public Dictionary<LocalSymbol, Code> Remembered { get; } = [];

    public List<SpiritLink> Spirits { get; }

    public Code RuntimeOf(RoleSymbol role) => Runtime.Dot("Roles")[Symbol.Roles.IndexOf(role)];
}

/// <summary>For each member of a spirit aggregation, the id of the aggregate that thinks for it, or 0.</summary>
/// <param name="Fields">The members' fields, and the aggregate's that stand in for them.</param>
internal sealed record SpiritLink(TableLayout Members, Code Column, Dictionary<Symbol, FieldSymbol> Fields);
