using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// A number, bool, text, date, enum or vector, perhaps optional. <see cref="Type"/> carries the unit it is shown in.
/// </summary>
internal sealed class StatisticSymbol(string name, SourceSpan span, string? label, MarsType type, BoundExpression value)
    : Symbol(name, span)
{
    public string? Label { get; } = label;

    public MarsType Type { get; } = type;

    public BoundExpression Value { get; } = value;
}

/// <param name="period">Fixed for the run; null to record once, at the end.</param>
internal sealed class RecordSymbol(string name, SourceSpan span, RecordContent content, BoundExpression? period)
    : Symbol(name, span)
{
    public RecordContent Content { get; } = content;

    public BoundExpression? Period { get; } = period;
}

/// <summary>As a statistic's value, or a reference, which is written as its id. The type carries the unit.</summary>
internal sealed record RecordColumn(string Name, MarsType Type, BoundExpression Value);

internal abstract record RecordContent;

internal sealed record ValueRecord(RecordColumn Column) : RecordContent;

/// <summary>The columns and the filter have each entity in turn as <c>self</c>.</summary>
internal sealed record EntityRecord(EntitySymbol Type, IReadOnlyList<RecordColumn> Columns, BoundExpression? Filter)
    : RecordContent;

/// <summary>The query's value, the width and the origin are reals; bins are shown in <paramref name="Type"/>'s unit.</summary>
internal sealed record HistogramRecord(BoundQuery Query, RealType Type, BoundExpression Width, BoundExpression? Origin)
    : RecordContent;

/// <summary>Sums the query's real value at <paramref name="Where"/>, the place of the query's variable.</summary>
internal sealed record HeatmapRecord(BoundQuery Query, RealType Type, Place Where, LayerSymbol Space, BoundExpression CellSize)
    : RecordContent;

/// <param name="Tolerance">A plain fraction.</param>
internal sealed record Consistency(SourceSpan Span, IReadOnlyList<StatisticSymbol> Compared, int Replications, double Tolerance);
