using Antlr4.Runtime;
using ModelDsl.Compiler.Diagnostics;
using static ModelDsl.Compiler.Syntax.MarsLexer;

namespace ModelDsl.Compiler.Syntax;

/// <summary>Puts a place where parsing failed into words. Well-known slips come first, then what was expected.</summary>
internal sealed class Mistake(List<Token> tokens, ParserRuleContext line, SyntaxErrorException error)
{
    private readonly LineKind _kind = LineKind.Of(line);
    private readonly Token _first = tokens[line.Start.TokenIndex + 1];
    private readonly Token _found = error.Found;

    private Token Previous => Near(-1);

    private Token Next => Near(1);

    private bool AtLineEnd => _found.Span.Length == 0 || _found is { Type: CLOSE_BRACE, IsFirstOnLine: true };

    private bool ExpectsValue => Expects(NUMBER) && Expects(TEXT);

    /// <summary>Null if the cause is a reserved word whose use as a name has been reported before.</summary>
    public Diagnostic? Explain(HashSet<string> misusedWords)
    {
        if (error.IsTooDeep)
        {
            return SyntaxDiagnostics.TooDeep(_found.Span);
        }

        if (misusedWords.Contains(_found.Text) || (Previous.IsReserved && misusedWords.Contains(Previous.Text)))
        {
            return null;
        }

        if (ReservedWordUsedAsName() is { } word)
        {
            misusedWords.Add(word.Text);
            return SyntaxDiagnostics.ReservedWord(word.Span);
        }

        return BrokenNumber() ?? WrongStart() ?? MisplacedAssignment() ?? UnpairedBracket() ?? Unexpected();
    }

    private Token Near(int offset) => tokens.At(_found.TokenIndex + offset);

    private bool Expects(int type) => error.Expected.Contains(type);

    private Token? ReservedWordUsedAsName()
    {
        var endsName = Next.Type is COMMA or CLOSE_BRACE or LINE or COLON or ASSIGN or IN or OPEN_PAREN or OPEN_BRACE;
        var wantsName = Expects(NAME) && !ExpectsValue && (_found != _first || _kind.StartsWithName);
        if (_found.IsReserved && ((wantsName && (endsName || Previous.Type == DOT)) || Next.Type == COLON))
        {
            return _found;
        }

        if (_first.IsReserved && _first.Type is not (LET or ELSE) && (_found == _first || Previous == _first)
            && tokens[_first.TokenIndex + 1] is { IsAssignment: true } or { Type: COLON })
        {
            return _first;
        }

        return null;
    }

    private Diagnostic? BrokenNumber()
    {
        var comma = _found.Type == COMMA ? 0 : -1;
        var (whole, fraction) = (Near(comma - 1), Near(comma + 1));
        if (Near(comma).Type == COMMA && whole.Type == NUMBER && fraction.Type == NUMBER
            && whole.Touches(Near(comma)) && Near(comma).Touches(fraction))
        {
            return SyntaxDiagnostics.CommaInNumber(whole.Span.To(fraction.Span));
        }

        if (Previous.Type == NUMBER && _found.Type == NUMBER && _found.Span.Length == 3)
        {
            return SyntaxDiagnostics.SpaceInNumber(Previous.Span.To(_found.Span));
        }

        return Previous.Type == DOT && Near(-2).Type == NUMBER ? SyntaxDiagnostics.ExtraPoint(Previous.Span) : null;
    }

    private Diagnostic? WrongStart()
    {
        if (_found == _first && !AtLineEnd)
        {
            return SyntaxDiagnostics.WrongStart(_found.Span, _kind.Noun, Hints.ForStart(_kind, _found, Next));
        }

        // In a block or among members any name can start a line, so a misspelt keyword only fails at the word after it.
        var isKeywordLike = Previous == _first && _first.IsName && !AtLineEnd && error.Expected.IsNil;
        return isKeywordLike && Hints.ForKeyword(_kind, _first) is { } hint
            ? SyntaxDiagnostics.WrongStart(_first.Span, _kind.Noun, hint)
            : null;
    }

    private Diagnostic? MisplacedAssignment()
    {
        if (_found.Type != ASSIGN || ExpectsValue)
        {
            return null;
        }

        foreach (var token in OuterTokensBefore())
        {
            if (token.Type is IF or WHILE or WHERE or WHEN or AND or OR or NOT)
            {
                return SyntaxDiagnostics.AssignmentInCondition(_found.Span);
            }

            if (token.Type == COMMA || (token.Opens && tokens[token.TokenIndex - 1].IsName))
            {
                break;
            }
        }

        return null;
    }

    private Diagnostic? UnpairedBracket()
    {
        var opening = OuterTokensBefore().FirstOrDefault(token => token.Opens);
        if (opening is null)
        {
            return _found.Closes && !ExpectsValue ? SyntaxDiagnostics.StrayBracket(_found.Span) : null;
        }

        var cannotGoOn = AtLineEnd || _found.Closes || _found.Type is OPEN_BRACE or CLOSE_BRACE;
        return cannotGoOn && (Expects(CLOSE_PAREN) || Expects(CLOSE_BRACKET))
            ? SyntaxDiagnostics.UnclosedBracket(Previous.InsertedAfter(LINE).Span, opening.Span)
            : null;
    }

    /// <summary>The line's tokens from the mistake backwards, without those in brackets that have been closed.</summary>
    private IEnumerable<Token> OuterTokensBefore()
    {
        var depth = 0;
        for (var i = _found.TokenIndex - 1; i >= _first.TokenIndex && tokens[i].Type != CLOSE_BRACE; i--)
        {
            if (depth == 0 && !tokens[i].Closes)
            {
                yield return tokens[i];
            }
            else
            {
                depth += tokens[i].Closes ? 1 : tokens[i].Opens ? -1 : 0;
            }
        }
    }

    private Diagnostic Unexpected()
    {
        var hint = Hints.ForToken(_first, Previous, _found, Next, error.Expected)
            ?? (ExpectsValue && Previous.IsOperator && !Previous.IsAssignment ? null : Hints.Example(_kind, _first));
        if (error.Expected.IsNil)
        {
            return SyntaxDiagnostics.Unexpected(_found.Span, Previous.Span, hint ?? Hints.SeparateItems(_kind));
        }

        var expected = DescribeExpected();
        return AtLineEnd
            ? SyntaxDiagnostics.Unfinished(Previous.InsertedAfter(LINE).Span, Previous.Span, expected, hint)
            : SyntaxDiagnostics.Expected(_found.Span, expected, hint);
    }

    private string DescribeExpected()
    {
        if (ExpectsValue)
        {
            return "a value";
        }

        if (Expects(NAME))
        {
            return error.Rule switch
            {
                MarsParser.UnitContext or MarsParser.UnitTypeContext { Parent: not MarsParser.TypeContext } => "a unit",
                MarsParser.TypeContext or MarsParser.UnitTypeContext => "a type",
                _ => "a name",
            };
        }

        var choices = error.Expected.ToList().Where(type => type is not (LINE or Token.EndOfFile)).Select(type => type switch
        {
            TEXT => "a text in double quotes",
            NUMBER => "a number",
            _ => DefaultVocabulary.GetLiteralName(type),
        });
        return Hints.OneOf([.. choices.OfType<string>()]);
    }
}
