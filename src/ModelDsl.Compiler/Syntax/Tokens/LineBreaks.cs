using static ModelDsl.Compiler.Syntax.MarsLexer;

namespace ModelDsl.Compiler.Syntax;

/// <summary>Decides which line breaks end something.</summary>
internal static class LineBreaks
{
    private const int LongestType = 256;

    public static void MarkItemStarts(List<Token> tokens)
    {
        var bracketed = FindBracketed(tokens);
        for (var i = 0; i < tokens.Count; i++)
        {
            tokens[i].StartsItem = i == 0
                || tokens[i - 1].Type is SEMICOLON or OPEN_BRACE
                || ((tokens[i - 1].Type == CLOSE_BRACE || (tokens[i].IsFirstOnLine && !bracketed[i])) && !GoesOn(tokens, i));
        }
    }

    /// <summary>
    /// The tokens as the grammar wants them: LINE before each item, no semicolons and no comma after a last item.
    /// </summary>
    public static List<Token> InsertLineTokens(List<Token> tokens)
    {
        var result = new List<Token>(tokens.Count * 5 / 4);
        for (var i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            if (token.Type == SEMICOLON || IsTrailingComma(tokens, i))
            {
                continue;
            }

            var previous = result.LastOrDefault();
            var isFirst = previous is null or { Type: OPEN_BRACE };
            if ((isFirst || token.StartsItem) && token.Type is not (CLOSE_BRACE or Token.EndOfFile))
            {
                result.Add(previous?.InsertedAfter(LINE) ?? new Token(LINE, token.Span with { Length = 0 }));
            }

            if (token.Type == GREATER_EQUAL && ClosesBuiltInType(tokens, i))
            {
                result.Add(new Token(GREATER, token.Span with { Length = 1 }));
                token = new Token(ASSIGN, token.Span with { Start = token.Span.Start + 1, Length = 1 });
            }

            result.Add(token);
        }

        return result;
    }

    private static bool IsTrailingComma(List<Token> tokens, int index) =>
        tokens[index].Type == COMMA
        && (tokens[index + 1].Closes || tokens[index + 1].Type == CLOSE_BRACE)
        && tokens.At(index - 1) is { Opens: false, Type: not COMMA };

    /// <summary>
    /// Which tokens lie inside () or []. A bracket that is never closed holds nothing, so the mistake stays on its line.
    /// </summary>
    private static bool[] FindBracketed(List<Token> tokens)
    {
        var open = new Stack<int>();
        var change = new int[tokens.Count + 1];
        for (var i = 0; i < tokens.Count; i++)
        {
            if (tokens[i].Type is OPEN_BRACE or CLOSE_BRACE or SEMICOLON
                || (tokens[i].IsFirstOnLine && CanOnlyStartItem(tokens, i)))
            {
                open.Clear();
            }
            else if (tokens[i].Opens)
            {
                open.Push(i);
            }
            else if (tokens[i].Closes && open.Count > 0)
            {
                change[open.Pop() + 1]++;
                change[i + 1]--;
            }
        }

        var depth = 0;
        return [.. change.Select(step => (depth += step) > 0)];
    }

    private static bool GoesOn(List<Token> tokens, int index)
    {
        var (previous, token) = (tokens[index - 1], tokens[index]);
        if (token.Type is ELSE or WHERE or THEN or OPEN_BRACE || previous.Type == COMMA)
        {
            return true;
        }

        if (previous.Type == CLOSE_BRACE)
        {
            return !token.IsFirstOnLine && (token.Type is EVERY or COMMA || token.Closes);
        }

        var wantsMore = previous.IsOperator || previous.Opens || previous.Type is THEN or ELSE or WHERE or IN or WITHIN or OF;
        return wantsMore
            && !(previous.Type is GREATER && TypeNameBefore(tokens, index - 1) is not null)
            && !CanOnlyStartItem(tokens, index)
            && (previous.Opens || !token.IsName || !EndsFirstWord(tokens[index + 1]));
    }

    /// <summary>Whether a token shows that the name before it is no operand.</summary>
    private static bool EndsFirstWord(Token next) => !next.IsFirstOnLine && (next.IsAssignment || next.Type is COLON or NAME);

    /// <summary>Lets the line after an unfinished one be read on its own.</summary>
    private static bool CanOnlyStartItem(List<Token> tokens, int index) => tokens[index].Type switch
    {
        LET or WHILE or REPEAT or RETURN or KILL or DIE or MOVE => tokens[index + 1].Type != COLON,
        ON => tokens[index + 1].Type is TICK or CREATE or PERCEIVE or DECIDE or REACT,
        IS or AT or AFTER => false,
        _ => tokens[index].IsKeyword && tokens[index + 1] is { Type: NAME, IsFirstOnLine: false },
    };

    private static bool ClosesBuiltInType(List<Token> tokens, int index) =>
        TypeNameBefore(tokens, index) is { } name
        && tokens[name].Text is "list" or "queue" or "map" or "vector"
        && tokens.At(name - 1).Type is COLON or ARROW;

    /// <summary>If the sign at the index closes something like <c>list&lt;int&gt;</c>, the index of that type's name.</summary>
    private static int? TypeNameBefore(List<Token> tokens, int index)
    {
        var depth = 1;
        for (var i = index - 1; i > 0 && i > index - LongestType; i--)
        {
            var token = tokens[i];
            depth += token.Type switch { GREATER => 1, LESS => -1, _ => 0 };
            if (depth == 0)
            {
                return tokens[i - 1].IsName ? i - 1 : null;
            }

            var fitsType = token.IsName
                || token.Type is GREATER or LESS or COMMA or DOT or QUESTION or NUMBER or OVER or TIMES or POWER or MINUS;
            if (!fitsType || token.StartsItem)
            {
                break;
            }
        }

        return null;
    }
}
