using ModelDsl.Compiler.Semantics;

namespace ModelDsl.Compiler.Lowering;

// Reductions over the same source, in one statement or in a run of lets, share one search and one loop.
internal sealed partial class RoutineLowerer
{
    private const int LongestRun = 32;

    private readonly Dictionary<BoundNode, Accumulator> _fused = new(BoundTree.Identity);

    private static bool AreSame(BoundExpression? a, BoundExpression? b) => (a, b) switch
    {
        (null, null) or (BoundSelf, BoundSelf) => true,
        (BoundConversion x, BoundConversion y) => AreSame(x.Operand, y.Operand),
        (BoundLiteral x, BoundLiteral y) => Equals(x.Value, y.Value),
        (BoundParameter x, BoundParameter y) => x.Parameter == y.Parameter,
        (BoundLocal x, BoundLocal y) => x.Local == y.Local && !x.Local.IsMutable,
        (BoundSingleton x, BoundSingleton y) => x.Entity == y.Entity,
        (BoundField x, BoundField y) =>
            x.Field == y.Field && x.Target is BoundSelf or BoundSingleton && AreSame(x.Target, y.Target),
        _ => false,
    };

    private static bool HaveSameSource(BoundQuery a, BoundQuery b)
    {
        var isSameSource = (a.Source, b.Source) switch
        {
            (EntitySource x, EntitySource y) => x.Entity == y.Entity,
            (CollectionSource x, CollectionSource y) => AreSame(x.Collection, y.Collection),
            _ => false,
        };
        return isSameSource && (a.Near, b.Near) switch
        {
            (null, null) => true,
            ({ } x, { } y) =>
                x.Body == y.Body && x.Centre.Body == y.Centre.Body && AreSame(x.Centre.Value, y.Centre.Value)
                    && AreSame(x.Radius, y.Radius),
            _ => false,
        };
    }

    /// <summary>The reductions that are evaluated whenever the expression is.</summary>
    private static IEnumerable<BoundReduction> CertainReductions(BoundNode node) => node switch
    {
        BoundReduction { Reducer: Reducer.Count, Query: { Filter: null, Near: null } } => [],
        BoundReduction { Reducer: Reducer.Count or Reducer.Sum or Reducer.Mean or Reducer.Min or Reducer.Max } reduction =>
            [reduction],
        BoundReduction or BoundFallback or BoundOverTime or BoundIntrinsic { Operation: Semantics.Intrinsic.Frequency } => [],
        BoundConditional conditional => CertainReductions(conditional.Condition),
        BoundBinary { Operator: BinaryOperator.And or BinaryOperator.Or } logical => CertainReductions(logical.Left),
        _ => node.Children().SelectMany(CertainReductions),
    };

    private static BoundExpression? EvaluatedFirst(BoundStatement statement) => statement switch
    {
        BoundLet let => let.Value,
        BoundAssignment { Target: BoundLocal or BoundField { Target: BoundSelf or BoundSingleton } } assignment =>
            assignment.Value,
        BoundIf branch => branch.Condition,
        BoundReturn result => result.Value,
        _ => null,
    };

    private void FuseReductions(IReadOnlyList<BoundStatement> statements, int first)
    {
        var (candidates, declared) = (new List<BoundReduction>(), new HashSet<LocalSymbol>());
        foreach (var statement in statements.Skip(first).Take(Optimises ? LongestRun : 0))
        {
            if (EvaluatedFirst(statement) is not { } value || Effects.Of(value) != Effect.None)
            {
                break;
            }

            candidates.AddRange(CertainReductions(value).Where(reduction =>
                !_fused.ContainsKey(reduction)
                    && !reduction.Descendants().OfType<BoundLocal>().Any(use => declared.Contains(use.Local))));
            if (statement is not BoundLet let)
            {
                break;
            }

            declared.Add(let.Local);
        }

        while (candidates.Count > 0)
        {
            var leader = candidates[0];
            var group = candidates.Where(other => HaveSameSource(leader.Query, other.Query))
                .Distinct<BoundNode>(BoundTree.Identity).Cast<BoundReduction>().ToList();
            candidates.RemoveAll(
                other => ReferenceEquals(other, leader) || group.Exists(member => ReferenceEquals(member, other)));
            if (group.Count > 1)
            {
                Accumulate(group).ForEach(accumulator => _fused[accumulator.Reduction] = accumulator);
            }
        }
    }
}
