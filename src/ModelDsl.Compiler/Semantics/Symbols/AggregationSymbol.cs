using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// How agents merge into one. In <c>merge</c>, <c>remember</c>, <c>split when</c> and <c>restore</c>, <c>self</c> is the
/// aggregate. The roles and <c>members</c> are in scope there and in <c>affinity</c>, except that <c>split when</c> and
/// <c>restore</c> see them only where the members are remembered or have no body to lose.
/// </summary>
internal sealed class AggregationSymbol(string name, SourceSpan span, EntitySymbol result) : Symbol(name, span)
{
    public EntitySymbol Result { get; } = result;

    public List<RoleSymbol> Roles { get; } = [];

    /// <summary>A list of all members, where they share a base type.</summary>
    public LocalSymbol? Members { get; set; }

    /// <summary>A real; 1 if left out.</summary>
    public BoundExpression? Affinity { get; set; }

    /// <summary>A real that is fixed for the run; without one every complete group merges.</summary>
    public BoundExpression? Threshold { get; set; }

    public List<(AggregationSymbol Other, SourceSpan Span)> After { get; } = [];

    public BoundBlock? Merge { get; set; }

    public List<RememberClause> Remembers { get; } = [];

    public BoundExpression? SplitWhen { get; set; }

    public List<RestoreClause> Restores { get; } = [];
}

internal sealed class RoleSymbol(string name, SourceSpan span, EntitySymbol type, LocalSymbol candidate, LocalSymbol taken)
    : Symbol(name, span)
{
    public EntitySymbol Type { get; } = type;

    /// <summary>The role's name inside its own <c>take</c> line: one agent.</summary>
    public LocalSymbol Candidate { get; } = candidate;

    /// <summary>The role's name after that line: a list if it has a cardinality, else one agent.</summary>
    public LocalSymbol Taken { get; } = taken;

    public long Min { get; set; } = 1;

    public long Max { get; set; } = 1;

    public SourceSpan? CardinalitySpan { get; set; }

    public Nearness? Near { get; set; }

    public BoundExpression? Filter { get; set; }
}

/// <param name="Role">Null for all members.</param>
/// <param name="Values">Each is a local of the <c>restore</c> clauses that cover the same members.</param>
internal sealed record RememberClause(
    SourceSpan Span, LocalSymbol Member, RoleSymbol? Role, IReadOnlyList<(LocalSymbol Local, BoundExpression Value)> Values);

/// <summary>Writes only the member's fields, and neither draws nor has any other effect: observers run it too.</summary>
internal sealed record RestoreClause(SourceSpan Span, LocalSymbol Member, RoleSymbol? Role, BoundBlock Block);
