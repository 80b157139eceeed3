namespace ModelDsl.Compiler.Diagnostics;

/// <summary>The rules on levels, bodies and aggregations: MARS6xxx.</summary>
internal static class LevelDiagnostics
{
    public static DiagnosticKind InclusionCycle { get; } = Rule("MARS6001", "A level lies within itself");

    public static DiagnosticKind NestedAndComplementary { get; } =
        Rule("MARS6002", "Two levels are both nested and complementary");

    public static DiagnosticKind CycleThroughComplements { get; } = Rule("MARS6003", "A cycle runs through complementary levels");

    public static DiagnosticKind MissingAggregation { get; } = Rule("MARS6004", "An inclusion names no aggregation");

    public static DiagnosticKind MisfitAggregation { get; } = Rule("MARS6005", "An aggregation does not fit its levels");

    public static DiagnosticKind UnplacedAggregation { get; } = Rule("MARS6006", "No inclusion names an aggregation");

    public static DiagnosticKind LabelledComplement { get; } = Rule("MARS6007", "A complementarity names an aggregation");

    public static DiagnosticKind BodiesNotComplementary { get; } =
        Rule("MARS6008", "An agent's bodies are not in complementary levels");

    public static DiagnosticKind BodiesInOneLevel { get; } = Rule("MARS6009", "An agent has two bodies in one level");

    public static DiagnosticKind NotPerceived { get; } = Rule("MARS6010", "A rule reads a level that its own does not perceive");

    public static DiagnosticKind NotInfluenced { get; } =
        Rule("MARS6011", "A rule affects a level that its own does not influence");

    public static DiagnosticKind ImpossibleCardinality { get; } = Rule("MARS6012", "A cardinality is impossible");

    public static DiagnosticKind OrderCycle { get; } = Rule("MARS6013", "Aggregations wait for each other");

    public static DiagnosticKind IncompleteRestore { get; } = Rule("MARS6014", "A restore leaves state undefined");

    public static DiagnosticKind FreedMemberRead { get; } =
        Rule("MARS6015", "An aggregate reads members that it did not remember");

    public static DiagnosticKind IncompleteMerge { get; } = Rule("MARS6016", "A merge leaves state undefined");

    public static DiagnosticKind StateLostInMerge { get; } =
        new("MARS6017", "A member's field restarts after a split", Severity.Warning, Reporter.Analyzer);

    public static DiagnosticKind MeaninglessPosition { get; } =
        new("MARS6018", "An aggregate starts at a meaningless position", Severity.Warning, Reporter.Analyzer);

    private static DiagnosticKind Rule(string id, string title) => new(id, title, Severity.Error, Reporter.Analyzer);
}
