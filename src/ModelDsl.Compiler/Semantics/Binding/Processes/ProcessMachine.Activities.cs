using static ModelDsl.Compiler.Semantics.BinaryOperator;
using static ModelDsl.Compiler.Semantics.BoundBuilder;

namespace ModelDsl.Compiler.Semantics;

// The life of a request: it waits, runs, is perhaps paused, and ends.
internal sealed partial class ProcessMachine
{
    private readonly Dictionary<ActivitySymbol, EntitySymbol> _ends = [];

    /// <summary>The pending end. An event that nobody refers to is cheaper, so it is kept only if it may be cancelled.</summary>
    private FieldSymbol? EndingOf(ActivitySymbol activity) =>
        _request.Cancellation is not null || activity.Needs.Exists(need => IsContested(need.Pool))
            ? Field(activity.Type, "ending", new EntityType(_ends[activity]).Optional(), activity.Type)
            : null;

    private void WriteActivity(ActivitySymbol activity)
    {
        var b = At(activity);
        var self = b.Self(activity.Type);
        b.NewRule(
            activity.Type,
            Trigger.Create,
            b.Set(b.Read(self, _request.Requested), b.Now),
            activity.Priority is { } priority ? b.Set(b.Read(self, Priority), b.CallOn(self, priority)) : null,
            b.Block([.. activity.Needs.Select(need => NoteAmount(need, self))]),
            Enqueue(activity, self),
            Wake(b));

        var end = _ends[activity] = b.NewType($"end of {activity.Name}", EntityKind.Event, priority: long.MaxValue);
        var request = b.NewField(end, "request", self.Type);
        b.NewRule(end, Trigger.Event, End(activity, b.Read(b.Self(end), request)));
    }

    private BoundStatement Enqueue(ActivitySymbol activity, BoundExpression one) => Step(activity, "wait", one, (b, request) =>
    {
        var (low, high) = (b.Local("low", MarsType.Int, isMutable: true), b.Local("high", MarsType.Int, isMutable: true));
        var middle = b.Local("middle", MarsType.Int);
        return
        [
            b.Let(low, b.Int(0)),
            b.Let(high, b.Length(b.Read(activity.Queue))),
            b.While(
                b.Op(b.Read(low), Less, b.Read(high)),
                b.Let(middle, b.Op(b.Op(b.Read(low), Add, b.Read(high)), Div, b.Int(2))),
                b.IfElse(
                    IsBefore(b.Item(b.Read(activity.Queue), b.Read(middle)), b.Read(request)),
                    b.Block(b.Set(b.Read(low), b.Op(b.Read(middle), Add, b.Int(1)))),
                    b.Block(b.Set(b.Read(high), b.Read(middle))))),
            b.Edit(Intrinsic.Insert, b.Read(activity.Queue), b.Read(low), b.Read(request)),
        ];
    });

    private BoundStatement Begin(ActivitySymbol activity, BoundExpression which) => Step(activity, "start", which, (b, request) =>
    {
        var parties = activity.Type.Fields
            .Where(field => field.Type is EntityType { Symbol.Kind: EntityKind.Agent or EntityKind.Object })
            .Select(field => b.IsAlive(b.Read(request, field)));
        var starts = Field(activity, "started", MarsType.Int);
        var ending = At(activity.Duration).Schedule(_ends[activity], b.Read(request, Remaining), b.Read(request));
        return
        [
            b.DropFirst(b.Read(activity.Queue)),
            b.If(b.Not(b.All(parties)), Discard(activity, b.Read(request)), b.Return()),
            b.Block([.. activity.Needs.Select(need => Seize(activity, need.Pool, request))]),
            b.Raise(b.Read(activity.Running)),
            b.Set(b.Read(request, _request.IsRunning), b.Bool(true)),
            b.Set(b.Read(request, Resumed), b.Now),
            b.IfElse(
                b.Read(request, HasStarted),
                b.Block(Rule(activity, "resume", b.Read(request))),
                b.Block(
                    b.Set(b.Read(request, HasStarted), b.Bool(true)),
                    b.Tally(activity.Wait, b.Op(b.Now, Subtract, b.Read(request, _request.Requested))),
                    b.Raise(b.Read(starts)),
                    Do(new BoundIntrinsic(activity.Span, MarsType.Nothing, Intrinsic.UseStream, [b.Read(starts)], activity.Type)),
                    Rule(activity, "start", b.Read(request)),
                    b.Set(b.Read(request, Remaining), b.CallOn(b.Read(request), activity.Duration)),
                    At(activity.Duration).FailIf(
                        b.Op(b.Read(request, Remaining), Less, b.Real(0, _binder.Duration)),
                        $"'{activity.Name}' cannot take a negative time"))),
            EndingOf(activity) is { } kept ? b.Set(b.Read(request, kept), ending) : Do(ending),
        ];
    });

    private BoundBlock Stop(BoundBuilder b, ActivitySymbol activity, LocalSymbol request, bool isEarly) => b.Block(
        isEarly ? b.Kill(b.Read(request, EndingOf(activity)!)) : null,
        b.Lower(b.Read(activity.Running)),
        b.Set(b.Read(request, _request.IsRunning), b.Bool(false)));

    private BoundStatement Pause(ActivitySymbol activity, BoundExpression which) => Step(activity, "pause", which, (b, request) =>
    {
        var left = b.Op(b.Read(request, Remaining), Subtract, b.Op(b.Now, Subtract, b.Read(request, Resumed)));
        return
        [
            Stop(b, activity, request, isEarly: true),
            b.Set(b.Read(request, Remaining), b.Intrinsic(left.Type, Intrinsic.Max, left, b.Real(0, left.Type))),
            Release(activity, b.Read(request)),
            b.Tally(activity.Preempted),
            Enqueue(activity, b.Read(request)),
            Rule(activity, "pause", b.Read(request)),
        ];
    });

    private BoundStatement End(ActivitySymbol activity, BoundExpression which) => Step(activity, "end", which, (b, request) =>
    {
        var (stop, rule) = (Stop(b, activity, request, isEarly: false), Rule(activity, "end", b.Read(request)));
        return activity.IsStation
            ? [stop, b.If(b.IsAlive(b.Read(request, ItemOf(activity))), rule), PassOn(b, activity, request)]
            : [stop, Settle(b, activity, request), rule, Discard(activity, b.Read(request))];
    });

    private BoundBlock Settle(BoundBuilder b, ActivitySymbol activity, LocalSymbol request) => b.Block(
        Release(activity, b.Read(request)),
        b.Tally(activity.Stay, b.Op(b.Now, Subtract, b.Read(request, _request.Requested))));

    /// <summary>Ends a request that holds nothing, and is no longer counted as waiting, running or blocked.</summary>
    private BoundStatement Discard(ActivitySymbol activity, BoundExpression which) =>
        Step(activity, "remove", which, (b, request) => [b.Kill(b.Read(request)), Unblock(activity), Wake(b)]);

    private BoundStatement Cancel(ActivitySymbol activity, BoundExpression one) => Step(activity, "cancel", one, (b, request) =>
    [
        b.Edit(Intrinsic.Remove, b.Read(activity.Queue), b.Read(request)),
        b.If(b.Read(request, _request.IsRunning), Stop(b, activity, request, isEarly: true), Release(activity, b.Read(request))),
        .. activity.Targets.OfType<ActivitySymbol>().Where(target => target.Buffer is not null).Distinct().Select(target => b.If(
            b.Intrinsic(MarsType.Bool, Intrinsic.Contains, b.Read(Inbound(target)), As(b.Read(request), AnyRequest)),
            b.Edit(Intrinsic.Remove, b.Read(Inbound(target)), b.Read(request)),
            b.Lower(b.Read(activity.Blocked)),
            Release(activity, b.Read(request)))),
        Discard(activity, b.Read(request)),
    ]);
}
