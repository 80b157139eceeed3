using ModelDsl.Compiler.Semantics;
using Op = ModelDsl.Compiler.Semantics.Intrinsic;

namespace ModelDsl.Compiler.Lowering;

// Statistics and records.
internal sealed partial class RoutineLowerer
{
    private static Code Recorder => Code.Name("Recorder");

    /// <summary>A value as an object for the host, in its unit; null if it is absent.</summary>
    public Code Shown(BoundExpression expression, MarsType type)
    {
        var shown = Variable("shown", "object");
        Observe(expression, value => Assign(shown, type.Required switch
        {
            EnumType choice => NameOf(value, choice.Symbol),
            EntityType => Layout.TableOf(type).IdOf(value),
            _ => CodeTypes.FromSi(value, CodeTypes.UnitOf(type)),
        }));
        return Settled(shown);
    }

    public void Sample(BoundOverTime overTime, Code accumulator) => Do(accumulator.Call("Sample", SampleOf(overTime)));

    public void Record(RecordContent content, Text.SourceSpan span)
    {
        switch (content)
        {
            case ValueRecord record:
                Do(Recorder.Call("Row", Code.List(Cells(record.Column))));
                break;
            case EntityRecord record:
                ForEachRow(record.Type, "row", forgets: true, row => Do(Call(owner.RecordRow(record), row)));
                break;
            case HistogramRecord record:
                var unit = record.Type.Unit;
                var origin = record.Origin is null ? 0.0 : CodeTypes.FromSi(Value(record.Origin), unit);
                Do(Recorder.Call("BeginHistogram", origin, CodeTypes.FromSi(Value(record.Width), unit), Site(span)));
                ForEachObserved(record.Query, value => Do(Recorder.Call("Count", CodeTypes.FromSi(value, unit), Site(span))));
                Do(Recorder.Call("EndHistogram", Site(span)));
                break;
            case HeatmapRecord record:
                Do(Recorder.Call("BeginHeatmap", Layout[record.Space], Value(record.CellSize), Site(span)));
                ForEachObserved(
                    record.Query,
                    value => Do(
                        Recorder.Call("Heat", PositionOf(Locate(record.Where)), CodeTypes.FromSi(value, record.Type.Unit))));
                Do(Recorder.Call("EndHeatmap"));
                break;
        }
    }

    /// <summary>The body of the method that writes one entity's row.</summary>
    public void RecordRow(EntityRecord record)
    {
        if (record.Filter is { } filter)
        {
            var passes = Variable("passes", "bool");
            Observe(filter, value => Assign(passes, value));
            If(!passes, Leave);
        }

        Code[] id = RecordColumns.HasId(record) ? [] : [Layout.TableOf(record.Type).IdOf(Self)];
        Do(Recorder.Call("Row", Code.List([.. id, .. record.Columns.SelectMany(Cells).ToList()])));
    }

    /// <summary>The body of the method that tells the brush how one entity looks.</summary>
    public void Paint(Look look)
    {
        var brush = Code.Name("Brush");
        if (look.Filter is { } filter)
        {
            Assign(brush.Dot("IsShown"), false);
            Observe(filter, value => Assign(brush.Dot("IsShown"), value));
            If(!brush.Dot("IsShown"), Leave);
        }

        if (look is { ColourField: null, Colour: { Type.Required: var type } colour })
        {
            Observe(colour.Value, value => Assign(
                brush.Dot(type == MarsType.Text ? "Text" : "Shade"),
                type == MarsType.Bool ? Code.If(value, 1, 0) : CodeTypes.FromSi(value, CodeTypes.UnitOf(type))));
        }

        if (look.Size is { } size)
        {
            Observe(size, value => Assign(brush.Dot("Size"), value));
        }
    }

    private Code[] Cells(RecordColumn column)
    {
        if (column.Type.Required is not VectorType)
        {
            return [owner.Spreading.Surveys.IdIn(column) is { } id ? Shown(id, id.Type) : Shown(column.Value, column.Type)];
        }

        var (x, y) = (Variable("x", "object"), Variable("y", "object"));
        Observe(column.Value, value =>
        {
            var map = RecordColumns.MapOf(column);
            var vector = Keep(
                map is null
                    ? CodeTypes.FromSi(value, CodeTypes.UnitOf(column.Type))
                    : Session.Dot("Projection").Call("ToDegrees", value));
            Assign(x, vector.Dot("X"));
            Assign(y, vector.Dot("Y"));
        });
        return [x, y];
    }

    // An item without a value is left out.
    private void ForEachObserved(BoundQuery query, Action<Code> use)
    {
        _forgetful.Add(query);
        ForEach(query, Effect.None, () => Observe(query.Value!, value => use(Keep(value))));
    }

    /// <summary>
    /// Uses a value if it has one. Absence inside a called function, or a division by zero, arrives as an exception.
    /// </summary>
    private void Observe(BoundExpression expression, Action<Code> use)
    {
        Origin = expression.Span;
        var steps = Nested(() => UnlessAbsent(() => use(Opened(Value(expression), expression.Type, expression))));
        if (expression.Descendants().Any(node =>
            node is BoundCall or BoundBinary { Operator: BinaryOperator.Divide or BinaryOperator.Div or BinaryOperator.Mod }))
        {
            Add(new TryStep(steps, "RuleException", Code.Name("fault").Dot("IsAbsence"), [], []));
        }
        else
        {
            Steps.AddRange(steps);
        }
    }

    private Code SampleOf(BoundOverTime overTime)
    {
        var sample = Variable("sample", "double", double.NaN);
        Observe(overTime.Operand, value => Assign(sample, value));
        return Settled(sample);
    }

    private Code OverTime(BoundOverTime overTime)
    {
        var name = overTime.Aggregate.ToString();
        var summary = owner.AccumulatorOf(overTime).Dot(name);

        // An instant at which nothing happens is not sampled, yet the clock and dated data have moved on.
        var followsClock = overTime.Operand.Descendants().Any(node => node is BoundCall
            or BoundIntrinsic { Operation: Op.Now or Op.Date or Op.SeriesValue or Op.RasterAt or Op.PixelValue }
            or BoundIntrinsic { Operation: >= Op.ZonalCount and <= Op.ZonalMax });
        if (followsClock && name is "Min" or "Max")
        {
            summary = Code.Invoke($"double.{name}Number", summary, SampleOf(overTime));
        }

        var value = PresentUnlessNaN(summary, overTime, "it has never had a value");
        return overTime.Type == MarsType.Int ? value.As("long") : value;
    }
}
