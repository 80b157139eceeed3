using Microsoft.CodeAnalysis;

namespace ModelDsl.Generators.PartialClasses;

/// <summary>The members of libraries that matter to reproducibility.</summary>
internal static class KnownMembers
{
    private static readonly string[] _mutatingVerbs =
    [
        "Add", "TryAdd", "GetOrAdd", "Append", "Insert", "Remove", "TryRemove", "Clear", "Enqueue", "Dequeue", "TryDequeue",
        "Push", "Pop", "TryPop", "Sort", "Reverse", "TryUpdate", "UnionWith", "ExceptWith", "IntersectWith",
    ];

    public static UseKind? KindOf(ISymbol member) => (member.ContainingType?.ToDisplayString(), member.Name) switch
    {
        ("System.Random" or "System.Security.Cryptography.RandomNumberGenerator", _) => UseKind.ForeignRandom,
        ("System.Security.Cryptography.RNGCryptoServiceProvider", _) => UseKind.ForeignRandom,
        ("System.Guid", "NewGuid" or "CreateVersion7") or ("System.IO.Path", "GetRandomFileName") => UseKind.ForeignRandom,
        ("System.DateTime" or "System.DateTimeOffset", "Now" or "UtcNow" or "Today") => UseKind.WallClock,
        ("System.Diagnostics.Stopwatch" or "System.TimeProvider", _) => UseKind.WallClock,
        ("System.Environment", "TickCount" or "TickCount64") => UseKind.WallClock,
        ("ModelDsl.RandomSource", _) => UseKind.Draw,
        _ => null,
    };

    /// <summary>Whether a method changes the collection or text builder that it is called on.</summary>
    public static bool Mutates(IMethodSymbol method) =>
        method.ContainingNamespace.ToDisplayString()
            is "System.Collections" or "System.Collections.Generic" or "System.Collections.Concurrent" or "System.Text"
        && _mutatingVerbs.Any(verb => method.Name.StartsWith(verb, StringComparison.Ordinal));
}
