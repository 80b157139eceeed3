using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// Statistics, records and the consistency check.
internal sealed partial class ModelBinder
{
    private const int DefaultReplications = 10;
    private const double DefaultTolerance = 0.05;

    private readonly Dictionary<string, DeclaredStatistic> _statistics = [];
    private readonly Dictionary<string, RecordSymbol> _records = [];

    public IEnumerable<string> StatisticNames => _statistics.Keys;

    /// <summary>A fresh copy of the value of the statistic with this name, if there is one.</summary>
    public BoundExpression? InlineStatistic(NameSyntax name)
    {
        if (!_statistics.TryGetValue(name.Text, out var declared))
        {
            return null;
        }

        if (!Resolver.Resolve(declared, name.Span) || Inlinable(Refer(name, declared.Symbol!).Value).IsFaulty())
        {
            return new BoundError(name.Span);
        }

        return BindOutput(declared.Syntax.Value, declared.Syntax.Type, declared.Name).Value with { Span = name.Span };
    }

    private void DeclareStatistic(StatisticSyntax syntax)
    {
        var declared = new DeclaredStatistic(syntax);
        if (!Add(_statistics, declared, syntax.Doc))
        {
            return;
        }

        Resolver.Defer(declared, () =>
        {
            var column = BindOutput(syntax.Value, syntax.Type, declared.Name);
            var symbol = new StatisticSymbol(
                declared.Name, declared.Span, syntax.Label?.Value, column.Type, column.Value)
            { Doc = syntax.Doc };
            declared.Symbol = Refer(syntax.Name, symbol);
        });
        _codeSteps.Add(() => Model.Statistics.Add(declared.Symbol!));
    }

    private RecordColumn BindOutput(ExpressionSyntax value, TypeSyntax? type, string name) =>
        BindColumn(new CodeBinder(this) { Observes = true }, value, type, name, allowsReferences: false);

    private RecordColumn BindColumn(
        CodeBinder code, ExpressionSyntax syntax, TypeSyntax? written, string name, bool allowsReferences)
    {
        var declared = written is null ? null : BindType(written);
        var value = declared is null ? code.BindAs(syntax, null) : code.BindPerhaps(syntax, declared.Required);
        var type = value.Type.Required;
        if (!value.IsFaulty() && !type.IsScalar() && type is not VectorType && !(allowsReferences && type is EntityType))
        {
            Report(DataDiagnostics.Unwritable(value.Span, value.Type.Described()));
            value = new BoundError(value.Span);
        }

        var shown = declared is null || value.IsFaulty() ? value.Type
            : value.Type is OptionalType ? declared.Optional()
            : declared.Required;
        return new RecordColumn(name, shown, value);
    }

    private void BindRecord(DeclarationSyntax syntax)
    {
        var (name, content, every) = syntax switch
        {
            TableRecordSyntax table => (NameOf(table), BindTable(table), table.Every),
            ValueRecordSyntax value => (value.Name, BindRecordValue(value), value.Every),
            _ => throw new ArgumentException("Not a record.", nameof(syntax)),
        };
        var period = every is null ? null : BindPeriod(every);
        if (content is not null && new RecordSymbol(name.Text, name.Span, content, period) is var record
            && Add(_records, record, syntax.Doc))
        {
            Model.Records.Add(record);
        }
    }

    // A network's nodes and its edges can both be recorded without naming either.
    private static NameSyntax NameOf(TableRecordSyntax table) => table.Part is { } part && table.Name == table.Type
        ? table.Name with { Text = $"{table.Type.Text}_{part.Text}" }
        : table.Name;

    private RecordContent? BindRecordValue(ValueRecordSyntax syntax)
    {
        var code = new CodeBinder(this) { Observes = true };
        if (syntax.Value is not CallSyntax { Callee: NameExpressionSyntax { Name: { Text: "histogram" or "heatmap" } name } } call
            || FindGlobal(name.Text) is FunctionSymbol)
        {
            return new ValueRecord(BindColumn(code, syntax.Value, syntax.Type, syntax.Name.Text, allowsReferences: true));
        }

        var (use, unit) = (new Use(call.Span, name, call.Arguments), syntax.Type is null ? null : BindType(syntax.Type));
        return name.Text == "histogram" ? code.BindHistogram(use, unit) : code.BindHeatmap(use, unit);
    }

    private static EntitySymbol? RowsOf(Symbol? symbol) =>
        symbol is LayerSymbol layer ? layer.Cells ?? layer.Features ?? layer.Nodes : symbol as EntitySymbol;

    private EntitySymbol? BindRows(NameSyntax type, NameSyntax? part, string? hint = null) => part is not null
        ? (BindPartType(new PartTypeSyntax(type.Span.To(part.Span), type, part)) as EntityType)?.Symbol
        : RowsOf(Lookup<Symbol>(type, "type", symbol => RowsOf(symbol) is not null, hint));

    private EntityRecord? BindTable(TableRecordSyntax syntax)
    {
        const string Hint = "A record with braces has a row for each of a type: 'record name = Type { … }'. "
            + "Give any other value a record of its own: 'record name = value'.";
        if (BindRows(syntax.Type, syntax.Part, Hint) is not { } entity)
        {
            return null;
        }

        if (syntax.Columns.Count == 0 && !_hasSyntaxErrors)
        {
            Report(NameDiagnostics.Empty(syntax.Name.Span, syntax.Name.Text, "column"));
        }

        var code = new CodeBinder(this, entity, entity.AllBodies.FirstOrDefault(body => body.IsImplicit));
        var columns = Distinct(syntax.Columns, column => column.Name).Select(column => BindColumn(
            code,
            column.Value ?? new NameExpressionSyntax(column.Name.Span, column.Name),
            column.Type,
            column.Name.Text,
            allowsReferences: true));
        return new EntityRecord(entity, [.. columns], syntax.Where is null ? null : code.BindAs(syntax.Where, MarsType.Bool));
    }

    private void BindConsistency()
    {
        if (Single<ConsistencySyntax>("consistency") is not { } syntax)
        {
            return;
        }

        var compared = new List<StatisticSymbol>();
        foreach (var name in Distinct(syntax.Compare, name => name))
        {
            if (Lookup(_statistics, name, "statistic")?.Symbol is not { } statistic || Refer(name, statistic).Value.IsFaulty())
            {
                continue;
            }

            compared.Add(statistic);
            if (!statistic.Type.Required.IsNumber())
            {
                Report(TypeDiagnostics.Mismatch(
                    name.Span, statistic.Type.Described(), "a number", "Only numbers can be compared between runs."));
            }
        }

        if (syntax.Compare.Count == 0 && !_hasSyntaxErrors)
        {
            Report(NameDiagnostics.Empty(Keyword(syntax, "consistency"), "consistency", "statistic after 'compare'"));
        }

        var replications = BindSetting(syntax.Replications, MarsType.Int, "The number of replications", 1, 1_000_000);
        var tolerance = BindSetting(syntax.Tolerance, MarsType.Real, "The tolerance", 0, 1);
        Model.Consistency = new Consistency(
            syntax.Span, compared, (int)(replications ?? DefaultReplications), tolerance ?? DefaultTolerance);
    }

    private double? BindSetting(ExpressionSyntax? syntax, MarsType type, string what, double min, double max)
    {
        if (syntax is null || new CodeBinder(this).BindAs(syntax, type) is var written && Constant(written, what) is null)
        {
            return null;
        }

        var value = Constants.Number(written);
        return Require(value >= min && value <= max, written, what, FormattableString.Invariant($"from {min} to {max}"))
            ? value
            : null;
    }

    private sealed class DeclaredStatistic(StatisticSyntax syntax) : Symbol(syntax.Name.Text, syntax.Name.Span)
    {
        public StatisticSyntax Syntax { get; } = syntax;

        public StatisticSymbol? Symbol { get; set; }
    }
}
