using static ModelDsl.Compiler.Syntax.MarsParser;

namespace ModelDsl.Compiler.Syntax;

internal sealed partial class TreeBuilder
{
    private ScenarioSyntax Scenario(ScenarioDeclarationContext scenario)
    {
        var lines = scenario.scenarioBody().scenarioLine();
        var clauses = Whole(lines).SelectMany(line => line.scenarioClause()).ToList();
        return new(
            Span(scenario),
            Name(scenario.name()),
            OptionalText(scenario.TEXT()),
            OptionalName(scenario.extension()?.name()),
            Optional(Single(clauses.OfType<StartClauseContext>())?.expression()) ?? BrokenClause(lines, "start"),
            Optional(Single(clauses.OfType<UntilClauseContext>())?.expression()) ?? BrokenClause(lines, "until"),
            [.. clauses.OfType<SetClauseContext>().SelectMany(clause => clause.setting()).Select(Setting)],
            Optional(Single(clauses.OfType<InitClauseContext>())?.block()),
            [.. clauses.OfType<BindClauseContext>().Select(Bind)],
            Single(clauses.OfType<AreaClauseContext>()) is { } area ? Area(area) : null);
    }

    /// <summary>Keeps a clause that is there but broken from being reported as missing.</summary>
    private ErrorExpressionSyntax? BrokenClause(ScenarioLineContext[] lines, string keyword) =>
        lines.FirstOrDefault(line => IsBroken(line) && FirstToken(line).Text == keyword) is { } broken
            ? new(SpanOfLine(broken))
            : null;

    private NamedValueSyntax Setting(SettingContext setting) =>
        new(Span(setting), Name(setting.name()), Expression(setting.expression()));

    private BindSyntax Bind(BindClauseContext bind) =>
        new(Span(bind), Name(bind.name()), DataSource(bind.dataSource()), Mappings(bind.mappings()));

    private AreaSyntax Area(AreaClauseContext area) =>
        new(Span(area), area.dataSource() is { } source ? DataSource(source) : null, [.. area.expression().Select(Expression)]);

    private DataSourceSyntax DataSource(DataSourceContext source) => new(
        Span(source),
        Text(source.TEXT()),
        [.. source.option().Select(Option)]);

    private NamedValueSyntax Option(OptionContext option) =>
        new(Span(option), Name(option.name()), Expression(option.expression()));

    private ColumnSyntax? Column(ColumnContext? column) =>
        column is null ? null : new(Span(column), Text(column.TEXT()), OptionalUnit(column.unitType()));

    private List<ColumnMappingSyntax> Mappings(MappingsContext? mappings) =>
    [
        .. Whole(mappings?.mappingLine() ?? []).Select(line =>
            new ColumnMappingSyntax(SpanOfLine(line), Name(line.name()), Column(line.column()), Optional(line.expression()))),
    ];
}
