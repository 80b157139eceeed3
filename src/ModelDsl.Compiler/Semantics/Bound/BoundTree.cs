using System.Runtime.CompilerServices;

namespace ModelDsl.Compiler.Semantics;

/// <summary>Walks bound nodes, in the order in which they are evaluated.</summary>
internal static class BoundTree
{
    /// <summary>Compares nodes by identity; the equality of records would compare whole subtrees.</summary>
    public static IEqualityComparer<BoundNode> Identity { get; } = new IdentityComparer();

    /// <summary>The node and everything inside it. Calls are not followed.</summary>
    public static IEnumerable<BoundNode> Descendants(this BoundNode root)
    {
        var waiting = new Stack<BoundNode>();
        waiting.Push(root);
        while (waiting.Count > 0)
        {
            var node = waiting.Pop();
            yield return node;
            var children = ChildrenOrNulls(node);
            for (var i = children.Length - 1; i >= 0; i--)
            {
                if (children[i] is { } child)
                {
                    waiting.Push(child);
                }
            }
        }
    }

    public static IEnumerable<BoundNode> Children(this BoundNode node)
    {
        var children = ChildrenOrNulls(node);
        return (Array.TrueForAll(children, child => child is not null) ? children : children.Where(child => child is not null))!;
    }

    private static BoundNode?[] ChildrenOrNulls(BoundNode node) => node switch
    {
        // Half of all nodes are these, so they are spared the other tests.
        BoundLiteral or BoundLocal or BoundSelf or BoundParameter => [],
        BoundField field => [field.Target],
        BoundIndex index => [index.Collection, index.Index],
        BoundCollection collection => [.. collection.Items],
        BoundConversion conversion => [conversion.Operand],
        BoundUnwrap unwrap => [unwrap.Operand],
        BoundFallback fallback => [fallback.Left, fallback.Right],
        BoundConditional conditional => [conditional.Condition, conditional.Then, conditional.Else],
        BoundUnary unary => [unary.Operand],
        BoundBinary binary => [binary.Left, binary.Right],
        BoundTypeTest test => [test.Operand],
        BoundCall call => [call.Target, .. call.Arguments],
        BoundIntrinsic intrinsic => [.. intrinsic.Arguments],
        BoundCreate create => [.. create.Values.Select(value => value.Value), create.At?.Value],
        BoundSchedule schedule => [.. schedule.Values.Select(value => value.Value), schedule.Time],
        BoundOverTime overTime => [overTime.Operand],
        BoundPosition position => [position.Place.Value],
        BoundCellAt cell => [cell.Place.Value],
        BoundDistance distance => [distance.From.Value, distance.To.Value],
        BoundOffset offset => [offset.From.Value, offset.To.Value],
        BoundReduction reduction => [reduction.Query],
        BoundQuery query => [.. PartsOf(query.Source), query.Near?.Centre.Value, query.Near?.Radius, query.Filter, query.Value],
        BoundBlock block => [.. block.Statements],
        BoundLet let => [let.Value],
        BoundAssignment assignment => [assignment.Target, assignment.Value],
        BoundEvaluation evaluation => [evaluation.Expression],
        BoundIf branch => [branch.Condition, branch.Then, branch.Else],
        BoundIfLet branch => [branch.Value, branch.Condition, branch.Then, branch.Else],
        BoundFor loop => [loop.Query, loop.Block],
        BoundWhile loop => [loop.Condition, loop.Block],
        BoundRepeat loop => [loop.Count, loop.Block],
        BoundReturn result => [result.Value],
        BoundKill kill => [kill.Target],
        BoundMove move => [move.Target.Value, move.Distance, move.Else],
        BoundActivation activation => [activation.Agent],
        BoundLoad load => [load.Data.Path, .. load.Data.Columns.Select(column => column.Fallback)],
        _ => [],
    };

    private static BoundNode[] PartsOf(QuerySource source) => source switch
    {
        CollectionSource collection => [collection.Collection],
        RangeSource range => [range.First, range.Last],
        NeighbourSource neighbours => [neighbours.Node],
        _ => [],
    };

    private sealed class IdentityComparer : IEqualityComparer<BoundNode>
    {
        public bool Equals(BoundNode? x, BoundNode? y) => ReferenceEquals(x, y);

        public int GetHashCode(BoundNode node) => RuntimeHelpers.GetHashCode(node);
    }
}
