using System.Reflection;
using Microsoft.CodeAnalysis;
using ModelDsl.Compiler.Diagnostics;

namespace ModelDsl.Generators.Reporting;

/// <summary>Our kinds of diagnostic as Roslyn knows them.</summary>
internal static class Catalogue
{
    private const string HelpPage = "docs/diagnostics.md";

    /// <summary>The kinds that an assembly's <c>…Diagnostics</c> classes hold, so that no second list can fall behind.</summary>
    public static IEnumerable<DiagnosticKind> KindsIn(Assembly assembly) => assembly.GetTypes()
        .Where(type => type.Name.EndsWith("Diagnostics", StringComparison.Ordinal))
        .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
        .Select(field => field.GetValue(null))
        .OfType<DiagnosticKind>()
        .OrderBy(kind => kind.Id, StringComparer.Ordinal);

    public static DiagnosticDescriptor Describe(DiagnosticKind kind) => Describe(kind, []);

    public static DiagnosticDescriptor Describe(DiagnosticKind kind, string[] tags) => new(
        kind.Id,
        kind.Title,
        "{0}",
        "ModelDsl",
        kind.Severity == Severity.Error ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        helpLinkUri: $"{HelpPage}#{kind.Id.ToLowerInvariant()}",
        customTags: tags);

    /// <summary>A build prints one line for each diagnostic, so the hint goes on it.</summary>
    public static string Message(string message, string? hint) => hint is null ? message : $"{message} Hint: {hint}";
}
