using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <param name="isImplicit">The one level of everything that names none. It is open to, and reaches, all others.</param>
internal sealed class LevelSymbol(string name, SourceSpan span, bool isImplicit) : Symbol(name, span)
{
    public bool IsImplicit { get; } = isImplicit;

    /// <summary>Holds the level's own fields, actions and rules.</summary>
    public EntitySymbol Entity { get; } = new(name, span, EntityKind.Level);

    /// <summary>A duration that is fixed for the run, or null to derive the step from the rules.</summary>
    public BoundExpression? Step { get; set; }

    public List<LevelSymbol> Perceives { get; } = [];

    public List<LevelSymbol> Influences { get; } = [];
}

internal enum HierarchyRelation
{
    Within,
    Complements,
}

/// <summary>One line of the <c>hierarchy</c>, as written. The graph rules judge it.</summary>
internal sealed record HierarchyEdge(
    SourceSpan Span, LevelSymbol From, HierarchyRelation Relation, LevelSymbol To, IReadOnlyList<AggregationSymbol> By);
