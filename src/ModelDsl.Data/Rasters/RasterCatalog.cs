using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;
using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Rasters;

/// <summary>The grids that a path stands for: a single one, or one for each date of an index, in order of date.</summary>
/// <param name="Dates">Empty without an index.</param>
internal sealed record RasterCatalog(DataFile[] Files, DateTime[] Dates, DataFile? Index = null, DataFile? SharedPrj = null)
{
    public static RasterCatalog Open(DataSource source)
    {
        var file = DataFile.Find(source.Path);
        IReadOnlyList<DataFile> entries = file.IsContainer ? file.Entries() : [];
        if (file.IsContainer)
        {
            file = source.Entry is null && FindIndex(file, entries, source) is { } found ? found : Choose(file, entries, source);
        }

        return Table.Extensions.Contains(file.Extension) && !Grid.IsGrid(file)
            ? FromIndex(TableReader.Read(file, source), entries)
            : new([file], []);
    }

    /// <summary>Whether a table gives dates and names grids that lie beside it.</summary>
    public static bool IsIndex(Table table) => table.RowCount > 0 && table.FirstOf("date", "datetime", "time", "year") is not null
        && FileColumn(table) is { } name && table.File.Beside(table.Raw(table.IndexOf(name)).TextAt(0)) is { } first
        && Grid.IsGrid(first);

    private static string? FileColumn(Table table) => table.Columns
        .Where((_, i) => table.RowCount > 0
            && Grid.Extensions.Contains(Path.GetExtension(table.Raw(i).TextAt(0)).ToLowerInvariant()))
        .FirstOrDefault() ?? table.FirstOf("file", "filename", "path", "raster", "grid");

    private static DataFile Choose(DataFile container, IReadOnlyList<DataFile> entries, DataSource source)
    {
        var grids = entries.Count(entry => Grid.Extensions.Contains(entry.Extension));
        if (source.Entry is null && grids > 1)
        {
            var names = entries.Where(entry => Grid.Extensions.Contains(entry.Extension)).Select(entry => entry.FileName)
                .ToList();
            throw container.Fault(
                $"It holds several rasters and no index: {Spelling.List(names)}. Choose one, as in `with entry: \"{names[0]}\"`, "
                + "or make them a series by adding a table with the columns date and file.");
        }

        return container.Pick(source.Entry, "raster", grids > 0 ? Grid.Extensions : [".txt"]);
    }

    // An index is known by the grids it names, so that a readme or a legend beside them is left alone.
    private static DataFile? FindIndex(DataFile container, IReadOnlyList<DataFile> entries, DataSource source)
    {
        var indexes = entries
            .Where(entry => Table.Extensions.Contains(entry.Extension) && !Grid.IsGrid(entry) && NamesGrids(entry))
            .ToList();
        return indexes.Count <= 1 ? indexes.FirstOrDefault() : throw container.Fault(
            $"It holds more than one index: {Spelling.List(indexes.Select(index => index.FileName))}. Choose one with `entry`.");

        bool NamesGrids(DataFile entry)
        {
            if (entry.Length > 50_000_000 || entry.ReadAllText(source.Encoding) is var text
                && !Grid.Extensions.Append(".txt").Any(extension => text.Contains(extension, StringComparison.OrdinalIgnoreCase)))
            {
                return false;
            }

            try
            {
                return FileColumn(TableReader.Read(entry, source)) is not null;
            }
            catch (DataException) when (entry.Extension == ".txt")
            {
                return false;
            }
        }
    }

    private static RasterCatalog FromIndex(Table index, IReadOnlyList<DataFile> entries)
    {
        if (FileColumn(index) is not { } name || index.Dates() is not { Length: > 0 } dates)
        {
            throw index.File.Fault(
                "This is neither a raster nor an index of rasters, which has rows under the columns date and file. "
                + $"Its columns are: {Spelling.List(index.Columns)}.");
        }

        var column = index.Use(index.IndexOf(name));
        var known = new Dictionary<string, DataFile>();
        var byDate = new SortedDictionary<DateTime, DataFile>();
        for (var row = 0; row < dates.Length; row++)
        {
            var path = column.TextAt(row);
            var file = known[path] = known.GetValueOrDefault(path) ?? Locate(path) ?? throw column.Fault(
                row, $"is not a file beside the index.{Spelling.Suggest(path, entries.Select(entry => entry.FileName))}");
            if (!byDate.TryAdd(dates[row], file) && byDate[dates[row]].Name != file.Name)
            {
                throw column.Fault(row, $"has the same date as {Spelling.Quote(byDate[dates[row]].FileName)}.");
            }
        }

        var prj = index.File.Sibling(".prj")
            ?? (entries.Where(entry => entry.Extension == ".prj").ToList() is [var only] ? only : null);
        return new([.. byDate.Values], [.. byDate.Keys], index.File, prj);

        DataFile? Locate(string path) => index.File.Beside(path) ?? (DataFile.Named(entries, path) is [var match] ? match : null);
    }
}
