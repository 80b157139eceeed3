using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Diagnostics;

/// <summary>Problems with names, declarations and the shape of code: MARS2xxx.</summary>
internal static class NameDiagnostics
{
    private static readonly DiagnosticKind UnknownNameKind = new("MARS2001", "Unknown name");
    private static readonly DiagnosticKind UnknownMemberKind = new("MARS2002", "Unknown member");
    private static readonly DiagnosticKind DuplicateKind = new("MARS2003", "Declared twice");
    private static readonly DiagnosticKind WrongKindKind = new("MARS2004", "Name of the wrong kind");
    private static readonly DiagnosticKind CycleKind = new("MARS2005", "Definition depends on itself");
    private static readonly DiagnosticKind TooDeepKind = new("MARS2006", "Too deeply nested");
    private static readonly DiagnosticKind AmbiguousValueKind = new("MARS2007", "Ambiguous enum value");
    private static readonly DiagnosticKind MisplacedMemberKind = new("MARS2008", "Member in the wrong place");
    private static readonly DiagnosticKind BadReplacementKind = new("MARS2009", "Replacement differs from the original");
    private static readonly DiagnosticKind MisplacedKind = new("MARS2010", "Not available here");
    private static readonly DiagnosticKind MissingValueKind = new("MARS2011", "Missing value");
    private static readonly DiagnosticKind ExtraArgumentKind = new("MARS2012", "Too many values");
    private static readonly DiagnosticKind UnnamedArgumentKind = new("MARS2013", "Value needs a name");
    private static readonly DiagnosticKind NotAssignableKind = new("MARS2014", "Cannot be changed");
    private static readonly DiagnosticKind MissingReturnKind = new("MARS2015", "Function may end without a result");
    private static readonly DiagnosticKind UnexpectedResultKind = new("MARS2016", "Nothing to return to");
    private static readonly DiagnosticKind TooManyKind = new("MARS2017", "Too many errors");
    private static readonly DiagnosticKind UnusedResultKind = new("MARS2018", "Result is thrown away");
    private static readonly DiagnosticKind EmptyKind = new("MARS2019", "Empty declaration");
    private static readonly DiagnosticKind TooLargeKind = new("MARS2020", "Too large to compile");

    public static Diagnostic Unknown(SourceSpan span, string what, string name, string? hint) =>
        UnknownNameKind.At(span, $"There is no {what} called '{name}'.", hint);

    public static Diagnostic UnknownMember(SourceSpan span, string owner, string name, string? hint) =>
        UnknownMemberKind.At(span, $"{Capital(owner)} has nothing called '{name}'.", hint);

    public static Diagnostic Duplicate(SourceSpan span, string name, SourceSpan first, string? hint = null) =>
        DuplicateKind.At(span, $"'{name}' appears twice.", hint ?? "Rename or remove one of the two.") with
        {
            Related = [new RelatedPlace(first, "first here")],
        };

    /// <summary>In two files, the likeliest cause is a copy of the model that was saved beside it.</summary>
    public static Diagnostic DuplicateDeclaration(SourceSpan span, string name, SourceSpan first, string? hint = null) =>
        Duplicate(span, name, first, span.File == first.File
            ? hint
            : "Files with the same 'model' line form one model. If one of them is a copy, give its model another name.");

    public static Diagnostic BuiltInName(SourceSpan span, string name, string what) =>
        DuplicateKind.At(span, $"'{name}' is already a built-in {what}.", "Choose another name.");

    public static Diagnostic OwnPosition(SourceSpan span) => DuplicateKind.At(
        span,
        "An agent on a layer with a space already has a 'position'.",
        "Remove the field. 'create … at' and 'move' set the position.");

    public static Diagnostic WrongKind(SourceSpan span, string name, string actual, string wanted, string? hint = null) =>
        WrongKindKind.At(span, $"'{name}' is {actual}, but {wanted} is needed here.", hint);

    public static Diagnostic Cycle(SourceSpan span, IReadOnlyList<string> circle, string hint) =>
        CycleKind.At(span, $"'{circle[0]}' depends on itself: {Path(circle)}.", hint);

    public static Diagnostic TooDeep(SourceSpan span) => TooDeepKind.At(
        span, "This is built from too long a chain of other definitions.", "Shorten the chain, or write out some of the types.");

    public static Diagnostic TooLarge(SourceSpan span, string whole, int most, string parts, string hint) =>
        TooLargeKind.At(span, FormattableString.Invariant($"{whole} can have at most {most:N0} {parts}."), hint);

    public static Diagnostic AmbiguousValue(SourceSpan span, string name, string first, string second) => AmbiguousValueKind.At(
        span, $"Both {first} and {second} have a value '{name}'.", $"Write '{first}.{name}' or '{second}.{name}'.");

    public static Diagnostic MisplacedMember(SourceSpan span, string member, string owner, string? hint = null) =>
        MisplacedMemberKind.At(span, $"{Capital(owner)} cannot have {member}.", hint);

    public static Diagnostic BadReplacement(SourceSpan span, string name, string owner, SourceSpan original)
    {
        var problem = BadReplacementKind.At(
            span,
            $"'{name}' differs from the '{name}' of {owner} that it would replace.",
            "Declare it in the same way, with the same parameter and result types, or choose another name.");
        return problem with { Related = [new RelatedPlace(original, "the original")] };
    }

    public static Diagnostic Misplaced(SourceSpan span, string word, string where, string? hint = null) =>
        MisplacedKind.At(span, $"'{word}' can only be used {where}.", hint);

    public static Diagnostic MissingValue(SourceSpan span, string owner, IReadOnlyList<string> names, string hint) =>
        MissingValueKind.At(span, $"'{owner}' needs a value for {string.Join(", ", names.Select(name => $"'{name}'"))}.", hint);

    public static Diagnostic NoStartingValue(SourceSpan span, string name) => MissingValueKind.At(
        span,
        $"'{name}' has no value to start with.",
        "Give it one with '=', or put '?' after its type to let it start as none.");

    public static Diagnostic ExtraArgument(SourceSpan span, string name, IReadOnlyList<string> parameters) =>
        ExtraArgumentKind.At(
            span, $"This is one value too many for '{name}'.", $"It is written {name}({string.Join(", ", parameters)}).");

    public static Diagnostic UnnamedArgument(SourceSpan span, string hint) =>
        UnnamedArgumentKind.At(span, "It is not clear what this value is for.", hint);

    public static Diagnostic NotAssignable(SourceSpan span, string hint) =>
        NotAssignableKind.At(span, $"'{Excerpt(span)}' cannot be changed.", hint);

    public static Diagnostic MissingReturn(SourceSpan span, string name) => MissingReturnKind.At(
        span, $"'{name}' can reach its end without giving a result.", "End every path through it with 'return' and a value.");

    public static Diagnostic BareReturn(SourceSpan span, string name) =>
        MissingReturnKind.At(span, $"'{name}' has a result, but this 'return' gives none.", "Write the value after 'return'.");

    public static Diagnostic UnexpectedResult(SourceSpan span) => UnexpectedResultKind.At(
        span, "Nothing takes a result from here.", "Write 'return' alone to stop early; only a function gives a value back.");

    public static Diagnostic TooMany(SourceSpan span, int shown) =>
        TooManyKind.At(span, $"There are more than {shown} errors, and the rest are not shown.", "Mend these, then check again.");

    public static Diagnostic UnusedResult(SourceSpan span) => UnusedResultKind.At(
        span, "This computes a value, but nothing is done with it.", "Assign it to something, as in 'x = …'.");

    public static Diagnostic Empty(SourceSpan span, string name, string missing) =>
        EmptyKind.At(span, $"'{name}' needs at least one {missing}.");

    /// <summary>The written text, cut to one short line.</summary>
    public static string Excerpt(SourceSpan span)
    {
        var line = span.Text.Split('\r', '\n')[0];
        return line.Length == span.Length && line.Length <= 40 ? line : line.Substring(0, Math.Min(line.Length, 37)) + "…";
    }

    public static string Path(IReadOnlyList<string> circle) =>
        string.Join(" → ", [.. circle.Take(8), .. circle.Count > 8 ? ["…"] : Array.Empty<string>(), circle[0]]);

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text.Substring(1);
}
