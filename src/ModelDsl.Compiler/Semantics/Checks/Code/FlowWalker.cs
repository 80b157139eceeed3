namespace ModelDsl.Compiler.Semantics;

/// <summary>
/// Carries a state along every path through one routine. States are never changed; null means that nothing gets there.
/// </summary>
internal abstract class FlowWalker<TState>
    where TState : class
{
    private TState? _returned;
    private TState? _broken;
    private TState? _continued;

    /// <summary>The state in which the routine ends.</summary>
    protected TState? Run(BoundNode root, TState start)
    {
        var end = Walk(root, start);
        return Merge(end, _returned);
    }

    protected abstract TState Join(TState first, TState second);

    protected abstract bool AreSame(TState first, TState second);

    /// <summary>Takes an expression, a query, or a statement without blocks.</summary>
    protected abstract TState Step(BoundNode node, TState state);

    private TState? Walk(BoundNode? node, TState? state)
    {
        if (node is null || state is null)
        {
            return state;
        }

        switch (node)
        {
            case BoundBlock block:
                return block.Statements.Aggregate((TState?)state, (reached, statement) => Walk(statement, reached));
            case BoundIf branch:
                state = Step(branch.Condition, state);
                return Merge(Walk(branch.Then, state), Walk(branch.Else, state));
            case BoundIfLet branch:
                var opened = Walk(branch.Condition, Step(new BoundLet(branch.Span, branch.Local, branch.Value), state));
                return Merge(Walk(branch.Then, opened), Walk(branch.Else, Merge(state, opened)));
            case BoundMove { Else: not null } move:
                state = Step(move with { Else = null }, state);
                return Merge(state, Walk(move.Else, state));
            case BoundFor loop:
                return Loop(null, loop.Block, Step(loop.Query, state));
            case BoundRepeat loop:
                return Loop(null, loop.Block, Step(loop.Count, state));
            case BoundWhile loop:
                return Loop(loop.Condition, loop.Block, state);
            case BoundBreak:
                _broken = Merge(_broken, state);
                return null;
            case BoundContinue:
                _continued = Merge(_continued, state);
                return null;
            case BoundReturn:
                _returned = Merge(_returned, Step(node, state));
                return null;
            case BoundDie:
                return null;
            default:
                return Step(node, state);
        }
    }

    private TState? Loop(BoundExpression? condition, BoundBlock block, TState state)
    {
        var outer = (_broken, _continued);
        (_broken, _continued) = (null, null);
        TState before;
        do
        {
            before = state;
            var end = Walk(block, Walk(condition, before));
            state = Merge(before, Merge(end, _continued))!;
        }
        while (!AreSame(before, state));

        var after = Merge(state, _broken);
        (_broken, _continued) = outer;
        return after;
    }

    private TState? Merge(TState? first, TState? second) =>
        first is null || first == second ? second : second is null ? first : Join(first, second);
}
