using ModelDsl.Compiler.Diagnostics;
using static ModelDsl.Compiler.Syntax.MarsParser;

namespace ModelDsl.Compiler.Syntax;

internal sealed partial class TreeBuilder
{
    private LevelSyntax Level(LevelDeclarationContext level) => new(
        Span(level),
        Name(level.name()),
        Optional(Single(level.period())?.expression()),
        Names(level.perception().Select(clause => clause.names())),
        Names(level.influence().Select(clause => clause.names())),
        Members(level.members()));

    private LevelRelationSyntax Relation(RelationLineContext line) => new(
        SpanOfLine(line),
        Name(line.name(0)),
        line.kind.Type == WITHIN ? LevelRelationKind.Within : LevelRelationKind.Complements,
        Name(line.name(1)),
        Names([line.names()]));

    private AggregationSyntax Aggregation(AggregationDeclarationContext aggregation)
    {
        var lines = aggregation.aggregationBody().aggregationLine();
        var clauses = Whole(lines).SelectMany(line => line.aggregationClause()).ToList();
        var remembers = clauses.OfType<RememberClauseContext>().ToList();
        return new(
            Span(aggregation),
            Name(aggregation.name(0)),
            Name(aggregation.name(1)),
            Names([aggregation.names(), .. clauses.OfType<AfterClauseContext>().Select(clause => clause.names())]),
            [.. clauses.OfType<TakeClauseContext>().Select(Take)],
            Optional(Single(clauses.OfType<AffinityClauseContext>())?.expression()),
            Optional(Single(clauses.OfType<ThresholdClauseContext>())?.expression()),
            Optional(Single(clauses.OfType<MergeClauseContext>())?.block()),
            [.. remembers.Select(Remember)],
            Optional(Single(clauses.OfType<SplitClauseContext>())?.expression()),
            [.. clauses.OfType<RestoreClauseContext>().Select(Restore)],
            HasErrors: lines.Any(IsBroken) || remembers.Any(clause => clause.memoryLine().Any(IsBroken)));
    }

    private TakeSyntax Take(TakeClauseContext take)
    {
        var (radius, centre) = ((ExpressionSyntax?)null, (NameSyntax?)null);
        if (take.operation() is NarrowingContext { op.Type: OF } reach && reach.operation(1) is ReferenceContext role)
        {
            (radius, centre) = (Operation(reach.operation(0)), Name(role.name()));
        }
        else if (take.operation() is { } other)
        {
            reporter.Report(
                SyntaxDiagnostics.Expected(Span(other), "a distance, 'of' and a role", "For example: within 400 m of head"));
        }

        return new(
            Span(take),
            Name(take.name(0)),
            Name(take.name(1)),
            Optional(take.expression()),
            radius,
            centre,
            Optional(take.filter()?.expression()));
    }

    private RememberSyntax Remember(RememberClauseContext remember) => new(
        Span(remember),
        Name(remember.name()),
        OptionalName(remember.membership()?.name()),
        [.. Whole(remember.memoryLine()).Select(line => Setting(line.setting()))]);

    private RestoreSyntax Restore(RestoreClauseContext restore) =>
        new(Span(restore), Name(restore.name()), OptionalName(restore.membership()?.name()), Block(restore.block()));

    private ConsistencySyntax Consistency(ConsistencyDeclarationContext consistency)
    {
        var clauses = Whole(consistency.consistencyLine()).SelectMany(line => line.consistencyClause()).ToList();
        return new(
            Span(consistency),
            Names(clauses.OfType<CompareClauseContext>().Select(clause => clause.names())),
            Optional(Single(clauses.OfType<ReplicationsClauseContext>())?.expression()),
            Optional(Single(clauses.OfType<ToleranceClauseContext>())?.expression()));
    }
}
