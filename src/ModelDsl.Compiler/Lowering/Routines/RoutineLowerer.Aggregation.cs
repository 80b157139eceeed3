using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// The bodies of the methods for an aggregation's clauses.
internal sealed partial class RoutineLowerer
{
    /// <summary>Tries the group around <c>self</c>, a candidate for the first role.</summary>
    public void Propose(AggregationLayout plan)
    {
        var aggregation = plan.Symbol;
        foreach (var role in aggregation.Roles)
        {
            Origin = role.Span;
            if (role == aggregation.Roles[0])
            {
                Bind(role.Candidate, Self, isPresent: true);
                If(role.Filter is null ? false : !Value(role.Filter), () => Jump("return", double.NaN));
                Do(plan.RuntimeOf(role).Call("Offer", Self, -1.0));
            }

            if (role != aggregation.Roles[0] || role.Max > 1)
            {
                OfferCandidates(plan, role);
            }

            If(!plan.Runtime.Call("Take", plan.RuntimeOf(role)), () => Jump("return", double.NaN));
            BindRole(role, plan.RuntimeOf(role).Dot("Taken"));
        }

        BindMembers(aggregation, role => plan.RuntimeOf(role).Dot("Taken"), aggregation.Affinity);
        Origin = aggregation.Affinity?.Span ?? aggregation.Span;
        UnlessAbsent(() => Jump("return", aggregation.Affinity is null ? 1.0 : Value(aggregation.Affinity)));
        Jump("return", double.NaN);
    }

    public void Merge(AggregationLayout plan)
    {
        var (aggregation, result) = (plan.Symbol, Layout.TableOf(plan.Symbol.Result));
        Origin = aggregation.Span;
        Facts.Note(result.Root, Fact.Mortal);
        Facts.Note(result.Root, Fact.Referenced);
        Facts.Note(aggregation.Result, Fact.Created);
        Add(new DeclareStep("var", "self", result.Table.Call("Reserve", result.KindOf(aggregation.Result))));
        aggregation.Roles.ForEach(role => Assign(plan.Members[role].Dot("Values")[Self], plan.RuntimeOf(role).Dot("Taken").Call("Copy")));
        BindRoles(plan, [aggregation.Merge, .. aggregation.Remembers.SelectMany(clause => clause.Values).Select(value => value.Value)]);
        PlacedBodies(aggregation.Result).ForEach(body => Place(body, MeanPosition(plan, body)));
        if (Effects.Has(aggregation.Merge, Effect.Draws) || (Effects.Of(aggregation.Result) & Effect.Draws) != 0)
        {
            Assign(Rng, Code.Invoke("Rng.For", owner.KeyOf($"merge {aggregation.Name}"), result.IdOf(Self)));
        }

        InitialiseFields(aggregation.Result, aggregation.Result.AllFields);
        if (aggregation.Merge is { } merge)
        {
            Inline(merge);
        }

        foreach (var clause in aggregation.Remembers)
        {
            Origin = clause.Span;
            ForEachMember(plan, clause.Role, clause.Member, (_, row) => clause.Values.ToList().ForEach(value =>
                Assign(plan.Remembered[value.Local].Dot("Values")[row], Keep(Stored(value.Value)))));
        }

        if (!plan.MergesSpiritsOnly)
        {
            ForEachMember(plan, null, null, (role, row) => Stow(plan, role, row));
        }

        Do(result.Table.Call("Admit", Self, result.KindOf(aggregation.Result)));
        Jump("return", Self);
    }

    public void Splits(AggregationLayout plan)
    {
        Origin = plan.Symbol.SplitWhen?.Span;
        BindRoles(plan, [plan.Symbol.SplitWhen]);
        Jump("return", plan.Symbol.SplitWhen is { } condition ? Value(condition) : false);
    }

    public void Restore(AggregationLayout plan)
    {
        var aggregation = plan.Symbol;
        Origin = aggregation.Span;
        BindRoles(plan, [.. aggregation.Restores.Select(clause => clause.Block)]);
        ForEachMember(plan, null, null, (role, row) => Unstow(plan, role, row));
        foreach (var clause in aggregation.Restores)
        {
            Origin = clause.Span;
            var used = clause.Block.Descendants().OfType<BoundLocal>().Select(use => use.Local).Distinct().Where(plan.Remembered.ContainsKey).ToList();
            ForEachMember(plan, clause.Role, clause.Member, (_, row) =>
            {
                used.ForEach(local => Bind(local, Declare(local.Name, Running(plan.Remembered[local].Dot("Values")[row], local.Type))));
                Inline(clause.Block);
            });
        }
    }

    /// <summary>The body of the method that empties a member which nothing remembers.</summary>
    public void Forget(EntitySymbol type)
    {
        var table = Layout.TableOf(type);
        foreach (var kind in type.Family)
        {
            If(table.Kinds.Count == 1 ? null : table.Table.Dot("Kinds")[Self].Is("==", table.KindOf(kind)), () =>
                WithOwnStream(kind, () => InitialiseFields(kind, kind.AllFields)));
        }
    }

    private void OfferCandidates(AggregationLayout plan, RoleSymbol role)
    {
        var (runtime, first) = (plan.RuntimeOf(role), plan.Symbol.Roles[0]);

        // Without a centre of its own, nearest means nearest to the first member, if they share a space.
        var body = PlacedBodies(role.Type).Find(own => PlacedBodies(first.Type).Exists(other => other.Layer == own.Layer));
        var anchor = body is null ? null : new Place(new BoundSelf(role.Span, first.Type), PlacedBodies(first.Type).Find(other => other.Layer == body.Layer));
        var near = role.Near ?? (anchor is null ? null : new Nearness(anchor, null, body, body!.Layer));
        var query = new BoundQuery(role.Span, new EntitySource(role.Type), role.Candidate, near, null, null);
        var centre = near is null ? null : Locate(near.Centre);
        ForEach(query, Effect.None, () =>
        {
            var row = _bindings[role.Candidate].Value;
            Only(Code.All(role == first ? row.Is("!=", Self) : null, plan.Runtime.Call("IsFree", runtime, row)));
            Only(role.Filter is null ? null : Value(role.Filter));
            Do(runtime.Call("Offer", row, centre is null ? 0.0 : DistanceToCandidate(query, centre)));
            if (centre is null)
            {
                If(runtime.Dot("IsFull"), () => Jump("break"));
            }
        });
    }

    private void BindRole(RoleSymbol role, Code ids)
    {
        Facts.Note(role.Type.Root, Fact.Referenced);
        Bind(role.Taken, Declare(role.Name, role.Taken.Type is ListType ? ids : Running(ids[0], role.Taken.Type)));
    }

    private void BindRoles(AggregationLayout plan, BoundNode?[] users)
    {
        plan.Symbol.Roles.ForEach(role => BindRole(role, plan.Members[role].Dot("Values")[Self]));
        BindMembers(plan.Symbol, role => plan.Members[role].Dot("Values")[Self], users);
    }

    private void BindMembers(AggregationSymbol aggregation, Func<RoleSymbol, Code> idsOf, params BoundNode?[] users)
    {
        if (aggregation.Members is { } members && users.OfType<BoundNode>().SelectMany(BoundTree.Descendants).OfType<BoundLocal>().Any(use => use.Local == members))
        {
            Bind(members, Declare("members", aggregation.Roles.Count == 1 ? idsOf(aggregation.Roles[0]) : Code.Invoke("Copies.Joined", Code.List(aggregation.Roles.Select(idsOf)))));
        }
    }

    private void ForEachMember(AggregationLayout plan, RoleSymbol? only, LocalSymbol? variable, Action<RoleSymbol, Code> body)
    {
        foreach (var role in plan.Symbol.Roles.Where(role => only is null || role == only))
        {
            var member = variable ?? new LocalSymbol("member", role.Span, new EntityType(role.Type));
            ForEachItem(member, new ListType(member.Type), Declare("ids", plan.Members[role].Dot("Values")[Self]), () => body(role, _bindings[member].Value));
        }
    }

    private Code MeanPosition(AggregationLayout plan, BodySymbol body)
    {
        var (sum, count) = (Variable("sum", "Vec"), Variable("count", "long"));
        foreach (var role in plan.Symbol.Roles.Where(role => PlacedBodies(role.Type).Count > 0))
        {
            var member = new LocalSymbol("member", role.Span, new EntityType(role.Type));
            var placed = PlacedBodies(role.Type).Find(own => Model.Hierarchy.Exists(edge => edge.From == own.Layer.Level && edge.By.Contains(plan.Symbol)));
            ForEachMember(plan, role, member, (_, _) =>
            {
                Assign(sum, PositionOf(Locate(new Place(new BoundLocal(role.Span, member), placed ?? PlacedBodies(role.Type)[0]))), "+=");
                Assign(count, 1, "+=");
            });
        }

        return Clamped(new Spot(SpotKind.Point, sum / Code.Invoke("Math.Max", 1L, count), null), body.Layer, new BoundBreak(plan.Symbol.Span));
    }

    private IEnumerable<ColumnLayout> SavedColumns(RoleSymbol role) =>
        Layout.Columns.Where(column => column.Saved is not null && column.Owner == Layout.TableOf(role.Type));

    private static Code CopyOf(Code value, ColumnLayout column) =>
        column.Symbol is FieldSymbol { Type.Required: CollectionType } ? Code.Invoke("Copies.Of", value) : value;

    private void Stow(AggregationLayout plan, RoleSymbol role, Code row)
    {
        if (!plan.Symbol.Remembers.Exists(clause => clause.Role is null || clause.Role == role))
        {
            Do(Call(owner.Forget(role.Type), row));
        }

        SavedColumns(role).ToList().ForEach(column => Assign(column.Saved!.Dot("Values")[row], CopyOf(column.Values[row], column)));
    }

    // A member of a shared spirit goes on from where that spirit had got to.
    private void Unstow(AggregationLayout plan, RoleSymbol role, Code row)
    {
        var starts = plan.MergesSpiritsOnly
            ? plan.Spirits.Where(link => link.Members == Layout.TableOf(role.Type)).SelectMany(link => link.Fields)
                .Select(pair => (Column: Layout.ColumnOf(pair.Key), Value: Layout.ColumnOf(pair.Value).Values[Self]))
            : SavedColumns(role).Select(column => (Column: column, Value: column.Saved!.Dot("Values")[row]));
        starts.ToList().ForEach(start => Do(start.Column.Column.Call("SetNow", row, CopyOf(start.Value, start.Column))));
    }
}
