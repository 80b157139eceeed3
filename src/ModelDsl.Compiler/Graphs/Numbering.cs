namespace ModelDsl.Compiler.Graphs;

internal static class Numbering
{
    /// <summary>Each item's index, which is its node in a <see cref="Digraph"/>.</summary>
    public static Dictionary<T, int> Of<T>(IEnumerable<T> items)
        where T : notnull =>
        items.Select((item, index) => (item, index)).ToDictionary(pair => pair.item, pair => pair.index);
}
