using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

// What only statistics and records compute, and the counts of births and deaths.
internal sealed partial class CodeBinder
{
    private bool _isOverTime;

    public HistogramRecord? BindHistogram(Use use, MarsType? declared)
    {
        if (Match(use, ["values", "width", "from"], required: 2) is not [{ } values, { } width, var from]
            || BindQuery(values) is not { } query)
        {
            return null;
        }

        var value = BindMeasured(ValueOf(query), declared, out var type);
        var origin = from is null ? null : BindAs(from, value.Type);
        return new HistogramRecord(
            query with { Value = value }, type, model.Positive(BindAs(width, value.Type), "The width of a bin"), origin);
    }

    public HeatmapRecord? BindHeatmap(Use use, MarsType? declared)
    {
        if (Match(use, ["values", "cell"]) is not [{ } values, { } cell]
            || BindQuery(values) is not { } query
            || Locate(new BoundLocal(query.Span, query.Variable), null) is not { } place)
        {
            return null;
        }

        var space = place.Layer is { Kind: LayerKind.Features }
            ? model.Model.Layers.Find(layer => layer.Kind == LayerKind.Geo)
            : place.Layer;
        if (space is not { Kind: LayerKind.Grid or LayerKind.Plane or LayerKind.Geo })
        {
            model.Report(NameDiagnostics.Misplaced(use.Name.Span, "heatmap", "for what lies on a grid, plane or geo layer"));
            return null;
        }

        var value = BindMeasured(query.Value ?? new BoundLiteral(query.Span, MarsType.Real, 1.0), declared, out var type);
        var size = model.Positive(BindAs(cell, place.Length), "The size of a cell");
        return new HeatmapRecord(query with { Value = value }, type, place.Place, space, size);
    }

    private BoundExpression BindMeasured(BoundExpression written, MarsType? declared, out RealType shown)
    {
        var value = ToReal(declared is null ? Unwrap(written) : Convert(Unwrap(written), declared.Required));
        shown = (declared?.Required ?? value.Type).AsReal();
        return value;
    }

    private BoundExpression BindOverTime(Use use, TimeAggregate aggregate)
    {
        var name = use.Name.Text;
        if (!Observes || _isOverTime)
        {
            return Fail(NameDiagnostics.Misplaced(
                use.Name.Span, name, "in a statistic or a record of one value, and not inside another of its kind"));
        }

        _isOverTime = true;
        var result = WithValues(use, ["value"], values =>
        {
            var operand = aggregate != TimeAggregate.Mean && values[0].Type == MarsType.Int ? values[0] : ToReal(values[0]);
            bool IsOuter(BoundNode node) => node is BoundLocal read && FindLocal(read.Local.Name) == read.Local;
            return operand.Descendants().FirstOrDefault(node => node is BoundOverTime || IsOuter(node)) switch
            {
                BoundLocal outer => Fail(DataDiagnostics.OuterLocal(outer.Span, outer.Local.Name, name)),
                { } nested => Fail(NameDiagnostics.Misplaced(
                    use.Name.Span,
                    name,
                    $"on a value that is not already a summary over time, as '{NameDiagnostics.Excerpt(nested.Span)}' is")),
                null => new BoundOverTime(use.Span, operand.Type, aggregate, operand),
            };
        });
        _isOverTime = false;
        return result;
    }

    private BoundExpression BindLifeCount(Use use, Intrinsic operation)
    {
        string[] names = operation == Intrinsic.Deaths ? ["type", "cause"] : ["type"];
        if (Match(use, names, required: 1) is not [{ } written, ..] arguments)
        {
            return new BoundError(use.Span);
        }

        if (written is not NameExpressionSyntax name)
        {
            return Demand(Bind(written), false, "the name of an agent or object type");
        }

        var cause = arguments is [_, { } given] ? model.Constant(BindAs(given, MarsType.Text), "A cause of death") : null;
        return model.LookupCreatable(name.Name) is { } type
            ? new BoundIntrinsic(
                use.Span,
                MarsType.Int,
                operation,
                cause is null ? [] : [new BoundLiteral(arguments[1]!.Span, MarsType.Text, cause)],
                type)
            : new BoundError(use.Span);
    }
}
