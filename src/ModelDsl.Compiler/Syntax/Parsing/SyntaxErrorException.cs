using Antlr4.Runtime;
using Antlr4.Runtime.Misc;

namespace ModelDsl.Compiler.Syntax;

/// <summary>
/// Abandons the line being parsed. It is no <see cref="RecognitionException"/>, because every rule catches those,
/// and throwing again from each of them would overflow the stack.
/// </summary>
internal sealed class SyntaxErrorException(Token found, IntervalSet expected, ParserRuleContext rule) : Exception
{
    public Token Found { get; } = found;

    /// <summary>Empty if the line should have ended.</summary>
    public IntervalSet Expected { get; } = expected;

    public ParserRuleContext Rule { get; } = rule;

    public bool IsTooDeep { get; init; }
}
