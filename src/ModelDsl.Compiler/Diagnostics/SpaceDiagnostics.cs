using ModelDsl.Compiler.Text;

namespace ModelDsl.Compiler.Diagnostics;

/// <summary>Problems with layers, places and queries: MARS40xx.</summary>
internal static class SpaceDiagnostics
{
    private static readonly DiagnosticKind NoPlaceKind = new("MARS4001", "Has no place");
    private static readonly DiagnosticKind NoCentreKind = new("MARS4002", "No place to start from");
    private static readonly DiagnosticKind SeveralBodiesKind = new("MARS4003", "Which body is meant");
    private static readonly DiagnosticKind MisfitKind = new("MARS4004", "Spaces do not fit");
    private static readonly DiagnosticKind BadLayerKind = new("MARS4005", "Faulty layer");
    private static readonly DiagnosticKind LayerCycleKind = new("MARS4006", "Layers depend on each other");
    private static readonly DiagnosticKind BadBodyKind = new("MARS4007", "Agent cannot be on this layer");
    private static readonly DiagnosticKind NotSourceKind = new("MARS4008", "Nothing to go through");
    private static readonly DiagnosticKind BadQueryKind = new("MARS4009", "Query has the wrong form");
    private static readonly DiagnosticKind PositionAssignedKind = new("MARS4010", "Position is assigned");
    private static readonly DiagnosticKind OffNetworkKind = new("MARS4011", "Place is not on the network");
    private static readonly DiagnosticKind MixedMembersKind = new("MARS4012", "Members have no common type");

    public static Diagnostic NoPlace(SourceSpan span, string what) => NoPlaceKind.At(
        span,
        $"This needs a place, but {what} has none.",
        "Vectors, cells, features and nodes are places, and so are agents on a grid, plane, geo or network layer.");

    public static Diagnostic NoCentre(SourceSpan span, string hint) =>
        NoCentreKind.At(span, "This starts from the own place, but the code here has none.", hint);

    public static Diagnostic SeveralBodies(SourceSpan span, string type, string first, string second) => SeveralBodiesKind.At(
        span,
        $"{type} has more than one body with a place, so it is not clear which is meant.",
        $"Name the body, as in '{first}.position' or '{second}.position', or write this inside the body.");

    public static Diagnostic Misfit(SourceSpan span, string layer, string other) => MisfitKind.At(
        span,
        $"This place is on {layer}, whose coordinates mean nothing on {other}.",
        "Places fit if both layers are on the map, or if neither is and both are measured in the same kind of unit.");

    public static Diagnostic BodiesApart(SourceSpan type, string layer, string other) => MisfitKind.At(
        type,
        $"All bodies of a new {type.Text} start at one place, but no place fits both {layer} and {other}.",
        "Put both layers on the map, or measure both in the same kind of unit.");

    public static Diagnostic BadLayer(SourceSpan span, string problem, string? hint) => BadLayerKind.At(span, problem, hint);

    public static Diagnostic LayerCycle(SourceSpan span, IReadOnlyList<string> circle) => LayerCycleKind.At(
        span,
        $"These layers each need the next one in order to start: {NameDiagnostics.Path(circle)}.",
        "Move part of their setup into a scenario's 'init'.");

    public static Diagnostic BadBody(SourceSpan span, string problem, string hint) => BadBodyKind.At(span, problem, hint);

    public static Diagnostic NotSource(SourceSpan span, string actual) => NotSourceKind.At(
        span,
        $"This is {actual}, which has no items to go through.",
        "Use a type of agent, a layer with cells or features, a collection, or a range such as '1..10'.");

    public static Diagnostic BadQuery(SourceSpan span, string name, string example) =>
        BadQueryKind.At(span, $"'{name}' cannot be used in this form.", $"Write it like '{example}'.");

    public static Diagnostic PositionAssigned(SourceSpan span) => PositionAssignedKind.At(
        span, "A position can only be assigned in 'merge' and 'restore'.", "Use 'move to', 'move by' or 'move toward'.");

    public static Diagnostic OffNetwork(SourceSpan span, string network) => OffNetworkKind.At(
        span,
        $"Agents on {network} keep to its nodes and edges, and this is not one of its nodes.",
        $"Use a node, such as 'nearest({network}.nodes of …)', with 'at', 'move to' or 'move toward'.");

    public static Diagnostic MixedMembers(SourceSpan span, string aggregation) => MixedMembersKind.At(
        span,
        $"The members of {aggregation} share no base type, so they cannot be treated as one group.",
        "Take one role at a time, as in 'restore x in role'.");
}
