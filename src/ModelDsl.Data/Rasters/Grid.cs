using ModelDsl.CompilerServices;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Rasters;

/// <summary>One band of a raster file.</summary>
internal sealed record Grid(DataFile File, GridGeometry Geometry, CellValues Values)
{
    public static string[] Extensions => [".asc", ".tif", ".tiff", ".gtiff", ".geotiff"];

    public int Bands { get; init; } = 1;

    public double? NoData { get; init; }

    /// <summary>A packed file stores (value - offset) / scale.</summary>
    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    public bool IsGeoreferenced { get; init; } = true;

    /// <summary>Read only on demand, since a plain grid has no use for it.</summary>
    public Func<CoordinateSystem?>? EmbeddedSystem { get; init; }

    public IEnumerable<DataFile> Companions { get; init; } = [];

    public double this[int index] => Values[index] * Scale + Offset;

    public static bool IsGrid(DataFile file) =>
        Extensions.Contains(file.Extension)
            || TextDecoding.Head(file) is var head && (GeoTiffReader.Fits(head) || AsciiGridReader.Fits(head));

    public static Grid Read(DataFile file, DataSource options)
    {
        var content = file.Buffered();
        var head = TextDecoding.Head(content);
        var grid = GeoTiffReader.Fits(head) ? GeoTiffReader.Read(content, options.Band ?? 1)
            : TextDecoding.IsText(head) && !file.Extension.Contains("tif") ? AsciiGridReader.Read(content, options)
            : throw file.Fault(
                "This is neither a GeoTIFF nor an ESRI ASCII grid. Convert it to one, for example with gdal_translate.");
        return grid.Geometry.IsSound
            ? grid with { File = file }
            : throw file.Fault("The size of its cells or the place of its corner is zero or out of range.");
    }

    public static void CheckSize(DataFile file, long columns, long rows, int bytesPerCell)
    {
        var cells = (double)columns * rows;
        if (columns < 1 || rows < 1 || cells > Array.MaxLength
            || cells * bytesPerCell > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * 0.8)
        {
            throw file.Fault(
                $"A grid of {columns} by {rows} cells cannot be held in memory. If the size is right, "
                + "crop the raster or make its cells larger.");
        }
    }

    /// <summary>
    /// As the option, the file or a .prj file says; otherwise WGS 84 if the coordinates can be degrees, or else null.
    /// </summary>
    public CoordinateSystem? FindSystem(DataSource options, DataFile? sharedPrj = null)
    {
        if (options.Crs is { } code && EpsgSystems.Find(code) is { } named)
        {
            return named;
        }

        var prj = File.Sibling(".prj") ?? sharedPrj;
        var wkt = prj?.ReadAllText().Trim() ?? "";
        try
        {
            // A .prj file of the same name may belong to a shapefile, so it counts only where the file's own keys do not serve.
            if (options.Crs is null && EmbeddedSystem?.Invoke() is { } own)
            {
                return own.Datum.IsGuessed && wkt.Length > 0 ? WithBetterDatum(own, wkt, prj!.Name) : own;
            }
        }
        catch (DataException) when (wkt.Length > 0)
        {
            return CoordinateSystem.FromWkt(wkt, prj!.Name);
        }

        return wkt.Length > 0 ? CoordinateSystem.FromWkt(wkt, prj!.Name)
            : options.Crs is { } unknown ? CoordinateSystem.FromEpsg(unknown, File.Name)
            : IsGeoreferenced && Geometry.CouldBeDegrees ? CoordinateSystem.Wgs84 : null;
    }

    /// <summary>The system of the .prj file, if it differs from the raster's own by no more than a datum can.</summary>
    private CoordinateSystem WithBetterDatum(CoordinateSystem own, string wkt, string path)
    {
        try
        {
            var beside = CoordinateSystem.FromWkt(wkt, path);
            return own.Disagreement(beside, Geometry.Bounds.Centre) < 3000 ? beside : own;
        }
        catch (DataException)
        {
            // The raster's own system serves, with its warning.
            return own;
        }
    }
}
