namespace ModelDsl.Compiler.Diagnostics;

/// <summary>What is declared and has no effect on the run: MARS7xxx.</summary>
internal static class UsageDiagnostics
{
    public static DiagnosticKind NeverRead { get; } = Warning("MARS7001", "State is never read");

    public static DiagnosticKind UnusedParameter { get; } = Warning("MARS7002", "A parameter is never used");

    public static DiagnosticKind NeverScheduled { get; } = Warning("MARS7003", "An event is never scheduled");

    public static DiagnosticKind UnusedLayer { get; } = Warning("MARS7004", "A layer is never used");

    public static DiagnosticKind UnreadCalls { get; } = Warning("MARS7005", "No reaction reads a collected action");

    public static DiagnosticKind UnknownCause { get; } = Warning("MARS7006", "Nothing dies of a cause that is counted");

    public static DiagnosticKind CannotBeAllowed { get; } = Warning("MARS7101", "A comment allows what cannot be silenced");

    private static DiagnosticKind Warning(string id, string title) => new(id, title, Severity.Warning, Reporter.Analyzer);
}
