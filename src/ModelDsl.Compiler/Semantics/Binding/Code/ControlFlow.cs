using ModelDsl.Compiler.Syntax;

namespace ModelDsl.Compiler.Semantics;

/// <summary>The paths through a block, as it is written. The parser limits how deeply blocks nest.</summary>
internal static class ControlFlow
{
    /// <summary>The statement and all inside it.</summary>
    public static IEnumerable<StatementSyntax> Statements(StatementSyntax root, bool entersLoops = true)
    {
        var waiting = new Stack<StatementSyntax?>([root]);
        while (waiting.Count > 0)
        {
            if (waiting.Pop() is not { } statement)
            {
                continue;
            }

            yield return statement;
            IEnumerable<StatementSyntax?> inner = statement switch
            {
                BlockSyntax block => [.. block.Statements],
                IfSyntax branch => [branch.Then, branch.Else],
                IfLetSyntax branch => [branch.Then, branch.Else],
                MoveSyntax move => [move.Else],
                ForSyntax loop when entersLoops => [loop.Body],
                WhileSyntax loop when entersLoops => [loop.Body],
                RepeatSyntax loop when entersLoops => [loop.Body],
                _ => [],
            };
            foreach (var next in inner)
            {
                waiting.Push(next);
            }
        }
    }

    /// <summary>Whether some path runs past its end. A statement that could not be read may have been a return.</summary>
    public static bool CanComplete(StatementSyntax? statement) => statement switch
    {
        ReturnSyntax or DieSyntax or ErrorStatementSyntax => false,
        BlockSyntax block => block.Statements.All(CanComplete),
        IfSyntax branch => CanComplete(branch.Then) || CanComplete(branch.Else),
        IfLetSyntax branch => CanComplete(branch.Then) || CanComplete(branch.Else),
        WhileSyntax { Condition: BoolLiteralSyntax { Value: true } } loop =>
            Statements(loop.Body, entersLoops: false).Any(inner => inner is BreakSyntax),
        _ => true,
    };
}
