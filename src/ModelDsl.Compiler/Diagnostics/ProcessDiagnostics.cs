namespace ModelDsl.Compiler.Diagnostics;

/// <summary>Problems with activities, processing networks, messages and timers: MARS43xx.</summary>
internal static class ProcessDiagnostics
{
    public static DiagnosticKind BadClause { get; } = new("MARS4301", "A line of an activity or node is missing or wrong");

    public static DiagnosticKind BadItem { get; } = new("MARS4302", "A node's item does not fit");

    public static DiagnosticKind BadRoutes { get; } = new("MARS4303", "Routes do not cover every item once");

    public static DiagnosticKind BadStart { get; } = new("MARS4304", "Cannot be started in this way");

    public static DiagnosticKind BadReceiver { get; } = new("MARS4305", "A receiver cannot handle a message or event");

    public static DiagnosticKind BadSender { get; } = new("MARS4306", "A message's sender is missing or not wanted");
}
