using static ModelDsl.Compiler.Semantics.BinaryOperator;
using static ModelDsl.Compiler.Semantics.BoundBuilder;

namespace ModelDsl.Compiler.Semantics;

// Items on their way from an entry through stations to an exit.
internal sealed partial class ProcessMachine
{
    /// <summary>The requests of other stations that are done and wait for room in this one.</summary>
    private FieldSymbol Inbound(ActivitySymbol station) => Field(station, "blocks", new QueueType(AnyRequest));

    private void WriteEntry(EntrySymbol entry)
    {
        var b = At(entry);
        if (entry.Offer is { } offer)
        {
            var item = b.Read(b.Self(offer), offer.Fields[0]);
            b.NewRule(offer, Trigger.Event, b.If(b.IsAlive(item), Arrive(entry, item)));
        }

        if (entry.Source is var (delay, maker))
        {
            var arrival = b.NewType($"arrival at {entry.Name}", EntityKind.Event);
            var first = b.Local("delay", delay.Result.Required);
            arrival.Recurrence = At(delay).Call(delay);
            b.NewRule(arrival, Trigger.Event, Arrive(entry, b.Call(maker)));
            b.NewRule(
                _binder.Model.Entity,
                Trigger.Create,
                b.IfLet(first, b.Call(delay), Do(At(delay).Schedule(arrival, b.Read(first)))));
        }
    }

    private BoundStatement Arrive(EntrySymbol entry, BoundExpression which) => Do(At(entry).Call(
        Function(entry, "arrive", MarsType.Nothing, [("item", entry.Item!)], (b, given) =>
        {
            BoundExpression Item() => b.Read(given[0]);
            BoundBlock Lose() => b.Block(b.Tally(entry.Lost), Rule(entry, "lose", Item()), b.Kill(Item(), "lost"));
            return
            [
                b.Tally(entry.Arrived),
                Rule(entry, "arrive", Item()),
                b.If(b.IsAlive(Item()), Route(b, entry, Item(), target => target is ActivitySymbol { Buffer: not null } station
                    ? b.IfElse(IsOpen(station), b.Block(Admit(target, Item(), b.Now)), Lose())
                    : Admit(target, Item(), b.Now))),
            ];
        }),
        which));

    private BoundStatement Route(
        BoundBuilder b, ProcessSymbol node, BoundExpression subject, Func<ProcessSymbol, BoundStatement> goTo)
    {
        var choice = b.Local("choice", MarsType.Int);
        return node.Route is null ? goTo(node.Targets[0]) : b.Block(
        [
            b.Let(choice, Written(node, node.Route, subject)),
            .. node.Targets.Select((target, i) => b.If(b.Op(b.Read(choice), Equal, b.Int(i)), goTo(target))),
        ]);
    }

    private BoundStatement Admit(ProcessSymbol target, BoundExpression item, BoundExpression entered)
    {
        if (target is ActivitySymbol station)
        {
            FieldValue[] values = [new(ItemOf(station), As(item, station.Item!)), new(_request.Entered, entered)];
            return Do(new BoundCreate(station.Span, station.Type, values, null));
        }

        (string, MarsType)[] parameters = [("item", target.Item!), ("entered", entered.Type)];
        var leave = Function(target, "arrive", MarsType.Nothing, parameters, (b, given) =>
        [
            b.Tally(((ExitSymbol)target).TimeInSystem, b.Op(b.Now, Subtract, b.Read(given[1]))),
            target.Rules.TryGetValue("arrive", out var rule) ? Do(b.Call(rule, b.Read(given[0]), b.Read(given[1]))) : null,
            b.Kill(b.Read(given[0]), "left"),
        ]);
        return Do(At(target).Call(leave, item, entered));
    }

    private BoundExpression HasRoom(ActivitySymbol station)
    {
        var b = At(station);
        var held = b.Op(b.Op(b.Length(b.Read(station.Queue)), Add, b.Read(station.Running)), Add, b.Read(station.Blocked));
        return b.Op(b.Op(held, Subtract, b.Call(station.Seats!)), Less, b.Call(station.Buffer!));
    }

    /// <summary>Nobody gets ahead of those who are blocked.</summary>
    private BoundExpression IsOpen(ActivitySymbol station)
    {
        var b = At(station);
        return b.All([b.Op(b.Length(b.Read(Inbound(station))), Equal, b.Int(0)), HasRoom(station)]);
    }

    /// <summary>An item that goes back into its own station has the place that it leaves.</summary>
    private BoundStatement PassOn(BoundBuilder b, ActivitySymbol station, LocalSymbol request) => b.IfElse(
        b.IsAlive(b.Read(request, ItemOf(station))),
        b.Block(Route(b, station, b.Read(request), target => target is ActivitySymbol { Buffer: not null } next && next != station
            ? b.IfElse(
                IsOpen(next),
                b.Block(Move(station, next, b.Read(request))),
                b.Block(b.Raise(b.Read(station.Blocked)), b.Edit(Intrinsic.Add, b.Read(Inbound(next)), b.Read(request))))
            : Move(station, target, b.Read(request)))),
        b.Block(Settle(b, station, request), Discard(station, b.Read(request))));

    private BoundStatement Move(ActivitySymbol station, ProcessSymbol target, BoundExpression which) =>
        Step(station, $"to {target.Name}", which, (b, request) =>
        [
            Settle(b, station, request),
            b.If(
                b.IsAlive(b.Read(request, ItemOf(station))),
                Admit(target, b.Read(request, ItemOf(station)), b.Read(request, _request.Entered))),
            Discard(station, b.Read(request)),
        ]);

    private BoundStatement? Unblock(ActivitySymbol station)
    {
        var sources = Activities.Where(source => source != station && source.Targets.Contains(station)).ToList();
        if (station.Buffer is null || sources.Count == 0)
        {
            return null;
        }

        return Do(At(station).Call(Function(station, "unblock", MarsType.Nothing, [], (b, _) =>
        {
            var first = b.Local("first", AnyRequest);
            return
            [
                b.While(
                    b.All([b.Op(b.Length(b.Read(Inbound(station))), Greater, b.Int(0)), HasRoom(station)]),
                    b.Let(first, b.Item(b.Read(Inbound(station)), b.Int(0))),
                    b.DropFirst(b.Read(Inbound(station))),
                    ByType(b, sources, first, (source, request) =>
                        b.Block(b.Lower(b.Read(source.Blocked)), Move(source, station, request)))),
            ];
        })));
    }
}
