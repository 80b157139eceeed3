using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class RoutineLowerer
{
    /// <summary>The body of a function's method.</summary>
    public void Function(FunctionSymbol function)
    {
        (Result, IsRecursive, Origin) = (function.Result, Effects.IsRecursive(function), function.Span);
        function.Parameters.ForEach(Parameter);
        function.Parameters.ForEach(local => NoteHeld(local));
        Guarded(function.Span, () =>
        {
            if (function.Block is { } block)
            {
                Block(block);
            }
            else
            {
                CallExtern(function);
            }
        });
        if (Result != MarsType.Nothing && Steps.LastOrDefault() is not JumpStep)
        {
            Leave();
        }
    }

    /// <summary>The body of the method that chooses among a function's replacements.</summary>
    public void Dispatch(FunctionSymbol function)
    {
        var table = Layout.TableOf(function.Owner!);
        Code[] arguments = [Self, .. function.Parameters.Select(local => Parameter(CodeTypes.Running(local.Type), local.Name))];

        // Subtypes follow their bases, so going backwards meets the most specific first.
        foreach (var implementation in function.Implementations.OrderByDescending(other => table.KindOf(other.Owner!)))
        {
            If(implementation == function ? null : table.IsOfType(Self, implementation.Owner!), () =>
            {
                var call = Call(owner.Function(implementation, variant, dispatches: false), arguments);
                if (function.Result == MarsType.Nothing)
                {
                    Do(call);
                }

                Jump("return", function.Result == MarsType.Nothing ? null : call);
            });
        }
    }

    /// <summary>Runs a waiting call in a round of the reaction.</summary>
    public void DeliverAction(FunctionSymbol action, Code[] arguments) => Do(Call(
        owner.Function(action, variant, dispatches: true),
        [Self, .. arguments.Select((argument, i) => Running(argument, action.Parameters[i].Type))]));

    /// <summary>Counts the depth of a method that may call itself, so that endless recursion is a run error.</summary>
    private void Guarded(Text.SourceSpan span, Action body)
    {
        if (!IsRecursive)
        {
            body();
            return;
        }

        Do(Context.Call("EnterRecursion", Site(span)));
        Add(new TryStep(Nested(body), null, null, [], Nested(() => Do(Context.Call("LeaveRecursion")))));
    }

    private Code Call(BoundCall call)
    {
        var (function, effect) =
            (call.Function, call.Function.Implementations.Aggregate(Effect.None, (all, one) => all | Effects.Of(one)));
        var waits = function.Kind == FunctionKind.CollectedAction || (function.IsAction && variant.IsSimultaneous);

        // A collection is passed by value, which only shows if the callee or another argument changes the original.
        var copies = Effects.Has(call, Effect.Edits);
        Code Argument(BoundExpression argument) => waits ? Stored(argument) : copies ? Owned(argument) : Value(argument);
        Row? target = null;
        var arguments = InOrder([
            () => call.Target is null ? 0 : (target = Dereference(call.Target)).Number,
            .. call.Arguments.Select<BoundExpression, Func<Code>>(argument => () => Argument(argument)),
        ]).Skip(1).ToList();
        if (waits)
        {
            Post(owner.ActionChannel(function), target!.Table, target.Number, arguments);
            return 0;
        }

        if (function.IsAction)
        {
            Release(target!);
        }

        var inner = variant with { SelfIsActor = target?.Whose == Whose.Own, IsOutermost = StaysOutermost(call) };
        var callee = owner.Function(function, inner, dispatches: true);
        var code = Call(callee, target is null ? arguments : [target.Number, .. arguments]);
        return (effect & ~Effect.Draws) == 0 && function.Result != MarsType.Nothing ? code : Performed(code, call);
    }

    /// <summary>Runs something with effects now, and ends the rule if that was the death of its agent.</summary>
    private Code Performed(Code code, BoundExpression node)
    {
        if (node.Type == MarsType.Nothing)
        {
            Do(code);
        }

        var result = node.Type == MarsType.Nothing ? 0 : Keep(code);
        Outdate(node);
        if (Effects.Has(node, Effect.Kills))
        {
            LeaveIfDead();
        }

        return result;
    }

    private void LeaveIfDead()
    {
        if (selfType is not { Kind: EntityKind.Agent or EntityKind.Object })
        {
            return;
        }

        var table = Layout.TableOf(selfType);
        if (variant.IsSimultaneous && table.Root == variant.Actor && table.Dying is { } dying)
        {
            // That another is dying must not show before the reaction.
            If(Code.All(variant.SelfIsActor ? null : Self.Is("==", Context.Dot("Self")), dying.Dot("Values")[Self]), Leave);
        }
        else if (!variant.IsSimultaneous && table.IsMortal)
        {
            If(table.State[Self].Is("==", Code.Name("RowState.Dead")), Leave);
        }
    }

    private void CallExtern(FunctionSymbol function)
    {
        if (variant.IsSimultaneous)
        {
            // C# may read anything and write any of the actor's fields.
            Facts.Note(function, Fact.CalledSimultaneously);
            foreach (var column in Layout.Columns)
            {
                Facts.Note(column.Symbol, Fact.ReadByOthers);
            }

            routine.Writes.UnionWith(
                Layout.Columns.Where(column => column.Owner.Root == variant.Actor && column.Symbol is FieldSymbol));
        }
        else if (variant.Setting == Setting.Observer)
        {
            Facts.Note(function, Fact.CalledByObserver);
        }

        var views = owner.Views;
        Do(Code.Invoke("Access.EnterExtern", Context));
        var body = Nested(() =>
        {
            var arguments = function.Parameters.Select(
                local => views.ToHost(Keep(Stored(_bindings[local].Value, local.Type)), local.Type, Code.This));
            var call = views.HostOf(function.Owner, Self).Call(views.NameOf(function), [.. arguments]);
            if (function.Result == MarsType.Nothing)
            {
                Do(call);
            }
            else
            {
                Jump("return", Running(views.FromHost(Keep(call), function.Result, Code.This), function.Result));
            }
        });
        var failure = Nested(
            () => Jump("throw", Code.Invoke("Access.Failed", Code.Text(function.Name), Code.Name("fault"), Site(function.Span))));
        Add(new TryStep(body, "Exception", null, failure, Nested(() => Do(Code.Invoke("Access.LeaveExtern", Context)))));
    }
}
