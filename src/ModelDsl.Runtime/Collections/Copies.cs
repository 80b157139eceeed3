namespace ModelDsl.CompilerServices;

public static class Copies
{
    /// <summary>A copy of a collection, which may be none.</summary>
    public static T? Of<T>(T? collection)
        where T : class, IModelCollection<T> => collection?.Copy();

    public static ModelList<long> Joined(ReadOnlySpan<ModelList<long>> lists)
    {
        var all = new ModelList<long>();
        foreach (var list in lists)
        {
            for (var i = 0; i < list.Count; i++)
            {
                all.Add(list[i], site: 0);
            }
        }

        return all;
    }
}
