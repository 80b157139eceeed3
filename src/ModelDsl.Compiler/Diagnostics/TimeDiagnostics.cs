using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Diagnostics;

/// <summary>Problems with the clock and the calendar: MARS41xx.</summary>
internal static class TimeDiagnostics
{
    private static readonly DiagnosticKind BadClockKind = new("MARS4101", "Faulty time declaration");
    private static readonly DiagnosticKind NoStepKind = new("MARS4102", "No step to tick at");
    private static readonly DiagnosticKind NoTimeUnitKind = new("MARS4103", "The calendar needs a unit of time");
    private static readonly DiagnosticKind NoStartKind = new("MARS4104", "The calendar needs a start");
    private static readonly DiagnosticKind OffStepKind = new("MARS4105", "Period does not fit the step");

    private static readonly DiagnosticKind RoundedDelayKind =
        new("MARS4106", "The clock rounds a delay", Severity.Warning, Reporter.Analyzer);

    public static Diagnostic BadClock(SourceSpan span, string problem, string hint) => BadClockKind.At(span, problem, hint);

    public static Diagnostic NoStep(SourceSpan span) => NoStepKind.At(
        span,
        $"Time is continuous and nothing sets a step, so '{span.Text}' would never run.",
        "Write 'on every' with a period, or put the layer in a level that has 'every'.");

    public static Diagnostic NoTimeUnit(SourceSpan span) => NoTimeUnitKind.At(
        span,
        "This uses the calendar, but the model's time is not measured in a unit of time.",
        "Declare one: 'time discrete in day'.");

    public static Diagnostic NoStart(SourceSpan span, string? scenario) => NoStartKind.At(
        span,
        scenario is null
            ? "This uses the calendar, but no scenario says when the run starts."
            : $"This uses the calendar, but the scenario {scenario} does not say when the run starts.",
        "Add a line such as 'start \"2010-01-01\"' to the scenario.");

    public static Diagnostic RoundedDelay(SourceSpan span, string length, string rounded, bool isContinuous) =>
        RoundedDelayKind.At(
            span,
            $"The clock rounds this delay of {length} to {rounded}.",
            isContinuous ? "Give time a finer 'granularity'." : "Choose a finer unit of time, or write 'time continuous'.");

    public static Diagnostic OffStep(SourceSpan span, string step, string owner) => OffStepKind.At(
        span,
        $"This period is not a whole number of {owner} steps of {step}.",
        span.Text.EndsWith("year", StringComparison.Ordinal)
            ? "A year is 365.25 days. Write '365 day', or follow the calendar with 'on yearly \"01-01\"'."
            : "Change the period, or make the step finer.");
}
