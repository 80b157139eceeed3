using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// The loop over a query's source, which every query and every 'for' is built on.
internal sealed partial class RoutineLowerer
{
    private bool SeesMerged => variant.Setting == Setting.Observer;

    /// <summary>Runs <paramref name="body"/> with the query's variable bound to each item that passes its filter.</summary>
    /// <param name="effect">What the body may do.</param>
    public void ForEach(BoundQuery query, Effect effect, Action body) => ForEachCandidate(query, effect, () =>
    {
        Only(query.Filter is null ? null : Value(query.Filter));
        body();
    });

    private void ForEachCandidate(BoundQuery query, Effect effect, Action body)
    {
        if (Search(query) is { } found)
        {
            ForEachFound(query.Variable, found, effect, body);
            return;
        }

        var centre = query.Near is null ? null : Locate(query.Near.Centre);
        var radius = query.Near?.Radius is null ? null : Keep(Value(query.Near.Radius), "radius");
        ForEachInSource(query, effect, () =>
        {
            if (centre is not null)
            {
                OnlyNear(query, centre, radius);
            }

            body();
        });
    }

    // Without an index, each candidate is measured.
    private void OnlyNear(BoundQuery query, Spot centre, Code? radius)
    {
        var binding = _bindings[query.Variable];
        if (Excluded(query, centre) is not ConstantCode and var excluded)
        {
            Only(binding.Value.Is("!=", excluded));
            _bindings[query.Variable] = binding with { IsOther = binding.IsOther || IsAroundActor(query, centre) };
        }

        if (query.Near!.Body is { } body && Facts[body, Fact.Switched])
        {
            Only(Layout[body].Call("IsActive", binding.Value));
        }

        Only(radius is null ? null : DistanceToCandidate(query, centre).Is("<=", radius));
    }

    private Code DistanceToCandidate(BoundQuery query, Spot centre) =>
        Distance(
            centre, Locate(new Place(new BoundLocal(query.Span, query.Variable), query.Near!.Body)), query.Near.Space, query);

    /// <summary>
    /// The row that a spatial query never yields: the one at its centre, or among cells the centre's own. Else -1.
    /// </summary>
    private Code Excluded(BoundQuery query, Spot centre)
    {
        var entity = ((EntityType)query.Variable.Type.Required).Symbol;
        return entity.Kind == EntityKind.Cell && centre.Kind == SpotKind.Feature ? -1
            : entity.Kind == EntityKind.Cell ? Keep(CellOf(centre, entity.Layer!, query), "own")
            : centre.Row?.Table.Root == entity.Root ? centre.Row.Number
            : -1;
    }

    private bool IsAroundActor(BoundQuery query, Spot centre) =>
        centre.Row is { Whose: Whose.Own } row && row.Table == Layout.TableOf(query.Variable.Type);

    private void ForEachInSource(BoundQuery query, Effect effect, Action body)
    {
        var variable = query.Variable;
        switch (query.Source)
        {
            case EntitySource { Entity: var entity }:
                ForEachRow(entity, variable.Name, _forgetful.Contains(query), row =>
                {
                    Bind(variable, row, isPresent: true);
                    body();
                });
                break;
            case RangeSource range:
                var ends = Values([range.First, range.Last]).Select(end => Keep(end, "end")).ToList();
                BeginLoop(query);
                Count(ends[0], ends[1], variable.Name, number =>
                {
                    Do(Context.Call("Poll", Site(query)));
                    Bind(variable, number);
                    body();
                });
                break;
            case CollectionSource { Collection: var collection } when BufferOf(collection) is { } found:
                ForEachFound(variable, found, effect, body);
                break;
            case CollectionSource { Collection: var collection }:
                ForEachItem(
                    variable, collection.Type,
                    Keep((effect & Effect.Edits) != 0 ? Owned(collection) : Value(collection), "items"), body);
                break;
            default:
                ForEachFound(variable, new Found(Listed(query.Source), _epoch), effect, body);
                break;
        }
    }

    /// <summary>Every living row of a type. Those that the loop itself creates are not visited.</summary>
    /// <param name="forgets">Whether the body keeps no row for a later round.</param>
    public void ForEachRow(EntitySymbol entity, string name, bool forgets, Action<Code> body)
    {
        var table = Layout.TableOf(entity);
        if (entity.Kind == EntityKind.Event)
        {
            Facts.Note(entity.Root, Fact.Sought);
        }

        void Visit(Code row)
        {
            Only(Belongs(entity, row));
            body(row);
        }

        if (!Fetches(entity))
        {
            For(name, 0, Declare("rows", table.Count), Visit);
            return;
        }

        var (scan, cursor) = (Variable("scan", "Scan", table.Table.Call("Scan", forgets)), Variable("cursor", "int"));
        While(cursor.Is("=", scan.Call("Next")).Is(">=", 0), () => Visit(Declare(name, cursor)));
    }

    /// <summary>Whether a row in use is one that a query over the type finds; null if all are.</summary>
    public Code? Belongs(EntitySymbol entity, Code row)
    {
        var table = Layout.TableOf(entity);
        var isThere = entity.Kind == EntityKind.Edge ? !Layout[entity.Layer!].Dot("Graph").Call("IsRemoved", row) : null;
        return Code.All(table.IsAlive(row, SeesMerged), table.IsOfType(row, entity), isThere);
    }

    private void ForEachItem(LocalSymbol variable, MarsType type, Code items, Action body)
    {
        var isMap = type.Required is MapType;
        For("i", 0, Declare("count", items.Dot(isMap ? "Slots" : "Count")), i =>
        {
            Only(isMap ? items.Call("IsUsed", i) : null);
            var item = Declare(variable.Name, Running(isMap ? items.Call("KeyAt", i) : items[i], variable.Type));
            if (variable.Type is EntityType)
            {
                var table = Layout.TableOf(variable.Type);
                Only(Code.All(item.Is(">=", 0), table.IsAlive(item, SeesMerged || variant.Setting == Setting.Detail)));
            }

            Bind(variable, item, isPresent: variable.Type is EntityType);
            body();
        });
    }

    private Code Listed(QuerySource source)
    {
        var matches = NewMatches();
        Do(source switch
        {
            OwnCallsSource own => owner.CollectedCalls(own.Calls).Call("Of", matches, Layout.TableOf(selfType!).IdOf(Self)),
            NeighbourSource around =>
                Layout[around.Network].Call(
                    around.YieldsEdges ? "Edges" : "Neighbours", matches, Dereference(around.Node).Number),
            _ => throw new InvalidOperationException($"Unknown source {source}."),
        });
        return matches;
    }

    private Code NewMatches() => Declare("found", Context.Call(IsRecursive ? "NestedMatches" : "Matches", owner.NextQuery()));

    private void ForEachFound(LocalSymbol variable, Found found, Effect effect, Action body)
    {
        var rows = Declare("rows", found.Matches.Dot("Rows"));
        var isCurrent = IsCurrent(found, effect);
        var offsets = HasOffsets(variable, found, effect)
            ? (X: Declare("dx", found.Matches.Dot("OffsetX")), Y: Declare("dy", found.Matches.Dot("OffsetY")))
            : default;
        For("i", 0, Declare("count", found.Matches.Dot("Count")), i =>
        {
            var row = Declare(variable.Name, rows[i]);
            Only(isCurrent || variant.Setting != Setting.Immediate ? null : Layout.TableOf(variable.Type).IsAlive(row));
            _bindings[variable] = new Binding(row)
            {
                PresentAt = _epoch,
                IsOther = found.AreOthers,
                Finding = offsets.X is null ? null : new Finding(found.Near!, offsets.X[i], offsets.Y[i], _epoch),
            };
            body();
        });
    }

    private bool IsCurrent(Found found, Effect effect) => found.Epoch == _epoch && (effect & (Effect.Moves | Effect.Kills)) == 0;

    // An index has the actor where the others see it, which is not where it sees itself after a move.
    private bool HasOffsets(LocalSymbol variable, Found found, Effect effect) =>
        found.Near is not null && Optimises && IsCurrent(found, effect)
        && !(variant.IsSimultaneous && !found.AreOthers && Layout.TableOf(variable.Type).Root == variant.Actor);

    /// <summary>Rows in a buffer.</summary>
    /// <param name="Near">Set if the buffer has each row's offset from this centre.</param>
    private sealed record Found(Code Matches, int Epoch, Nearness? Near = null, bool AreOthers = false);
}
