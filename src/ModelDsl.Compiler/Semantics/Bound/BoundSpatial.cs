using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Somewhere: a vector, a cell, a feature, a node, or an agent together with the body that is meant.</summary>
/// <param name="Value">Never optional; an optional place is unwrapped.</param>
internal sealed record Place(BoundExpression Value, BodySymbol? Body = null);

/// <summary>
/// A place as a vector. On a grid that is the cell's (x, y). Assignable only in <c>merge</c> and <c>restore</c>.
/// </summary>
internal sealed record BoundPosition(SourceSpan Span, MarsType Type, Place Place) : BoundExpression(Span, Type);

/// <summary>
/// The cell of <paramref name="Layer"/> at a place, absent outside it; on a network, the node that an agent is at or last passed.
/// </summary>
internal sealed record BoundCellAt(SourceSpan Span, MarsType Type, Place Place, LayerSymbol Layer) : BoundExpression(Span, Type);

/// <summary>
/// By the measure of <paramref name="Space"/>: wrapped where it wraps, an int by Chebyshev on a grid, along the edges on a
/// network (absent without a path), and to the closest point of a feature. Without a space, straight.
/// </summary>
internal sealed record BoundDistance(SourceSpan Span, MarsType Type, Place From, Place To, LayerSymbol? Space)
    : BoundExpression(Span, Type);

/// <summary>The shortest vector from one place to another.</summary>
internal sealed record BoundOffset(SourceSpan Span, MarsType Type, Place From, Place To, LayerSymbol? Space)
    : BoundExpression(Span, Type);

internal abstract record QuerySource;

/// <summary>
/// All living entities of a type and its subtypes: agents, objects, events, cells, features, nodes, edges or collected calls.
/// </summary>
internal sealed record EntitySource(EntitySymbol Entity) : QuerySource;

internal sealed record CollectionSource(BoundExpression Collection) : QuerySource;

internal sealed record RangeSource(BoundExpression First, BoundExpression Last) : QuerySource;

/// <summary>Inside <c>on react</c>: the collected calls whose target is <c>self</c>.</summary>
internal sealed record OwnCallsSource(EntitySymbol Calls) : QuerySource;

/// <summary><c>node.neighbours</c>, or with <paramref name="YieldsEdges"/> <c>node.edges</c>.</summary>
internal sealed record NeighbourSource(BoundExpression Node, LayerSymbol Network, bool YieldsEdges) : QuerySource;

/// <summary>
/// <c>within R of X</c>, <c>of X</c> or <c>here</c>, with the implied centre filled in. <c>here</c> has a radius of zero.
/// </summary>
/// <param name="Radius">A real, or null for no limit.</param>
/// <param name="Body">Which body of the candidates is meant, if they are agents.</param>
/// <param name="Space">The layer that measures: the candidates' own, or for features null.</param>
internal sealed record Nearness(Place Centre, BoundExpression? Radius, BodySymbol? Body, LayerSymbol? Space);

/// <summary>
/// <c>Value for Variable in Source Near where Filter</c>. A bare source gets a variable of its own.
/// </summary>
internal sealed record BoundQuery(
    SourceSpan Span, QuerySource Source, LocalSymbol Variable, Nearness? Near, BoundExpression? Filter, BoundExpression? Value)
    : BoundNode(Span);

internal enum Reducer
{
    /// <summary>Has no value. Of a bare collection it is <see cref="Intrinsic.Length"/> instead.</summary>
    Count,

    /// <summary>Has no value: a written one is joined to the filter.</summary>
    Any,

    /// <summary>The value is the condition.</summary>
    All,

    /// <summary>Of ints, reals or vectors.</summary>
    Sum,

    /// <summary>Of reals or vectors; absent for nothing.</summary>
    Mean,

    /// <summary>Of ints, reals or dates; absent for nothing.</summary>
    Min,
    Max,

    /// <summary>This and the next two give the value, or the variable if there is none, as an optional.</summary>
    First,
    Pick,

    /// <summary>Always has a centre.</summary>
    Nearest,

    /// <summary>The variable, as an optional, whose real value is highest.</summary>
    Best,

    /// <summary>The values, or the variables if there is none.</summary>
    List,
}

internal sealed record BoundReduction(SourceSpan Span, MarsType Type, Reducer Reducer, BoundQuery Query)
    : BoundExpression(Span, Type);
