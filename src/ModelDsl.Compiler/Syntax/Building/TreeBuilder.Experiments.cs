using static ModelDsl.Compiler.Syntax.MarsParser;

namespace ModelDsl.Compiler.Syntax;

internal sealed partial class TreeBuilder
{
    private ExperimentSyntax Experiment(ExperimentDeclarationContext experiment)
    {
        var lines = experiment.experimentBody().experimentLine();
        var clauses = Whole(lines).Select(line => line.experimentClause()).ToList();
        return new(
            Span(experiment),
            Name(experiment.name(0)),
            OptionalText(experiment.TEXT()),
            OptionalName(experiment.name(1)),
            [.. clauses.OfType<VaryClauseContext>().Select(Vary)],
            [.. clauses.OfType<FixClauseContext>().SelectMany(clause => clause.setting()).Select(Setting)],
            Names(clauses.OfType<ScenariosClauseContext>().Select(clause => clause.names())),
            Single(clauses.OfType<DesignClauseContext>()) is { } design
                ? new(Span(design), Name(design.name()), Arguments(design.arguments()) ?? [])
                : null,
            Single(clauses.OfType<CalibrateClauseContext>()) is { } fit
                ? new(Span(fit), OptionalName(fit.name()), DataSource(fit.dataSource()), Mappings(fit.mappings()))
                : null,
            [.. clauses.OfType<MeasureClauseContext>().SelectMany(clause => clause.measured()).Select(Measure)],
            Names(clauses.OfType<KeepClauseContext>().Select(clause => clause.names())),
            Amount(REPLICATIONS),
            Amount(PRECISION),
            Amount(CONFIDENCE),
            Amount(WARMUP),
            Amount(UNTIL),
            HasErrors: lines.Any(IsBroken));

        ExpressionSyntax? Amount(int keyword) =>
            Optional(Single(clauses.OfType<AmountClauseContext>().Where(clause => clause.Start.Type == keyword))?.expression());
    }

    private VarySyntax Vary(VaryClauseContext vary) => new(
        Span(vary),
        Name(vary.name()),
        vary.operation(0) is { } values ? Operation(values) : null,
        vary.operation(1) is { } step ? Operation(step) : null);

    private MeasureSyntax Measure(MeasuredContext measured) =>
        new(Span(measured), Name(measured.name()), measured.operation() is { } within ? Operation(within) : null);
}
