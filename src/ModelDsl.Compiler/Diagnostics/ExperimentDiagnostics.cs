using System.Globalization;
using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Diagnostics;

/// <summary>Problems with experiments: MARS45xx.</summary>
internal static class ExperimentDiagnostics
{
    private static readonly DiagnosticKind NoValuesKind = new("MARS4501", "A factor has no values");
    private static readonly DiagnosticKind BadFactorKind = new("MARS4502", "Faulty values of a factor");
    private static readonly DiagnosticKind ClashKind = new("MARS4503", "Clauses do not go together");
    private static readonly DiagnosticKind IncompleteKind = new("MARS4504", "An experiment lacks a clause");
    private static readonly DiagnosticKind TooLargeKind = new("MARS4505", "An experiment has too many runs");
    private static readonly DiagnosticKind UnfitKind = new("MARS4506", "A result cannot be used in an experiment");

    public static Diagnostic NoValues(SourceSpan span, string problem, string hint) => NoValuesKind.At(span, problem, hint);

    public static Diagnostic BadFactor(SourceSpan span, string problem, string hint) => BadFactorKind.At(span, problem, hint);

    public static Diagnostic Clash(SourceSpan span, string clause, string other, string hint) =>
        ClashKind.At(span, $"{clause} does not go with {other}.", hint);

    public static Diagnostic Incomplete(SourceSpan span, string problem, string hint) => IncompleteKind.At(span, problem, hint);

    public static Diagnostic TooLarge(SourceSpan span, double points, int scenarios, long replications, int limit) =>
        TooLargeKind.At(
            span,
            $"'{span.Text}' would take up to {Count(points * scenarios * replications)} runs, and the limit is {Count(limit)}.",
            $"That is {Counted(points, "point")} × {(scenarios > 1 ? $"{scenarios} scenarios × " : "")}"
            + $"{Counted(replications, "replication")}. Use fewer values or replications, or a smaller design.");

    public static Diagnostic Unfit(SourceSpan span, string problem, string hint) => UnfitKind.At(span, problem, hint);

    private static string Counted(double count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    private static string Count(double count) => double.IsInfinity(count)
        ? "more than 1e308"
        : count.ToString(count < 1e15 ? "N0" : "0.##e0", CultureInfo.InvariantCulture);
}
