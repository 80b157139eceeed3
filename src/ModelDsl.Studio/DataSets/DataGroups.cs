using ModelDsl.Studio.Http;

namespace ModelDsl.Studio.DataSets;

internal sealed record NewDataSet(IReadOnlyList<NamedContent> Files, DataDetails Details);

/// <summary>Tells which files belong together, such as the parts of a shapefile.</summary>
internal static class DataGroups
{
    private static readonly string[] OfShapes = [".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qix", ".sbn", ".sbx"];

    private static readonly string[] WorldFiles = [".tfw", ".tifw", ".tiffw", ".wld"];

    /// <summary>These follow their file's whole name, as in <c>height.tif.msk</c>.</summary>
    private static readonly string[] Suffixes = [".aux.xml", ".msk"];

    public static IEnumerable<NewDataSet> Of(IEnumerable<NamedContent> files, DataDetails details)
    {
        foreach (var namesakes in files.GroupBy(file => Stem(file.Path), StringComparer.OrdinalIgnoreCase))
        {
            var mains = namesakes.Where(file => !IsCompanion(file.Path)).ToList();
            var companions = namesakes.Where(file => IsCompanion(file.Path)).ToLookup(file => MainOf(file.Path, mains));
            foreach (var main in mains)
            {
                yield return new([main, .. companions[main]], details);
            }

            if (mains.Count == 0)
            {
                yield return new([.. namesakes], details);
            }
        }
    }

    /// <summary>Whether reading the one file may read the other.</summary>
    public static bool Accompanies(string path, string main) =>
        IsCompanion(path) && Stem(path).Equals(Stem(main), StringComparison.OrdinalIgnoreCase);

    private static NamedContent? MainOf(string companion, List<NamedContent> namesakes)
    {
        string[] endings = EndingOf(companion, Suffixes) is { } suffix ? [Path.GetExtension(companion[..^suffix.Length])]
            : EndingOf(companion, WorldFiles) is not null ? [".tif", ".tiff"]
            : [".shp"];
        return namesakes.Find(file => EndingOf(file.Path, endings) is not null) ?? namesakes.FirstOrDefault();
    }

    private static bool IsCompanion(string path) => EndingOf(path, [.. OfShapes, .. WorldFiles, .. Suffixes]) is not null;

    private static string Stem(string path) => Path.ChangeExtension(path[..^(EndingOf(path, Suffixes)?.Length ?? 0)], null);

    private static string? EndingOf(string path, string[] endings) =>
        Array.Find(endings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}
