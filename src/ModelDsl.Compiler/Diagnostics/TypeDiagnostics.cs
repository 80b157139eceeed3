using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Diagnostics;

/// <summary>Problems with types and units: MARS3xxx.</summary>
internal static class TypeDiagnostics
{
    private static readonly DiagnosticKind MismatchKind = new("MARS3001", "Wrong type");
    private static readonly DiagnosticKind UnitMismatchKind = new("MARS3002", "Units do not match");
    private static readonly DiagnosticKind UnknownUnitKind = new("MARS3003", "Unknown unit");
    private static readonly DiagnosticKind BadOperandsKind = new("MARS3004", "Values cannot be combined");
    private static readonly DiagnosticKind UnopenedKind = new("MARS3005", "Value may be none");
    private static readonly DiagnosticKind UnknownTypeKind = new("MARS3007", "Type cannot be worked out");
    private static readonly DiagnosticKind BadTypeKind = new("MARS3008", "Type is not allowed here");
    private static readonly DiagnosticKind BadPowerKind = new("MARS3009", "Impossible power of a unit");
    private static readonly DiagnosticKind NoResultKind = new("MARS3010", "No value");
    private static readonly DiagnosticKind NotConstantKind = new("MARS3011", "Value must be constant");
    private static readonly DiagnosticKind OutOfRangeKind = new("MARS3012", "Value out of range");
    private static readonly DiagnosticKind BadDateKind = new("MARS3013", "Not a date");

    public static DiagnosticKind NeverAbsentKind { get; } = new(
        "MARS3006", "Value is never none", Severity.Warning, Reporter.Analyzer);

    public static DiagnosticKind BareNumber { get; } = new(
        "MARS3014", "An angle or percentage lacks its unit", Severity.Warning, Reporter.Analyzer);

    public static Diagnostic Mismatch(SourceSpan span, string actual, string wanted, string? hint = null) =>
        MismatchKind.At(span, $"This is {actual}, but {wanted} is needed here.", hint);

    public static Diagnostic UnitMismatch(SourceSpan span, string actual, string wanted, string? hint) =>
        UnitMismatchKind.At(span, $"This is {actual}, but {wanted} is needed here.", hint);

    public static Diagnostic UnknownUnit(SourceSpan span, string name, string? hint) => UnknownUnitKind.At(
        span,
        $"There is no unit called '{name}'.",
        hint ?? $"Declare 'unit {name}' for a new dimension, or give its size in a known unit: 'unit {name} = …'.");

    public static Diagnostic BadOperands(SourceSpan span, string symbol, string left, string right, string? hint) =>
        BadOperandsKind.At(span, $"'{symbol}' does not work between {left} and {right}.", hint);

    public static Diagnostic Unopened(SourceSpan span) => UnopenedKind.At(
        span,
        $"'{NameDiagnostics.Excerpt(span)}' may be none.",
        "Open it with 'if let x = … { }', or say what to use instead with '??'.");

    public static Diagnostic NeverAbsent(SourceSpan span, string construct) => NeverAbsentKind.At(
        span, $"'{NameDiagnostics.Excerpt(span)}' always has a value.", $"The '{construct}' is not needed.");

    public static Diagnostic UnknownType(SourceSpan span, string example) => UnknownTypeKind.At(
        span, $"The type of '{NameDiagnostics.Excerpt(span)}' cannot be worked out here.", $"Declare it, as in '{example}'.");

    public static Diagnostic BadType(SourceSpan span, string what, string actual, string hint) =>
        BadTypeKind.At(span, $"{what} cannot be {actual}.", hint);

    public static Diagnostic TypeForm(SourceSpan span, string name, string form) =>
        BadTypeKind.At(span, $"This is not how the type '{name}' is written.", $"Write it as '{form}'.");

    public static Diagnostic BadPower(SourceSpan span) => BadPowerKind.At(
        span,
        "The unit of this would have a power that is not a small whole number.",
        "Divide by the unit first to get a plain number, as in '(x / 1 m) ^ 0.75'.");

    public static Diagnostic NoResult(SourceSpan span) => NoResultKind.At(
        span, $"'{NameDiagnostics.Excerpt(span)}' does something, but gives no value.", "Put it on a line of its own.");

    public static Diagnostic NotConstant(SourceSpan span, string what) => NotConstantKind.At(
        span,
        $"{what} must be known before the model runs.",
        "Write the value out, or use a constant declared with 'let'. A 'param' will not do, as each run may set it.");

    public static Diagnostic OutOfRange(SourceSpan span, string what, string allowed, string? hint = null) =>
        OutOfRangeKind.At(span, $"{what} must be {allowed}.", hint);

    public static Diagnostic BadDate(SourceSpan span, string example) =>
        BadDateKind.At(span, $"{NameDiagnostics.Excerpt(span)} is not a day of the calendar.", $"Write it like {example}.");
}
