using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;

namespace ModelDsl.Compiler.Semantics;

// Sending messages and starting timers.
internal sealed partial class CodeBinder
{
    private BoundStatement? BindSend(SendSyntax syntax)
    {
        if (model.Lookup<EntitySymbol>(syntax.Message, "message", model.IsMessage) is not { } message)
        {
            return null;
        }

        model.NoteUse(message);
        var written = syntax.To is QuerySyntax ? null : BindAny(syntax.To);
        if (written is not (null or Named { Symbol: EntitySymbol } or Source or { Type: CollectionType }))
        {
            return SendTo(syntax, message, AsValue(written));
        }

        // The variable of a query stays in scope, so that the values and the delay can depend on the receiver.
        return InScope(() =>
        {
            var query = syntax.To is QuerySyntax some
                ? BindQuery(some.Span, some.Variable, some.Source, some.Where, some.Selector)
                : BindQuery(syntax.To);
            return query is not null && SendTo(syntax, message, ValueOf(query)) is { } send
                ? new BoundFor(syntax.Span, query with { Value = null }, new BoundBlock(syntax.Span, [send]))
                : null;
        });
    }

    private BoundStatement? SendTo(SendSyntax syntax, EntitySymbol message, BoundExpression receiver)
    {
        var parameters = message.Fields.FindAll(field => !field.IsImplied);
        var arguments = BindArguments(
            new Use(syntax.Span, syntax.Message, syntax.Arguments), parameters, field => TypeOf(field, syntax.Span)) ?? [];
        var values = arguments.Select((value, i) => new FieldValue(parameters[i], value))
            .Concat(BindSender(syntax, message))
            .ToList();
        var time = BindEventTime(syntax.After, syntax.At);
        var type = (receiver.Type.Required as EntityType)?.Symbol;
        if (Demand(receiver, type?.Kind is EntityKind.Agent or EntityKind.Object, "an agent or object").IsFaulty())
        {
            return null;
        }

        if (model.ReceiverOf(message, type!) is not { } field)
        {
            return model.IsFaulty ? null : Reject(ProcessDiagnostics.BadReceiver.At(
                syntax.To.Span,
                $"'{type}' has no rule for the message '{message}'.",
                $"Give '{type}' a rule 'on receive {message} {{ … }}'."));
        }

        values.Add(new FieldValue(field, Convert(receiver, field.Type)));
        return new BoundEvaluation(new BoundSchedule(syntax.Span, message, values, time, syntax.At is not null));
    }

    private FieldValue[] BindSender(SendSyntax syntax, EntitySymbol message)
    {
        switch (message.Sender, syntax.From)
        {
            case ({ } sender, { } from):
                return [new(sender, BindAs(from, sender.Type))];
            case ({ Type: EntityType type } sender, null) when self?.Extends(type.Symbol) == true:
                return [new(sender, Convert(new BoundSelf(syntax.Span, self), type))];
            case ({ Type: EntityType type }, null):
                model.Report(ProcessDiagnostics.BadSender.At(
                    syntax.Message.Span,
                    $"'{message}' comes from {type.Described()}, and this is not a rule of one.",
                    $"Name the sender: 'send {message}(…) from x to …'."));
                break;
            case (null, { } from):
                model.Report(ProcessDiagnostics.BadSender.At(
                    from.Span, $"'{message}' has no sender.", $"Declare the sender's type: 'message {message}(…) from Type'."));
                break;
        }

        return [];
    }

    private BoundStatement? StartTimer(StartSyntax syntax)
    {
        var owner = syntax.Owner is null ? new BoundSelf(syntax.Name.Span, self!) : Open(Bind(syntax.Owner));
        if (Demand(owner, owner.Type is EntityType, "an agent or object").Type is not EntityType { Symbol: var type })
        {
            return null;
        }

        var member = model.FindMember(type, syntax.Name.Text);
        if (member is null)
        {
            model.ReportUnknownMember(type, syntax.Name, model.MemberNames(type));
            return null;
        }

        if (member is not FieldSymbol { Type.Required: EntityType { Symbol: var ring } } timer || !model.IsTimer(timer))
        {
            return Reject(NameDiagnostics.WrongKind(syntax.Name.Span, member.Name, member.Described(), "a timer"));
        }

        model.NoteUse(model.Refer(syntax.Name, timer));
        if (syntax.Arguments.Count > 0 || (syntax.After ?? syntax.At) is null)
        {
            return Reject(ProcessDiagnostics.BadStart.At(
                syntax.Span, "A timer is started with a delay or a time, and nothing else.", $"Write 'start {timer} after …'."));
        }

        var b = new BoundBuilder(model, syntax.Span);
        var next = b.Schedule(ring, BindEventTime(syntax.After, syntax.At), owner) with { IsAbsolute = syntax.At is not null };
        return b.Block(b.Kill(b.Read(owner, timer)), b.Set(b.Read(owner, timer), next));
    }
}
