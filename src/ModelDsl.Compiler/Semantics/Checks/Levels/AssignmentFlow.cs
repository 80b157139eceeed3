namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// Which parts of one agent a routine assigns on every path, and which it may read before it has. A part is a field, or
/// for a position its body.
/// </summary>
internal sealed class AssignmentFlow : FlowWalker<HashSet<Symbol>>
{
    private readonly ModelCode _code;
    private readonly Routine _routine;
    private readonly LocalSymbol? _agent;
    private readonly Dictionary<(Routine Code, LocalSymbol? Agent), AssignmentFlow> _known;

    private AssignmentFlow(
        ModelCode code, Routine routine, LocalSymbol? agent, Dictionary<(Routine Code, LocalSymbol? Agent), AssignmentFlow> known)
    {
        (_code, _routine, _agent, _known) = (code, routine, agent, known);
        Assigned = Run(routine.Root, []) ?? [];
    }

    public HashSet<Symbol> Assigned { get; }

    /// <summary>
    /// The first read of each part that may not have been assigned by then; for one inside a function, its call.
    /// </summary>
    public Dictionary<Symbol, BoundNode> EarlyReads { get; } = [];

    /// <summary>Follows the member through a <c>restore</c>, or the aggregate through a <c>merge</c>.</summary>
    public static AssignmentFlow Of(ModelCode code, EntryPoint entry)
    {
        var known = new Dictionary<(Routine Code, LocalSymbol? Agent), AssignmentFlow>();
        foreach (var routine in code.CalleesFirst(code.Walk([entry]).Skip(1).Select(visit => visit.Code)))
        {
            var parameters = routine.Function!.Parameters.Where(parameter => parameter.Type.Required is EntityType);
            foreach (var agent in parameters.Append<LocalSymbol?>(null))
            {
                known[(routine, agent)] = new AssignmentFlow(code, routine, agent, known);
            }
        }

        return new AssignmentFlow(code, entry.Code, entry.Member, known);
    }

    protected override HashSet<Symbol> Join(HashSet<Symbol> first, HashSet<Symbol> second) => [.. first.Where(second.Contains)];

    protected override bool AreSame(HashSet<Symbol> first, HashSet<Symbol> second) => first.SetEquals(second);

    protected override HashSet<Symbol> Step(BoundNode node, HashSet<Symbol> state)
    {
        var target = node is BoundAssignment { Operator: null, Target: BoundField or BoundPosition } assignment
            ? assignment.Target
            : null;
        foreach (var inner in node.Descendants().Where(inner => !ReferenceEquals(inner, target)))
        {
            foreach (var part in PartsReadBy(inner).Where(part => !state.Contains(part) && !EarlyReads.ContainsKey(part)))
            {
                EarlyReads[part] = inner;
            }
        }

        // A call deeper inside an expression may be skipped.
        var call = node is BoundEvaluation or BoundLet or BoundAssignment or BoundReturn
            ? node.Children().LastOrDefault() as BoundCall
            : null;
        List<Symbol> assigned = [.. target is null ? [] : PartsReadBy(target), .. call is null ? [] : AssignedBy(call)];
        return assigned.Count == 0 ? state : [.. state, .. assigned];
    }

    private IEnumerable<Symbol> PartsReadBy(BoundNode node) => node switch
    {
        BoundField field => IsAgent(field.Target) ? [field.Field] : [],
        BoundCall call =>
            _code.Callees(call).SelectMany(callee => FlowsInto(call, callee)).SelectMany(flow => flow.EarlyReads.Keys),
        _ => node.Places().Where(place => IsAgent(place.Value)).Select(place => place.Body).OfType<Symbol>(),
    };

    private IEnumerable<Symbol> AssignedBy(BoundCall call) => _code.Callees(call)
        .Select(callee => FlowsInto(call, callee).SelectMany(flow => flow.Assigned))
        .DefaultIfEmpty([])
        .Aggregate((first, second) => first.Intersect(second));

    // A recursive call is not known yet, and counts as assigning nothing.
    private IEnumerable<AssignmentFlow> FlowsInto(BoundCall call, Routine callee) => callee.Function!.Parameters
        .Zip(call.Arguments, (parameter, argument) => (Agent: (LocalSymbol?)parameter, Value: (BoundExpression?)argument))
        .Append((Agent: null, Value: call.Target))
        .Where(passed => passed.Value is not null && IsAgent(passed.Value) && _known.ContainsKey((callee, passed.Agent)))
        .Select(passed => _known[(callee, passed.Agent)]);

    private bool IsAgent(BoundExpression expression) => _routine.Resolve(expression) switch
    {
        BoundSelf => _agent is null,
        BoundLocal read => read.Local == _agent,
        _ => false,
    };
}
