using ModelDsl.Cluster.Files;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;
using ModelDsl.Data.Rasters;
using ModelDsl.Data.Tables;

namespace ModelDsl.Cli.Cluster;

/// <summary>Finds all files that reading one data path can involve.</summary>
internal static class DataParts
{
    private const long LargestIndex = 50_000_000;

    private static readonly string[] SideFiles = [".shp", ".shx", ".dbf", ".prj", ".cpg", ".tfw", ".wld"];

    // These follow the file's own extension.
    private static readonly string[] Suffixes = ["w", ".aux.xml", ".msk"];

    /// <summary>Lets workers fetch what lies behind a path as the model writes it, and gives its place on this disk.</summary>
    public static string Offer(FileOffer files, string path, string place)
    {
        files.Add(path, () => Of(place));
        return place;
    }

    public static (string Found, IEnumerable<string> Files) Of(string path)
    {
        var found = DataFile.Find(path);
        IReadOnlyList<DataFile> files = Directory.Exists(found.DiskPath) ? found.Entries() : [found];
        var parts = files.Concat(files.SelectMany(IndexedGrids)).SelectMany(WithSideFiles);
        return (found.DiskPath, parts.Select(file => file.DiskPath));
    }

    private static IEnumerable<DataFile> WithSideFiles(DataFile file) =>
        SideFiles.Concat(Suffixes.Select(suffix => file.Extension + suffix))
            .Select(file.Sibling).OfType<DataFile>().Prepend(file);

    private static List<DataFile> IndexedGrids(DataFile file)
    {
        if (IndexIn(file) is not { } index)
        {
            return [];
        }

        return
        [
            .. from column in Enumerable.Range(0, index.Columns.Count)
               from row in Enumerable.Range(0, index.RowCount)
               let name = index.Raw(column).TextAt(row)
               let grid = file.Beside(name)
               where grid is not null && Grid.IsGrid(grid)
               select !Path.IsPathRooted(name) ? grid : throw file.Fault(
                   $"Workers on other machines cannot follow the path \"{name}\". Write it relative to this index."),
        ];
    }

    private static Table? IndexIn(DataFile file)
    {
        try
        {
            return Table.Extensions.Contains(file.Extension) && file.Length <= LargestIndex && !Grid.IsGrid(file)
                && TableReader.Read(file, new DataSource(file.DiskPath)) is var table
                && RasterCatalog.IsIndex(table) ? table : null;
        }
        catch (DataException)
        {
            // The run reads it with the model's own options, and reports what is wrong with it.
            return null;
        }
    }
}
