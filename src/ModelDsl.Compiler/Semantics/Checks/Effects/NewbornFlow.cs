using ModelDsl.Compiler.Text;
using Holdings = System.Collections.Generic.HashSet<ModelDsl.Compiler.Semantics.NewbornFlow.Holding>;

namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// Follows what one routine creates, and what it is given, through its locals and its own fields to where it is used.
/// </summary>
internal sealed class NewbornFlow : FlowWalker<Holdings>
{
    private readonly ModelCode _code;
    private readonly IReadOnlyDictionary<Routine, NewbornFlow> _known;
    private readonly Dictionary<LocalSymbol, BoundExpression> _collections = [];

    /// <param name="known">The flows of the functions that the routine calls, as far as they are known.</param>
    public NewbornFlow(ModelCode code, Routine routine, IReadOnlyDictionary<Routine, NewbornFlow> known)
    {
        (_code, _known) = (code, known);
        foreach (var query in routine.Nodes.OfType<BoundQuery>())
        {
            if (query.Source is CollectionSource source)
            {
                _collections[query.Variable] = source.Collection;
            }
        }

        var parameters = routine.Function?.Parameters.Where(parameter => HoldsReference(parameter.Type)) ?? [];
        Run(routine.Root, [.. parameters.Select(parameter => new Holding(parameter, new Origin(parameter, default)))]);
    }

    /// <summary>The first use of each origin.</summary>
    public Dictionary<Origin, Use> Uses { get; } = [];

    /// <summary>What the routine may return. All of its births are one origin here.</summary>
    public HashSet<Origin> Results { get; } = [];

    protected override Holdings Join(Holdings first, Holdings second) => [.. first, .. second];

    protected override bool AreSame(Holdings first, Holdings second) => first.SetEquals(second);

    protected override Holdings Step(BoundNode node, Holdings state)
    {
        // With nothing held and nothing born, there is nothing to follow.
        if (state.Count == 0 && !node.Descendants().Any(IsBirth))
        {
            return state;
        }

        foreach (var inner in node.Descendants())
        {
            NoteUses(inner, state);
        }

        switch (node)
        {
            case BoundLet let:
                return Store(state, let.Local, let.Value, replaces: true);
            case BoundAssignment { Target: BoundIndex { Collection: BoundLocal list } } assignment:
                return Store(state, list.Local, assignment.Value, replaces: false);
            case BoundAssignment assignment when HolderOf(assignment.Target) is { } holder:
                return Store(state, holder, assignment.Value, replaces: true);
            case BoundEvaluation { Expression: BoundIntrinsic { Arguments: [BoundLocal list, .., var item] } change }
                when change.Operation is Intrinsic.Add or Intrinsic.Insert:
                return Store(state, list.Local, item, replaces: false);
            case BoundReturn { Value: { } value }:
                Results.UnionWith(OriginsOf(value, state).Select(origin => origin with { Birth = default }));
                return state;
            default:
                return state;
        }
    }

    private static bool HoldsReference(MarsType type) => type.Required switch
    {
        MapType map => HoldsReference(map.Item) || HoldsReference(map.Value),
        CollectionType collection => HoldsReference(collection.Item),
        var other => other is EntityType,
    };

    // A field that is a collection mostly holds older agents, so it is not followed.
    private static Symbol? HolderOf(BoundExpression expression) => expression switch
    {
        BoundLocal read => read.Local,
        BoundField { Target: BoundSelf or BoundSingleton, Type.Required: EntityType } read => read.Field,
        _ => null,
    };

    private static IEnumerable<BoundExpression> UsedBy(BoundNode node) => node switch
    {
        BoundField field => [field.Target],
        BoundCall { Function.Kind: FunctionKind.Extern } call => call.Children().Cast<BoundExpression>(),
        BoundCall { Target: { } target } => [target],
        BoundTypeTest test => [test.Operand],
        BoundKill kill => [kill.Target],
        BoundActivation activation => [activation.Agent],
        BoundIntrinsic { Operation: Intrinsic.Id or Intrinsic.IsActive or Intrinsic.EdgeOf } intrinsic => intrinsic.Arguments,
        _ => node.Places().Select(place => place.Value),
    };

    private Holdings Store(Holdings state, Symbol holder, BoundExpression value, bool replaces)
    {
        var kept = state.Where(held => !replaces || held.Holder != holder);
        return HoldsReference(value.Type)
            ? [.. kept, .. OriginsOf(value, state).Select(origin => new Holding(holder, origin))]
            : state;
    }

    private void NoteUses(BoundNode node, Holdings state)
    {
        foreach (var used in UsedBy(node))
        {
            Note(used, state, new Use(node, used));
        }

        foreach (var (call, callee, parameter, argument) in Passed(node as BoundCall))
        {
            if (callee.Uses.TryGetValue(parameter, out var inner))
            {
                Note(argument, state, inner with { Call = call, Inner = inner });
            }
        }
    }

    private void Note(BoundExpression value, Holdings state, Use use)
    {
        foreach (var origin in OriginsOf(value, state).Where(origin => !Uses.ContainsKey(origin)))
        {
            Uses[origin] = use;
        }
    }

    private bool IsBirth(BoundNode node) => node is BoundCreate or BoundSchedule
        || (node is BoundCall call && FlowsOf(call).Any(callee => callee.Results.Contains(Origin.AnyBirth)));

    private IEnumerable<NewbornFlow> FlowsOf(BoundCall call) =>
        _code.Callees(call).Where(_known.ContainsKey).Select(callee => _known[callee]);

    private IEnumerable<Passing> Passed(BoundCall? call) =>
        call is null
            ? []
            : _code.Callees(call).Where(_known.ContainsKey).SelectMany(callee => callee.Function!.Parameters.Zip(
                call.Arguments,
                (parameter, argument) => new Passing(call, _known[callee], new Origin(parameter, default), argument)));

    private List<Origin> OriginsOf(BoundExpression value, Holdings state)
    {
        var origins = new List<Origin>();
        var seen = new HashSet<BoundNode>(BoundTree.Identity);
        var waiting = new Stack<BoundExpression>([value]);
        while (waiting.Count > 0)
        {
            var expression = waiting.Pop();
            if (IsBirth(expression))
            {
                origins.Add(new Origin(null, expression.Span));
            }
            else if (HolderOf(expression) is { } holder)
            {
                origins.AddRange(state.Where(held => held.Holder == holder).Select(held => held.Origin));
            }

            foreach (var source in SourcesOf(expression).Where(source => HoldsReference(source.Type) && seen.Add(source)))
            {
                waiting.Push(source);
            }
        }

        return origins;
    }

    /// <summary>The expressions whose value, or one of whose items, an expression hands on.</summary>
    private IEnumerable<BoundExpression> SourcesOf(BoundExpression expression) => expression switch
    {
        BoundConversion or BoundUnwrap or BoundFallback or BoundConditional or BoundCollection =>
            expression.Children().Cast<BoundExpression>(),
        BoundIndex index => [index.Collection],
        BoundIntrinsic { Operation: Intrinsic.Peek or Intrinsic.Last or Intrinsic.Take } intrinsic => intrinsic.Arguments,
        BoundLocal read when _collections.TryGetValue(read.Local, out var collection) => [collection],
        BoundReduction { Reducer: not Reducer.Best, Query.Value: { } result } => [result],
        BoundReduction { Query.Source: CollectionSource source } => [source.Collection],
        BoundCall call =>
            Passed(call).Where(passed => passed.Callee.Results.Contains(passed.Parameter)).Select(passed => passed.Argument),
        _ => [],
    };

    /// <summary>A parameter, or else the <c>create</c>, <c>schedule</c> or call that yields a newborn.</summary>
    internal sealed record Origin(LocalSymbol? Parameter, SourceSpan Birth)
    {
        public static Origin AnyBirth { get; } = new(null, default);
    }

    /// <summary>
    /// The node that uses a value, perhaps inside <paramref name="Call"/>, where it is the <paramref name="Inner"/> use.
    /// </summary>
    internal sealed record Use(BoundNode Node, BoundExpression Value, BoundCall? Call = null, Use? Inner = null);

    internal sealed record Holding(Symbol Holder, Origin Origin);

    private sealed record Passing(BoundCall Call, NewbornFlow Callee, Origin Parameter, BoundExpression Argument);
}
