using ModelDsl.Compiler.Diagnostics;
using static ModelDsl.Compiler.Syntax.MarsLexer;

namespace ModelDsl.Compiler.Syntax;

/// <summary>
/// Makes the braces of a file pair up. If there are more of one kind than of the other, the indentation shows where the
/// mistake is. In a correct file indentation means nothing.
/// </summary>
internal sealed class BraceRepair(List<Token> tokens, SyntaxReporter reporter)
{
    private readonly List<Token> _result = new(tokens.Count);
    private readonly Stack<OpenBrace> _open = new();
    private int _unclosed = tokens.Sum(token => token.Type switch { OPEN_BRACE => 1, CLOSE_BRACE => -1, _ => 0 });
    private int _itemIndent;
    private int _searchesLeft = SyntaxLimits.Errors;

    public static List<Token> Balance(List<Token> tokens, SyntaxReporter reporter) => new BraceRepair(tokens, reporter).Run();

    private List<Token> Run()
    {
        for (var i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            while (_open.Count > 0 && (token.Type == Token.EndOfFile || (_unclosed > 0 && LiesOutside(_open.Peek(), i))))
            {
                InsertClose(token);
            }

            if (token.StartsItem && token.IsFirstOnLine)
            {
                _itemIndent = token.Indent;
            }

            if (token.Type == OPEN_BRACE)
            {
                var content = tokens[i + 1];
                _open.Push(new(token, _itemIndent, IsIndented: !content.IsFirstOnLine || content.Indent > _itemIndent));
            }
            else if (token.Type == CLOSE_BRACE && (_open.Count == 0 || (_unclosed < 0 && IsTooDeepToClose(_open.Peek(), token))))
            {
                RepairStray(token);
                continue;
            }
            else if (token.Type == CLOSE_BRACE)
            {
                _itemIndent = _open.Pop().Indent;
            }

            _result.Add(token);
        }

        return _result;
    }

    private bool LiesOutside(OpenBrace open, int index)
    {
        var token = tokens[index];
        if (!token.IsFirstOnLine || !(token.StartsItem || token.Type is ELSE or CLOSE_BRACE))
        {
            return false;
        }

        if (token.Type == CLOSE_BRACE)
        {
            return token.Indent < open.Indent;
        }

        var isTopLevel =
            token.Type is AGENT or OBJECT or EVENT or LAYER or PARAM or STATISTIC or RECORD or SCENARIO or AGGREGATION
                or EXPERIMENT;
        return (open.IsIndented && token.Indent <= open.Indent) || (isTopLevel && tokens[index + 1].Type == NAME);
    }

    private static bool IsTooDeepToClose(OpenBrace open, Token close) =>
        close.Indent > open.Indent && close.Span.Line != open.Token.Span.Line;

    private void InsertClose(Token next)
    {
        var open = _open.Pop();
        var last = _result.At(-1);
        if (last.Type != UNCLOSED_COMMENT && last.Span.Length > 0)
        {
            reporter.Report(SyntaxDiagnostics.UnclosedBrace(open.Token.Span, next.Type == Token.EndOfFile ? null : next.Span));
        }

        _result.Add(last.InsertedAfter(CLOSE_BRACE));
        _itemIndent = open.Indent;
        _unclosed--;
    }

    private void RepairStray(Token close)
    {
        _unclosed++;
        if (close.IsFirstOnLine && _searchesLeft-- > 0 && FindContentWithoutOpening(close.Indent) is { } content)
        {
            var opening = _result[content - 1].InsertedAfter(OPEN_BRACE);
            reporter.Report(SyntaxDiagnostics.MissingOpeningBrace(opening.Span, close.Span));
            _result.Insert(content, opening);
            _result.Add(close);
        }
        else
        {
            reporter.Report(SyntaxDiagnostics.StrayBrace(close.Span));
        }
    }

    /// <summary>The start of the indented lines above a closing brace, if their heading is indented as the brace is.</summary>
    private int? FindContentWithoutOpening(int indent)
    {
        int? content = null;
        var (depth, depthAtContent) = (0, 0);
        for (var i = _result.Count - 1; i >= 0; i--)
        {
            var token = _result[i];
            if (token.IsFirstOnLine && token.Indent <= indent)
            {
                return token.Indent == indent && depth == 0 && depthAtContent == 0 ? content : null;
            }

            depth += token.Type switch { CLOSE_BRACE => 1, OPEN_BRACE => -1, _ => 0 };
            if (depth < 0)
            {
                return null;
            }

            if (token.IsFirstOnLine && (token.StartsItem || _result.At(i - 1).Type == ELSE))
            {
                (content, depthAtContent) = (i, depth);
            }
        }

        return null;
    }

    /// <summary>The indent is that of the line on which the brace's declaration or statement starts.</summary>
    private readonly record struct OpenBrace(Token Token, int Indent, bool IsIndented);
}
