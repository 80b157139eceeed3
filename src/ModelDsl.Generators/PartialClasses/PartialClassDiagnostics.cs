using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using ModelDsl.Compiler.Diagnostics;
using ModelDsl.Generators.Reporting;
using Diagnostic = Microsoft.CodeAnalysis.Diagnostic;

namespace ModelDsl.Generators.PartialClasses;

/// <summary>Faults in the C# that users add to a model: MARS8xxx.</summary>
internal static class PartialClassDiagnostics
{
    private const string DeclareInModel = "Declare a field in the model instead; it becomes a property of the class.";

    private static readonly DiagnosticKind _ownState = Warning("MARS8001", "A partial class has state of its own");
    private static readonly DiagnosticKind _foreignRandom = Warning("MARS8002", "C# draws numbers that the seed does not fix");
    private static readonly DiagnosticKind _wallClock = Warning("MARS8003", "C# reads the wall clock");
    private static readonly DiagnosticKind _racingWrite = Error("MARS8004", "C# in a simultaneous rule writes to someone else");
    private static readonly DiagnosticKind _observerEffect = Error("MARS8005", "C# in a statistic or record draws or writes");
    private static readonly DiagnosticKind _staticWrite = Warning("MARS8006", "C# changes static state");

    public static ImmutableArray<DiagnosticDescriptor> All { get; } =
        [.. new[] { _ownState, _foreignRandom, _wallClock, _racingWrite, _observerEffect, _staticWrite }.Select(Describe)];

    public static Diagnostic OwnState(ISymbol member) => At(
        _ownState,
        member.Locations[0],
        member.IsStatic
            ? $"'{member.Name}' can change, and is shared by all runs and threads, so one seed could give different results."
            : $"'{member.Name}' is state that the model does not know, so it is left out of the run's hash and its records.",
        member.IsStatic ? "Make it const or readonly, or declare a global in the model." : DeclareInModel);

    public static Diagnostic ForeignRandom(Use use) => At(
        _foreignRandom,
        use.Location,
        $"'{use.Name}' does not follow the run's seed.",
        "Use Random of the base class, as in Random.Uniform().");

    public static Diagnostic WallClock(Use use) => At(
        _wallClock,
        use.Location,
        $"'{use.Name}' reads the computer's clock, which is different in every run.",
        "Use the model's Time or Date, or pass 'now' as an argument.");

    public static Diagnostic StaticWrite(Use use) => At(
        _staticWrite,
        use.Location,
        $"This changes '{use.Name}', which is shared by all runs and threads, so one seed could give different results.",
        DeclareInModel);

    public static Diagnostic RacingWrite(Use use, ISymbol function) => At(
        _racingWrite,
        use.Location,
        $"A simultaneous rule calls '{function.Name}', which may change only its own agent, but this writes '{use.Name}' of "
            + (ModelSymbols.IsModel(use.Member.ContainingType) ? "the model." : "what may be another."),
        "Return the value and let the model pass it to an action, or mark the rule 'in turn'.");

    public static Diagnostic ObserverEffect(Use use, ISymbol function) => At(
        _observerEffect,
        use.Location,
        $"A statistic or record calls '{function.Name}', and must leave the run as it is, but this "
            + (use.Kind == UseKind.Draw ? "draws a random number." : $"writes '{use.Name}'."),
        "Do this in a rule, and keep the result in a field.");

    private static DiagnosticKind Warning(string id, string title) => new(id, title, Severity.Warning, Reporter.Analyzer);

    private static DiagnosticKind Error(string id, string title) => new(id, title, Severity.Error, Reporter.Analyzer);

    // All but the first follow calls, and so are known only once the whole compilation has been seen.
    private static DiagnosticDescriptor Describe(DiagnosticKind kind) =>
        Catalogue.Describe(kind, kind == _ownState ? [] : [WellKnownDiagnosticTags.CompilationEnd]);

    private static Diagnostic At(DiagnosticKind kind, Location location, string message, string hint) =>
        Diagnostic.Create(Describe(kind), location, Catalogue.Message(message, hint));
}
