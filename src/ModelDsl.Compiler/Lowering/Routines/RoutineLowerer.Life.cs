using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Births, deaths, scheduled events and the switching of bodies.
internal sealed partial class RoutineLowerer
{
    public static List<BodySymbol> PlacedBodies(EntitySymbol entity) => [.. entity.AllBodies.Where(body => body.Layer.HasSpace)];

    public static string PositionType(BodySymbol body) => body.Layer.Kind switch
    {
        LayerKind.Grid => "int",
        LayerKind.Network => "NetworkPlace",
        _ => "Vec",
    };

    /// <summary>
    /// The body of the method that gives a reserved row its fields and brings it to life. It takes the stored values of
    /// <paramref name="given"/>, then the position of each placed body.
    /// </summary>
    public void Birth(EntitySymbol entity, IReadOnlyList<FieldSymbol> given)
    {
        (IsRecursive, Origin) = (Effects.IsRecursive(entity), entity.Span);
        foreach (var field in given)
        {
            Initialise(field, Parameter(CodeTypes.Stored(field.Type), field.Name));
        }

        PlacedBodies(entity).ForEach(body => Place(body, Parameter(PositionType(body), "position")));
        ComeToLife(entity, () => InitialiseFields(entity, entity.AllFields.Except(given)));
    }

    /// <summary>Gives each field its default, or else leaves it empty.</summary>
    public void InitialiseFields(EntitySymbol entity, IEnumerable<FieldSymbol> fields)
    {
        foreach (var field in fields)
        {
            Origin = field.Span;
            Initialise(field, entity.DefaultOf(field) is { } value ? Stored(value) : CodeTypes.Empty(field.Type));
        }
    }

    public void Initialise(FieldSymbol field, Code stored)
    {
        var column = Layout.ColumnOf(field);
        if (column.IsBuffered)
        {
            Do(column.Column.Call("SetNow", Self, stored));
        }
        else
        {
            Assign(column.Values[Self], owner.Spreading.IsFar(column.Owner.Root) ? Keep(stored) : stored);
        }
    }

    public void RunCreateRules(EntitySymbol entity)
    {
        foreach (var rule in entity.Lineage.SelectMany(type => type.Rules).Where(rule => rule.Trigger == Trigger.Create))
        {
            var table = Layout.TableOf(entity);
            If(entity.Kind == EntityKind.Event ? null : table.IsAlive(Self), () => Inline(rule.Block));
        }
    }

    /// <summary>A rule's block in place, where <c>return</c> only leaves that block.</summary>
    public void Inline(BoundBlock block)
    {
        var outer = Exit;
        Exit = NewLabel("next");
        Block(block);
        Mark(Exit);
        Exit = outer;
    }

    /// <summary>A newborn draws from a stream of its own, so its creator's later draws do not depend on it.</summary>
    public void WithOwnStream(EntitySymbol entity, Action body, string purpose = "birth")
    {
        if ((Effects.Of(entity) & Effect.Draws) == 0)
        {
            body();
            return;
        }

        var (outer, table) = (Declare("outer", Rng), Layout.TableOf(entity));
        var id = entity.Kind == EntityKind.Event ? table.Table.Call("NextSerial") : table.IdOf(Self);
        Assign(Rng, Code.Invoke("Rng.For", owner.KeyOf($"{purpose} {table.Root.Kind} {table.Root.Name}"), id));
        body();
        Assign(Rng, outer);
    }

    /// <summary>Creates an entity here and now, from stored values and positions that have been admitted.</summary>
    public Code Bear(EntitySymbol entity, IReadOnlyList<FieldSymbol> given, IEnumerable<Code> values, Code? reserved = null)
    {
        var table = Layout.TableOf(entity);
        var row = reserved ?? Declare("row", table.Table.Call(table.IsPooled ? "TakePooled" : "Reserve", table.KindOf(entity)));
        Do(Call(owner.Birth(entity, given), [row, .. values]));
        return row;
    }

    /// <summary>Puts an event on the agenda here and now.</summary>
    public Code Enlist(
        EntitySymbol @event, IReadOnlyList<FieldSymbol> given, IEnumerable<Code> values, Code time, Code? reserved = null)
    {
        var row = Bear(@event, given, values, reserved);
        Do(Code.Name("Agenda").Call("Add", Layout.TableOf(@event).Table, row, time, owner.RankOf(@event)));
        return row;
    }

    /// <summary>The position of a row that nobody can find yet, so no index needs to know.</summary>
    private void Place(BodySymbol body, Code position)
    {
        var (column, kept) = (Layout.ColumnOf(body), Keep(position, "position"));
        Assign(column.Values[Self], kept);
        if (column.IsBuffered)
        {
            Assign(column.Pending[Self], kept);
        }
    }

    private void ComeToLife(EntitySymbol entity, Action initialise) => Guarded(entity.Span, () => WithOwnStream(entity, () =>
    {
        if (owner.Spreading.NestsBirths(entity))
        {
            Hold(entity);
        }

        initialise();
        if (Layout.TableOf(entity) is { IsPooled: false } table)
        {
            Do(table.Table.Call("Admit", Self, table.KindOf(entity)));
        }

        RunCreateRules(entity);
    }));

    private Code[] Arguments(IReadOnlyList<FieldValue> values, Func<IEnumerable<Code>> rest)
    {
        var kept = values.Select(value => Keep(Stored(value.Value), value.Field.Name)).ToList();
        return [.. kept, .. rest().Select(code => Keep(code))];
    }

    private Code Create(BoundCreate create, bool isKept)
    {
        var (entity, bodies, given) =
            (create.Entity, PlacedBodies(create.Entity), create.Values.Select(value => value.Field).ToList());
        Facts.Note(entity, Fact.Created);
        var values = Arguments(
            create.Values,
            () => create.At is null
                ? []
                : Locate(create.At) is var spot ? bodies.Select(body => Admitted(spot, body, create)) : []);
        if (!variant.IsSimultaneous)
        {
            var row = Bear(entity, given, values);
            if (isKept)
            {
                Hold(entity);
            }

            return Performed(row, create);
        }

        List<string> types = [.. given.Select(field => CodeTypes.Stored(field.Type)), .. bodies.Select(PositionType)];
        return Defer(create, entity, given, types, values, isKept, Model.LevelsOf(entity, null), (deliver, item, reserved) =>
        {
            // Others may have taken the last room in the cell since the rule looked.
            var room = bodies.Select(
                (body, i) => body.Layer.Capacity is null ? null : Layout[body.Layer].Call("HasRoom", item[given.Count + i]));
            deliver.If(
                Code.All([.. room]),
                () => deliver.Bear(entity, given, item, reserved),
                reserved is null ? null : () => deliver.Do(Layout.TableOf(entity).Table.Call("Discard", reserved)));
        });
    }

    private Code Schedule(BoundSchedule schedule, bool isKept)
    {
        var (@event, given) = (schedule.Event, schedule.Values.Select(value => value.Field).ToList());
        var clock = Code.Name("Clock");
        var values = Arguments(schedule.Values, () =>
        [
            schedule.Time is { } time ? clock.Call(schedule.IsAbsolute ? "At" : "After", Value(time), Site(schedule))
                : schedule.IsAbsolute ? clock.Dot("Granules")
                : clock.Dot("Granules") + 1,
        ]);
        if (isKept)
        {
            Facts.Note(@event.Root, Fact.Sought);
        }

        if (!variant.IsSimultaneous)
        {
            return Enlist(@event, given, values.Take(given.Count), values[given.Count]);
        }

        return Defer(
            schedule, @event, given, [.. given.Select(field => CodeTypes.Stored(field.Type)), "long"], values, isKept, [],
            (deliver, item, reserved) => deliver.Enlist(@event, given, item.Take(given.Count), item[given.Count], reserved));
    }

    // A newborn that the rule keeps gets its row and id at once, and its life at the reaction.
    private Code Defer(
        BoundExpression node, EntitySymbol entity, List<FieldSymbol> given, List<string> types, Code[] values, bool isKept,
        List<LevelSymbol> levels, Action<RoutineLowerer, Code[], Code?> deliver)
    {
        var table = Layout.TableOf(entity);
        void Deliver(RoutineLowerer lowerer, Code[] item)
        {
            // An event may have been cancelled while it waited.
            var reserved = isKept ? lowerer.Declare("row", table.RowOf(item[types.Count])) : null;
            lowerer.If(reserved?.Is(">=", 0), () => deliver(lowerer, [.. item.Take(types.Count)], reserved));
        }

        var meaning = $"{(node is BoundCreate ? "create" : "schedule")} {entity}({string.Join(", ", given)})";
        var channel = owner.Channel(
            (node, isKept), entity.Name, isKept ? meaning + " kept" : meaning, Stage.Birth, node.Span,
            isKept ? [.. types, "long"] : types, null, levels, Deliver);
        if (!isKept)
        {
            Post(channel, null, null, values);
            return 0;
        }

        Facts.Note(table.Root, Fact.Mortal);
        Facts.Note(table.Root, Fact.KeptUnborn);
        routine.KeepsNewborn = true;
        Hold(entity);
        var row = Declare("newborn", table.Table.Call("Reserve", table.KindOf(entity)));
        Post(channel, null, null, [.. values, table.IdOf(row)]);
        return row;
    }

    private void Die(BoundDie death)
    {
        var table = Layout.TableOf(selfType!);
        Facts.Note(table.Root, Fact.Mortal);
        if (variant.IsSimultaneous)
        {
            Facts.Note(table.Root, Fact.DiesInStep);
            if (table.Dying is { } dying)
            {
                Assign(dying.Dot("Values")[Self], true);
            }

            Post(owner.DeathChannel(selfType!, isOwn: true), table, Self, owner.CauseOf(death.Cause));
        }
        else
        {
            Release(new Row(table, Self, Whose.Other, table.IsMergeable));
            Do(table.Table.Call("Kill", Self, owner.CauseOf(death.Cause)));
        }

        Leave();
    }

    private void Kill(BoundKill kill)
    {
        var (table, type) = (Layout.TableOf(kill.Target.Type), ((EntityType)kill.Target.Type.Required).Symbol);
        var row = Keep(Value(kill.Target), "row");
        Facts.Note(table.Root, Fact.Mortal);
        if (type.Kind == EntityKind.Event)
        {
            Cancel(table, row);
            return;
        }

        if (Facts[table.Root, Fact.KeptUnborn])
        {
            Do(table.Table.Call("RefuseUnborn", row, Site(kill)));
        }

        if (variant.IsSimultaneous)
        {
            If(row.Is(">=", 0), () => Post(owner.DeathChannel(type, isOwn: false), table, row, owner.CauseOf(kill.Cause)));
            return;
        }

        Release(new Row(table, row, Whose.Other, table.IsMergeable));
        Do(table.Table.Call("Kill", row, owner.CauseOf(kill.Cause)));
        if (selfType?.Root == table.Root)
        {
            LeaveIfDead();
        }
    }

    // The event may itself still be waiting for the reaction, where an influence aimed at its row would miss it.
    private void Cancel(TableLayout table, Code row)
    {
        Facts.Note(table.Root, Fact.Sought);
        If(row.Is(">=", 0), () =>
        {
            if (variant.IsSimultaneous)
            {
                var channel = owner.Channel(
                    (table.Root, "cancel"), table.Root.Name, $"cancel {table.Root}", Stage.Death, table.Root.Span,
                    ["long"], null, [], (deliver, item) => deliver.Cancel(table, deliver.Declare("row", table.RowOf(item[0]))));
                Post(channel, null, null, table.IdOf(row));
                return;
            }

            If(
                table.State[row].Is("==", Code.Name("RowState.Unborn")),
                () => Do(table.Table.Call("Discard", row)),
                () => Do(table.Table.Call("Kill", row, 0)));
        });
    }

    private void Activate(BoundActivation activation)
    {
        var (body, row) = (activation.Body, Dereference(activation.Agent));
        Facts.Note(body, Fact.Switched);
        var channel = owner.Channel(
            body, body.Name, $"activate {body.Owner}.{body}", Stage.Activation, activation.Span, ["bool"], row.Table, [],
            (deliver, item) => deliver.Do(Layout[body].Call("SetActive", Self, item[0])));
        Post(channel, row.Table, row.Number, activation.IsActive);
    }
}
