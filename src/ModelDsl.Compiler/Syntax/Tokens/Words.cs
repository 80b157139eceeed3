using static ModelDsl.Compiler.Syntax.MarsLexer;

namespace ModelDsl.Compiler.Syntax;

/// <summary>Settles what depends on a token's neighbours: keywords used as names, and operators inside units.</summary>
internal static class Words
{
    public static void Classify(List<Token> tokens)
    {
        for (var i = 0; i < tokens.Count; i++)
        {
            if (tokens[i].IsKeyword && IsUsedAsName(tokens, i))
            {
                tokens[i].Type = NAME;
            }
        }

        MarkSteps(tokens);
        for (var i = 1; i < tokens.Count; i++)
        {
            if (tokens[i].Type == NAME
                && (tokens[i - 1].Type == PER || (tokens[i - 1].Type == NUMBER && !tokens[i].IsFirstOnLine)))
            {
                i = MarkUnit(tokens, i);
            }
        }
    }

    public static bool IsKeyword(string word) =>
        Enumerable.Range(ACTION, YEARLY - ACTION + 1).Any(type => DefaultVocabulary.GetLiteralName(type) == $"'{word}'");

    private static bool IsUsedAsName(List<Token> tokens, int index)
    {
        var next = tokens[index + 1];
        if (tokens.At(index - 1).Type == DOT)
        {
            return true;
        }

        // 'cancel(x)' is a call. Other keywords may stand before a value in parentheses, as in 'until (a + b) * 2'.
        var startsStatement = tokens[index].Type is CANCEL or ACTIVATE or DEACTIVATE or LOAD or VAR;
        return !next.IsFirstOnLine && (next.Type is DOT or COLON || next.IsAssignment || (startsStatement && next.Opens));
    }

    private static void MarkSteps(List<Token> tokens)
    {
        var isVarying = false;
        for (var i = 1; i < tokens.Count; i++)
        {
            var (previous, token) = (tokens[i - 1], tokens[i]);
            if (token.IsFirstOnLine || previous.Type is SEMICOLON or OPEN_BRACE)
            {
                isVarying = token.Type == VARY && tokens.At(i + 1).IsName;
            }
            else if (isVarying && token is { Type: NAME, Value: "step" } && previous.Type is not (VARY or STEP)
                && (previous.IsName || previous.Closes || previous.Type == NUMBER))
            {
                token.Type = STEP;
            }
        }
    }

    /// <summary>Returns the index of the unit's last token.</summary>
    private static int MarkUnit(List<Token> tokens, int last)
    {
        while (true)
        {
            last = MarkExponent(tokens, last);
            var (sign, name) = (tokens.At(last + 1), tokens.At(last + 2));
            if (sign.Type is not (TIMES or OVER) || !name.IsName || !tokens[last].Touches(sign) || !sign.Touches(name)
                || tokens.At(last + 3) is { Type: DOT or OPEN_PAREN or OPEN_BRACKET, IsFirstOnLine: false })
            {
                return last;
            }

            sign.Type = sign.Type == TIMES ? UNIT_TIMES : UNIT_OVER;
            last += 2;
        }
    }

    private static int MarkExponent(List<Token> tokens, int name)
    {
        var number = tokens.At(name + 2).Type == MINUS ? name + 3 : name + 2;
        if (tokens.At(name + 1).Type != POWER || tokens.At(number).Type != NUMBER)
        {
            return name;
        }

        for (var i = name; i < number; i++)
        {
            if (!tokens[i].Touches(tokens[i + 1]))
            {
                return name;
            }
        }

        tokens[name + 1].Type = UNIT_POWER;
        return number;
    }
}
