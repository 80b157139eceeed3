using ModelDsl.Compiler.Semantics;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Lowering;

/// <summary>The runtime's stages of a reaction.</summary>
internal enum Stage
{
    Addition,
    Collection,
    Action,
    Death,
    Birth,
    Activation,
}

// Each kind of influence waits in a typed channel, and has one method that applies it.
internal sealed partial class ModelLowerer
{
    private readonly List<ChannelPlan> _channels = [];
    private readonly HashSet<Code> _kills = [];

    /// <param name="meaning">What one does with what it carries. Checkpoints know it by this, so the wording is fixed.</param>
    /// <param name="types">The C# types of what each influence carries.</param>
    /// <param name="levels">The target's; with none or several, the sender's level takes the influence.</param>
    /// <param name="deliver">Applies one to <c>self</c>, its target.</param>
    /// <param name="actor">Set if it runs as an action of its target.</param>
    public Code Channel(
        object key, string name, string meaning, Stage stage, SourceSpan span, IReadOnlyList<string> types, TableLayout? target,
        List<LevelSymbol> levels, Action<RoutineLowerer, Code[]> deliver, EntitySymbol? actor = null) =>
            Shared((key, stage), () =>
    {
        var type = $"Channel<{CodeTypes.Bundle(types)}>";
        var field = _members.Declare($"{name}_{stage}", type);
        var variant = actor is null ? Variant.Immediate : Variant.ActingAs(actor);
        var routine = Define((key, stage), stage.ToString(), name, variant, actor ?? target?.Root ?? Model.Entity, lowerer =>
        {
            lowerer.Parameters.Add(new Parameter("int", "due"));
            lowerer.Origin = span;
            deliver(lowerer, CodeTypes.Unbundle(lowerer.Declare("item", field[Code.Name("due")]), types.Count));
        }, attribute: Hot);
        _channels.Add(
            new ChannelPlan(field, meaning, types, type, stage, span, target, levels.Count == 1 ? levels[0] : null, routine));
        return field;
    });

    /// <summary>A call to a replaced action goes where calls to the original do, and is dispatched on arrival.</summary>
    public static FunctionSymbol OriginalOf(FunctionSymbol action) =>
        action.Owner!.Lineage.SelectMany(type => type.Functions).First(original => original.Implementations.Contains(action));

    public Code ActionChannel(FunctionSymbol action)
    {
        action = OriginalOf(action);
        var table = Layout.TableOf(action.Owner!);
        var types = action.Parameters.ConvertAll(parameter => CodeTypes.Stored(parameter.Type));
        var levels = Model.LevelsOf(action.Owner!, action.Body);
        var meaning = $"{(action.Calls is null ? "call" : "collect")} {action.Owner}.{action}{Schema.Of(action.Parameters)}";
        return action.Calls is not { } calls
            ? Channel(
                action, action.Name, meaning, Stage.Action, action.Span, types, table, levels,
                (deliver, item) => deliver.DeliverAction(action, item), action.Owner)
            : Channel(action, action.Name, meaning, Stage.Collection, action.Span, types, table, levels, (deliver, item) =>
            {
                CollectedCalls(calls);
                deliver.Bear(calls, calls.Fields, [table.IdOf(Self), .. item]);
            });
    }

    public Code CollectedCalls(EntitySymbol calls) => Shared((calls, "calls"), () => _members.Add(
        calls.Name + "_calls", "CollectedCalls",
        Code.Invoke("Add", Code.New("CollectedCalls", Layout.TableOf(calls).Table, Layout.ColumnOf(calls.Fields[0]).Column))));

    /// <param name="isOwn">An agent's own death is taken by the level that it died in.</param>
    public Code DeathChannel(EntitySymbol type, bool isOwn)
    {
        var table = Layout.TableOf(type);
        var levels = isOwn || type.Kind != EntityKind.Agent ? [] : Model.LevelsOf(type, null);
        var channel = Channel(
            (type, isOwn), type.Name, $"{(isOwn ? "die" : "kill")} {type}", Stage.Death, type.Span, ["int"], table, levels,
            (deliver, item) => deliver.Do(table.Table.Call("Kill", Self, item[0])));
        if (!isOwn)
        {
            _kills.Add(channel);
        }

        return channel;
    }

    private void LowerChannels()
    {
        // Who died of its own accord keeps that cause, even if it was also killed.
        var channels = _channels.OrderBy(channel => _kills.Contains(channel.Field)).ToList();
        var files = _compilation.Files.ToList();
        var namesakes = channels.OrderBy(channel => (files.IndexOf(channel.Span.File), channel.Span.Line, channel.Span.Column))
            .ToLookup(channel => channel.Meaning, channel => channel.Field);
        foreach (var channel in channels)
        {
            var number = namesakes[channel.Meaning].ToList().IndexOf(channel.Field) + 1;
            var closure = channel.Stage == Stage.Action ? channel.Routine.Closure() : [];
            _members.Constructor.Assign(channel.Field, NewCode.With(
                channel.Type,
                [
                    Code.This, Code.Name($"Stage.{channel.Stage}"), Sites.Of(channel.Span), channel.Target?.Table ?? Code.Null,
                    Layout.LevelOrNull(channel.Level),
                ],
                ("Name", Code.Text(number == 1 ? channel.Meaning : FormattableString.Invariant($"{channel.Meaning}#{number}"))),
                ("Writes", Commits([.. closure.SelectMany(routine => routine.Writes).Distinct()], Fact.WrittenInReaction)),
                ("RunsInOrder", closure.Exists(routine => routine.KeepsNewborn) ? true : null)));
        }

        Parameter[] parameters = [new("int", "channel"), new("Context", "c"), new("int", "self"), new("int", "due")];
        Override("Deliver", parameters, lowerer => lowerer.Switch(
            Code.Name("channel"), channels, channel => lowerer.Do(lowerer.Call(channel.Routine, Self, Code.Name("due")))));
    }

    private sealed record ChannelPlan(
        Code Field, string Meaning, IReadOnlyList<string> Types, string Type, Stage Stage, SourceSpan Span, TableLayout? Target,
        LevelSymbol? Level, Routine Routine);
}
