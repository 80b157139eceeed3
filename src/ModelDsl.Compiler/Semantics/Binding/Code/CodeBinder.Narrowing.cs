namespace ModelDsl.Compiler.Semantics;

// Where 'x is Sub' is known to hold, a local that cannot change has that type.
internal sealed partial class CodeBinder
{
    private readonly List<(Dictionary<string, LocalSymbol> Scope, LocalSymbol Local, EntitySymbol Type)> _narrowed = [];

    private BoundLocal Narrowed(BoundLocal read) =>
        _narrowed.FindLast(known => known.Local == read.Local && _scopes.Contains(known.Scope)).Type is { } type
            ? read with { Type = new EntityType(type) }
            : read;

    private T Assuming<T>(BoundExpression? condition, bool holds, Func<T> bind) => InScope(() =>
    {
        Assume(condition, holds);
        return bind();
    });

    /// <summary>Takes the condition to hold, or not to, for the rest of the current scope.</summary>
    private void Assume(BoundExpression? condition, bool holds)
    {
        var waiting = new Stack<(BoundExpression? Condition, bool Holds)>([(condition, holds)]);
        while (waiting.Count > 0)
        {
            var (known, isTrue) = waiting.Pop();
            switch (known)
            {
                case BoundUnary { Operator: UnaryOperator.Not } negation:
                    waiting.Push((negation.Operand, !isTrue));
                    break;
                case BoundBinary both when both.Operator == (isTrue ? BinaryOperator.And : BinaryOperator.Or):
                    waiting.Push((both.Right, isTrue));
                    waiting.Push((both.Left, isTrue));
                    break;
                case BoundTypeTest { Operand: BoundLocal { Local.IsMutable: false } read } test
                    when isTrue && read.Type.Required is EntityType actual && test.Tested.Extends(actual.Symbol):
                    _narrowed.Add((_scopes[^1], read.Local, test.Tested));
                    break;
            }
        }
    }
}
