using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

internal sealed partial class ModelLowerer
{
    private IEnumerable<EntitySymbol> Events => Model.Entities.Where(entity => entity.Kind == EntityKind.Event);

    /// <summary>How many of the model's priorities are higher than the event's.</summary>
    public Code RankOf(EntitySymbol @event) =>
        (long)Events.Select(other => other.Priority).Distinct().Count(priority => priority > @event.Priority);

    private void LowerEvents() => Override("RunEvent", [new("int", "table"), new("Context", "c"), new("int", "self")], lowerer =>
    {
        void Run(EntitySymbol @event) => lowerer.Do(lowerer.Call(
            Define((@event, "run"), @event.Name, "run", Variant.Outermost, @event, body => LowerEvent(
                body, @event), attribute: Hot), Self));
        void RunKind(TableLayout table)
        {
            if (table.Kinds.Count == 1)
            {
                Run(table.Root);
                return;
            }

            lowerer.Switch(table.Table.Dot("Kinds")[Self], table.Kinds, Run);
        }

        var tables = Layout.Tables.Where(table => table.Root.Kind == EntityKind.Event);
        lowerer.Switch(Code.Name("table"), tables, table => table.Index, RunKind);
    });

    private void LowerEvent(RoutineLowerer lowerer, EntitySymbol @event)
    {
        // Agents perceive an event once its own rules have run.
        var rules = @event.Lineage.SelectMany(type => type.Rules).Where(rule => rule.Trigger == Trigger.Event)
            .OrderBy(rule => rule.IsImplied)
            .ToList();
        lowerer.Origin = @event.Span;

        // The n-th event of a type always draws the same numbers, which keeps scenarios comparable.
        if (Effects.Has(@event.Recurrence, Effect.Draws) || rules.Exists(rule => Effects.Has(rule.Block, Effect.Draws)))
        {
            lowerer.Assign(
                Context.Dot("Rng"),
                Code.Invoke("Rng.For", KeyOf($"event {@event.Root.Name}"), Layout.TableOf(@event).Table.Call("NextSerial")));
        }

        if (@event.Recurrence is { } recurrence)
        {
            lowerer.Origin = recurrence.Span;
            var ends = lowerer.NewLabel("ends");
            var delay = lowerer.Keep(lowerer.Value(recurrence), "delay");
            if (recurrence.Type is OptionalType)
            {
                lowerer.If(!delay.Dot("HasValue"), () => lowerer.GoTo(ends));
                delay = delay.Dot("Value");
            }

            var time = lowerer.Declare("time", Code.Name("Clock").Call("After", delay, lowerer.Site(recurrence)));
            var self = new BoundSelf(@event.Span, @event);
            var values = @event.AllFields.Select(
                field => lowerer.Keep(lowerer.Stored(new BoundField(field.Span, self, field)), field.Name)).ToList();
            lowerer.Enlist(@event, [.. @event.AllFields], values, time);
            lowerer.Mark(ends);
        }

        // An event is aimed at the agents that it names, so it gets them out of their aggregates.
        foreach (var field in @event.AllFields.Where(
            field => field != @event.Sender && field.Type.Required is EntityType && Layout.TableOf(field.Type).IsMergeable))
        {
            var row = lowerer.Value(new BoundField(field.Span, new BoundSelf(@event.Span, @event), field));
            lowerer.Do(Code.Invoke("Release", Layout.TableOf(field.Type).Table, row, Context));
        }

        rules.ForEach(rule => lowerer.Inline(rule.Block));
    }
}
