using static System.FormattableString;

namespace ModelDsl.CompilerServices;

/// <summary>The errors of a run that has outgrown the memory.</summary>
internal static class Room
{
    /// <param name="purpose">What the memory was wanted for, as in "1,000 of Sheep".</param>
    public static RuleException LackingFor(int site, FormattableString purpose) => new(site, Lacking(Invariant(purpose)));

    public static string Lacking(string purpose) =>
        Invariant($"the {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e6:N0} MB of memory are not enough for {purpose}");
}
