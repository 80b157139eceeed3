using Antlr4.Runtime;
using Antlr4.Runtime.Atn;
using Antlr4.Runtime.Misc;
using static ModelDsl.Compiler.Syntax.MarsLexer;

namespace ModelDsl.Compiler.Syntax;

/// <summary>The base of the generated parser. It limits nesting, and after a mistake goes on with the next line.</summary>
internal abstract class RecoveringParser(ITokenStream input, TextWriter output, TextWriter errors) : Parser(input, output, errors)
{
    /// <summary>The method of the rule 'operation' has a far larger stack frame than the others.</summary>
    private const int OperationCost = 4;

    private readonly HashSet<string> _misusedWords = [];
    private List<Token> _tokens = [];
    private SyntaxReporter _reporter = new();
    private int _depth;

    /// <summary>The lines that were abandoned. What the parse tree holds below them is incomplete.</summary>
    public Dictionary<ParserRuleContext, SyntaxErrorException> Failures { get; } = [];

    private bool HasGivenUp => Failures.Count > 2 * SyntaxLimits.Errors;

    public void Prepare(List<Token> tokens, SyntaxReporter reporter)
    {
        (_tokens, _reporter) = (tokens, reporter);
        ErrorHandler = new AbandonLineStrategy();
        Interpreter.PredictionMode = PredictionMode.SLL;
        RemoveErrorListeners();

        // Recovery seeks ahead, which only works among the tokens that the stream has read.
        ((CommonTokenStream)TokenStream).Fill();
    }

    public override void EnterRule(ParserRuleContext localctx, int state, int ruleIndex)
    {
        Descend(1);
        base.EnterRule(localctx, state, ruleIndex);
    }

    public override void ExitRule()
    {
        _depth--;
        base.ExitRule();
    }

    public override void EnterRecursionRule(ParserRuleContext localctx, int state, int ruleIndex, int precedence)
    {
        Descend(OperationCost);
        base.EnterRecursionRule(localctx, state, ruleIndex, precedence);
    }

    public override void UnrollRecursionContexts(ParserRuleContext _parentctx)
    {
        _depth -= OperationCost;
        base.UnrollRecursionContexts(_parentctx);
    }

    protected void EndLine()
    {
        if (CurrentToken.Type is not (LINE or CLOSE_BRACE or Token.EndOfFile))
        {
            throw new SyntaxErrorException((Token)CurrentToken, new IntervalSet(), Context);
        }
    }

    /// <summary>The end of something that may also be followed by a comma.</summary>
    protected void EndItem()
    {
        if (CurrentToken.Type != COMMA)
        {
            EndLine();
        }
    }

    /// <summary>A catch runs on top of the throw's stack, which may be nearly full, so this only takes a note.</summary>
    protected void Fail(ParserRuleContext line, SyntaxErrorException error) => Failures.Add(line, error);

    /// <summary>
    /// Reports an abandoned line and skips its rest. This runs after the catch, so that the throw's stack is free again.
    /// </summary>
    protected void Resume(ParserRuleContext line)
    {
        if (!Failures.TryGetValue(line, out var error))
        {
            return;
        }

        Report(line, error);
        var first = _tokens[line.Start.TokenIndex + 1];
        var endsAtComma = line is MarsParser.MemberLineContext or MarsParser.EnumLineContext or MarsParser.ColumnLineContext
            or MarsParser.MappingLineContext or MarsParser.MemoryLineContext;
        var (index, braces, brackets) = (HasGivenUp ? _tokens.Count - 1 : first.TokenIndex, 0, 0);
        for (; _tokens[index].Type != Token.EndOfFile; index++)
        {
            var token = _tokens[index];
            var isUnread = braces == 0 && index >= error.Found.TokenIndex;
            if ((braces == 0 && token.Type is LINE or CLOSE_BRACE)
                || (isUnread && endsAtComma && brackets <= 0 && token.Type == COMMA))
            {
                break;
            }

            if (isUnread && token.Type == OPEN_BRACE && !error.IsTooDeep && _depth < SyntaxLimits.RuleDepth / 2)
            {
                CheckBraces(line, first, index);
            }

            braces += token.Type switch { OPEN_BRACE => 1, CLOSE_BRACE => -1, _ => 0 };
            brackets += token.Opens ? 1 : token.Closes ? -1 : 0;
        }

        TokenStream.Seek(index);
    }

    private void Report(ParserRuleContext line, SyntaxErrorException error)
    {
        if (new Mistake(_tokens, line, error).Explain(_misusedWords) is { } diagnostic)
        {
            _reporter.Report(diagnostic);
        }

        if (HasGivenUp)
        {
            _reporter.ReportRestUnread(error.Found.Span);
        }
    }

    /// <summary>Finds the mistakes in the braces that follow a broken heading.</summary>
    private void CheckBraces(ParserRuleContext line, Token heading, int index)
    {
        var parser = (MarsParser)this;
        Func<ParserRuleContext>? content = heading.Type switch
        {
            _ when _tokens[index - 1].IsOperator || _tokens[index - 1].Opens || _tokens[index - 1].Type == COMMA => null,
            IF or FOR or WHILE or REPEAT or MOVE when line is MarsParser.StatementLineContext => parser.block,
            FN or ON or EVENT or ACTION or INIT or TIMER => parser.block,
            PROCESS => parser.processBody,
            AGENT or OBJECT or LAYER or LEVEL or BODY => parser.members,
            SCENARIO => parser.scenarioBody,
            EXPERIMENT => parser.experimentBody,
            AGGREGATION => parser.aggregationBody,
            _ => null,
        };
        try
        {
            TokenStream.Seek(index);
            content?.Invoke();
        }
        catch (SyntaxErrorException) when (HasGivenUp)
        {
            // The rest of the file was skipped, and the closing brace with it.
        }
    }

    // The size of the parser's frames varies with how far the JIT has optimised them, so counting rules is not enough.
    private void Descend(int cost)
    {
        if (_depth + cost > SyntaxLimits.RuleDepth || !StackSpace.IsEnough())
        {
            throw new SyntaxErrorException((Token)CurrentToken, new IntervalSet(), Context) { IsTooDeep = true };
        }

        _depth += cost;
    }
}
