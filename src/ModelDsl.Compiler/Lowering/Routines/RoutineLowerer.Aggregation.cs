using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// The bodies of the methods for an aggregation's clauses.
internal sealed partial class RoutineLowerer
{
    public void Merge(AggregationLayout plan)
    {
        var (aggregation, result) = (plan.Symbol, Layout.TableOf(plan.Symbol.Result));
        Origin = aggregation.Span;
        Facts.Note(result.Root, Fact.Mortal);
        Facts.Note(result.Root, Fact.Referenced);
        Facts.Note(aggregation.Result, Fact.Created);
        Add(new DeclareStep("var", "self", result.Table.Call("Reserve", result.KindOf(aggregation.Result))));
        aggregation.Roles.ForEach(
            role => Assign(plan.Members[role].Dot("Values")[Self], plan.RuntimeOf(role).Dot("Taken").Call("Copy")));
        var remembered = aggregation.Remembers.SelectMany(clause => clause.Values).Select(value => value.Value);
        BindRoles(plan, [aggregation.Merge, .. remembered]);
        PlacedBodies(aggregation.Result).ForEach(body => Place(body, MeanPosition(plan, body)));
        if (Effects.Has(aggregation.Merge, Effect.Draws) || (Effects.Of(aggregation.Result) & Effect.Draws) != 0)
        {
            Assign(Rng, Code.Invoke("Rng.For", owner.KeyOf($"merge {aggregation.Name}"), result.IdOf(Self)));
        }

        var late = DefaultsAfterMerge(aggregation);
        InitialiseFields(aggregation.Result, aggregation.Result.AllFields.Except(late));
        if (aggregation.Merge is { } merge)
        {
            Inline(merge);
        }

        InitialiseFields(aggregation.Result, late);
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
            var used = clause.Block.Descendants().OfType<BoundLocal>().Select(use => use.Local).Distinct()
                .Where(plan.Remembered.ContainsKey).ToList();
            ForEachMember(plan, clause.Role, clause.Member, (_, row) =>
            {
                used.ForEach(local =>
                    Bind(local, Declare(local.Name, Running(plan.Remembered[local].Dot("Values")[row], local.Type))));
                Inline(clause.Block);
            });
        }
    }

    /// <summary>
    /// The body of the method that empties a member which nothing remembers. What <c>restore</c> must set, and what the model
    /// never changes, is left alone: a default such as <c>born = now</c> would come out differently a second time.
    /// </summary>
    public void Forget(EntitySymbol type)
    {
        var (table, changes) = (Layout.TableOf(type), MemberStateRules.Changes(new ModelCode(Model)));
        foreach (var kind in type.Family)
        {
            var restarting = kind.AllFields.Where(field => changes.Contains(field) && !MemberStateRules.IsRequired(kind, field));
            If(table.Kinds.Count == 1 ? null : table.Table.Dot("Kinds")[Self].Is("==", table.KindOf(kind)), () =>
                WithOwnStream(kind, () => restarting.ToList().ForEach(
                    field => UnlessAbsent(() => InitialiseFields(kind, [field])))));
        }
    }

    /// <summary>The fields whose defaults may depend on what <c>merge</c> sets, and that it does not use itself.</summary>
    private static List<FieldSymbol> DefaultsAfterMerge(AggregationSymbol aggregation)
    {
        var (result, used) = (aggregation.Result, new HashSet<Symbol>());
        void Use(BoundNode? code)
        {
            foreach (var node in code?.Descendants() ?? [])
            {
                if (node is BoundField { Target: var target, Field: var field } && target.Bare() is BoundSelf && used.Add(field))
                {
                    Use(result.AllFields.Contains(field) ? result.DefaultOf(field) : null);
                }
                else if (node is BoundCall call && used.Add(call.Function))
                {
                    call.Function.Implementations.ToList().ForEach(function => Use(function.Block));
                }
            }
        }

        Use(aggregation.Merge);
        return
        [
            .. result.AllFields.Where(field =>
                !used.Contains(field) && result.DefaultOf(field)?.Descendants().OfType<BoundSelf>().Any() == true),
        ];
    }

    private void BindRole(RoleSymbol role, Code ids)
    {
        Facts.Note(role.Type.Root, Fact.Referenced);
        Bind(role.Taken, Declare(role.Name, role.Taken.Type is ListType ? ids : Running(ids[0], role.Taken.Type)));
    }

    private void BindRoles(AggregationLayout plan, BoundNode?[] users)
    {
        plan.Symbol.Roles.Where(role => Uses(users, role.Taken)).ToList()
            .ForEach(role => BindRole(role, plan.Members[role].Dot("Values")[Self]));
        BindMembers(plan.Symbol, role => plan.Members[role].Dot("Values")[Self], users);
    }

    private void BindMembers(AggregationSymbol aggregation, Func<RoleSymbol, Code> idsOf, params BoundNode?[] users)
    {
        if (aggregation.Members is { } members && Uses(users, members))
        {
            var lists = aggregation.Roles.ConvertAll(role => idsOf(role));
            Bind(members, Declare("members", lists.Count == 1 ? lists[0] : Code.Invoke("Copies.Joined", Code.List(lists))));
        }
    }

    private static bool Uses(BoundNode?[] users, LocalSymbol local) =>
        users.OfType<BoundNode>().SelectMany(BoundTree.Descendants).OfType<BoundLocal>().Any(use => use.Local == local);

    private void ForEachMember(AggregationLayout plan, RoleSymbol? only, LocalSymbol? variable, Action<RoleSymbol, Code> body)
    {
        foreach (var role in plan.Symbol.Roles.Where(role => only is null || role == only))
        {
            var member = variable ?? new LocalSymbol("member", role.Span, new EntityType(role.Type));
            var ids = Declare("ids", plan.Members[role].Dot("Values")[Self]);
            ForEachItem(member, new ListType(member.Type), ids, () => body(role, _bindings[member].Value));
        }
    }

    private Code MeanPosition(AggregationLayout plan, BodySymbol body)
    {
        var (sum, count) = (Variable("sum", "Vec"), Variable("count", "long"));
        foreach (var role in plan.Symbol.Roles.Where(role => PlacedBodies(role.Type).Count > 0))
        {
            var member = new LocalSymbol("member", role.Span, new EntityType(role.Type));
            var placed = plan.FineBodyOf(role) is { Layer.HasSpace: true } fine ? fine : PlacedBodies(role.Type)[0];
            ForEachMember(plan, role, member, (_, _) =>
            {
                var point = Variable("point", "Vec", PositionOf(Locate(new Place(new BoundLocal(role.Span, member), placed))));

                // A group may stand on both sides of the seam of a space that wraps.
                if (placed.Layer.Wraps is not null)
                {
                    If(count.Is(">", 0), () => Assign(point, sum / count + Offset(sum / count, point, placed.Layer)));
                }

                Assign(sum, point, "+=");
                Assign(count, 1, "+=");
            });
        }

        var mean = new Spot(SpotKind.Point, sum / Code.Invoke("Math.Max", 1L, count), null);
        return Clamped(mean, body.Layer, new BoundBreak(plan.Symbol.Span));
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

        // A body in a third level may be in mid-step, and what it has written must not be lost.
        SavedColumns(role).ToList().ForEach(
            column => Assign(column.Saved!.Dot("Values")[row], CopyOf(column.Pending[row], column)));
    }

    // A member of a shared spirit goes on from where that spirit had got to.
    private void Unstow(AggregationLayout plan, RoleSymbol role, Code row)
    {
        var starts = plan.MergesSpiritsOnly
            ? plan.Spirits.Where(link => link.Members == Layout.TableOf(role.Type)).SelectMany(link => link.Fields)
                .Select(pair => (Column: Layout.ColumnOf(pair.Key), Value: Read(
                    Layout.ColumnOf(pair.Value), new Row(Layout.TableOf(plan.Symbol.Result), Self, Whose.Other, false))))
            : SavedColumns(role).Select(column => (Column: column, Value: column.Saved!.Dot("Values")[row]));
        starts.ToList().ForEach(start => Do(start.Column.Column.Call("SetNow", row, CopyOf(start.Value, start.Column))));
    }
}
