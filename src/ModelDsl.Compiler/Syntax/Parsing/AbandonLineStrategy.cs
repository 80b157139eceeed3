using Antlr4.Runtime;
using Antlr4.Runtime.Misc;

namespace ModelDsl.Compiler.Syntax;

/// <summary>Replaces ANTLR's guessing at missing and surplus tokens, which leads to follow-up errors.</summary>
internal sealed class AbandonLineStrategy : DefaultErrorStrategy
{
    public override void Sync(Parser recognizer)
    {
    }

    public override IToken RecoverInline(Parser recognizer) =>
        throw new SyntaxErrorException((Token)recognizer.CurrentToken, recognizer.GetExpectedTokens(), recognizer.Context);

    public override void ReportError(Parser recognizer, RecognitionException e) =>
        throw new SyntaxErrorException((Token)e.OffendingToken, Expected(recognizer, e), recognizer.Context);

    private static IntervalSet Expected(Parser parser, RecognitionException error)
    {
        if (error is not NoViableAltException { DeadEndConfigs: { } deadEnds })
        {
            return error.GetExpectedTokens();
        }

        var expected = new IntervalSet();
        foreach (var deadEnd in deadEnds.configs)
        {
            expected.AddAll(parser.Atn.NextTokens(deadEnd.state));
        }

        return expected;
    }
}
