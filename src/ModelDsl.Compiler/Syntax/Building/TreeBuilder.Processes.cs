using ModelDsl.Compiler.Diagnostics;
using static ModelDsl.Compiler.Syntax.MarsParser;

namespace ModelDsl.Compiler.Syntax;

// Activities, processing networks, messages and timers.
internal sealed partial class TreeBuilder
{
    private ProcessSyntax Process(ProcessDeclarationContext process)
    {
        var lines = process.processBody()?.processLine() ?? [];
        var clauses = Whole(lines).Select(line => line.processClause()).ToList();
        return new(
            Span(process),
            (ProcessKind)Enum.Parse(typeof(ProcessKind), process.Start.Text, ignoreCase: true),
            Name(process.name()),
            Parameters(process.parameters()),
            [.. clauses.OfType<WordClauseContext>().Select(WordClause)],
            [.. clauses.OfType<RouteClauseContext>().Select(route =>
                new RouteSyntax(Span(route), Name(route.name()), Optional(route.condition), Optional(route.share)))],
            [.. clauses.OfType<RuleClauseContext>().Select(rule =>
                new ProcessRuleSyntax(Span(rule), Name(rule.name()), Block(rule.block())))],
            IsWhole: clauses.Count == lines.Length);
    }

    private ProcessClauseSyntax WordClause(WordClauseContext clause) =>
        new(Span(clause), ((Token)clause.Start).ToName(), [.. clause.expression().Select(value => Expression(value))]);

    private MessageSyntax Message(MessageDeclarationContext message) => new(
        Span(message),
        Name(message.name()),
        Parameters(message.parameters()),
        OptionalName(Single(message.origin())?.name()),
        Optional(Single(message.priority())?.expression()));

    private HandlerSyntax Handler(RuleBehaviourContext rule, HandlerContext handler) => new(
        Span(rule),
        handler.PERCEIVE() is not null,
        Name(handler.name(0)),
        OptionalName(handler.name(1)),
        Optional(handler.filter()?.expression()),
        Block(rule.block()));

    private TimerSyntax Timer(TimerMemberContext timer) =>
        new(Span(timer), Name(timer.name()), Optional(timer.period()?.expression()), Block(timer.block()));

    private StatementSyntax Start(StartStatementContext start)
    {
        var names = start.name().Select(Name).ToList();
        if (names.Count == 0 || names.Count > SyntaxLimits.TreeDepth / 2)
        {
            reporter.Report(SyntaxDiagnostics.Expected(
                Span(start), "the name of an activity, an entry or a timer", "For example: start Treatment(patient)"));
            return new ErrorStatementSyntax(Span(start), null);
        }

        ExpressionSyntax? owner = start.SELF() is { } self ? new SelfSyntax(Span(self.Symbol)) : null;
        foreach (var name in names.Take(names.Count - 1))
        {
            owner = owner is null
                ? new NameExpressionSyntax(name.Span, name)
                : new MemberAccessSyntax(owner.Span.To(name.Span), owner, name);
        }

        var timing = start.timing();
        return new StartSyntax(
            Span(start), owner, names[^1], Arguments(start.arguments()), Time(timing, AFTER), Time(timing, AT));
    }

    private SendSyntax Send(SendStatementContext send) => new(
        Span(send),
        Name(send.name()),
        Arguments(send.arguments()),
        send.operation() is { } sender ? Operation(sender) : null,
        Receivers(send.receivers()),
        Time(send.timing(), AFTER),
        Time(send.timing(), AT));

    private ExpressionSyntax Receivers(ReceiversContext receivers)
    {
        var (source, filter) = (Operation(receivers.operation(0)), receivers.operation(1));
        return receivers.name() is { } variable
            ? new QuerySyntax(Span(receivers), null, Name(variable), source, filter is null ? null : Operation(filter))
            : source;
    }

    private ExpressionSyntax? Time(TimingContext? timing, int word) =>
        timing?.Start.Type == word ? Expression(timing.expression()) : null;
}
