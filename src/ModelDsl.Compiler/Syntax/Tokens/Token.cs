using Antlr4.Runtime;
using ModelDsl.Compiler.Text;
using static ModelDsl.Compiler.Syntax.MarsLexer;

namespace ModelDsl.Compiler.Syntax;

/// <summary>
/// A word or sign. One that was inserted rather than written has an empty span at the end of the token before it.
/// </summary>
internal sealed class Token(int type, SourceSpan span) : CommonToken(type)
{
    public const int EndOfFile = TokenConstants.EOF;

    public SourceSpan Span { get; } = span;

    public override string Text => Span.Text;

    public bool IsFirstOnLine { get; init; }

    /// <summary>How far the token's line is indented.</summary>
    public int Indent { get; init; }

    public string? Doc { get; init; }

    /// <summary>Whether a declaration, member, clause or statement begins here.</summary>
    public bool StartsItem { get; set; }

    /// <summary>The value of a text, or a name in normal form.</summary>
    public string? Value { get; init; }

    public bool IsReserved => Type is >= IF and <= SELF;

    public bool IsKeyword => Type is (>= ACTION and <= YEARLY) or (>= PROCESS and <= RECEIVE);

    public bool IsName => Type == NAME || IsKeyword;

    public bool IsOperator => Type is (>= ASSIGN and <= ARROW) or AND or OR or DIV or MOD or PER;

    public bool IsAssignment => Type is >= ASSIGN and <= OVER_ASSIGN;

    public bool Opens => Type is OPEN_PAREN or OPEN_BRACKET;

    public bool Closes => Type is CLOSE_PAREN or CLOSE_BRACKET;

    /// <summary>Whether the next token follows without a space.</summary>
    public bool Touches(Token next) => Span.End == next.Span.Start;

    public Token InsertedAfter(int type) => new(type, new SourceSpan(Span.File, Span.End, 0));

    public NameSyntax ToName() => new(Span, Value ?? Text);
}
