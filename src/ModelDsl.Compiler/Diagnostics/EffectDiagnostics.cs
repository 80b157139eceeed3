namespace ModelDsl.Compiler.Diagnostics;

/// <summary>Code that does what its place does not allow: MARS5xxx.</summary>
internal static class EffectDiagnostics
{
    public static DiagnosticKind RacingWrite { get; } = new("MARS5001", "A simultaneous rule writes to someone else");

    public static DiagnosticKind RacingControl { get; } =
        new("MARS5002", "A simultaneous rule moves, ends or switches someone else");

    public static DiagnosticKind NeedsTurn { get; } = new("MARS5003", "A simultaneous rule changes a network or loads a file");

    public static DiagnosticKind NewbornUsed { get; } = new("MARS5004", "A newborn is used before it exists");

    public static DiagnosticKind ObserverEffect { get; } = new("MARS5005", "A statistic or record draws or changes something");

    public static DiagnosticKind DefaultEffect { get; } = new("MARS5006", "A default changes something");

    public static DiagnosticKind ReadTooEarly { get; } = new("MARS5007", "A default reads what has no value yet");

    public static DiagnosticKind NotFixed { get; } = new("MARS5008", "A value that is fixed for the run depends on the run");

    public static DiagnosticKind QueryEffect { get; } = new("MARS5009", "A query changes something");

    public static DiagnosticKind AppraisalEffect { get; } =
        new("MARS5010", "An aggregation's condition draws or changes something");

    public static DiagnosticKind MergeEffect { get; } = new("MARS5011", "A merge changes more than its aggregate");

    public static DiagnosticKind RestoreEffect { get; } = new("MARS5012", "A restore draws or changes more than its member");

    public static DiagnosticKind NoStep { get; } = new("MARS5013", "'dt' is used where there is no step");

    public static DiagnosticKind HiddenSpirit { get; } = new("MARS5014", "A rule uses another agent's spirit");

    public static DiagnosticKind StaleRead { get; } =
        new("MARS5015", "A simultaneous rule reads what it has just added to", Severity.Warning, Reporter.Analyzer);
}
