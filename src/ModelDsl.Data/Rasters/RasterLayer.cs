using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Rasters;
using ModelDsl.Data.Series;
using NetTopologySuite.Geometries;

namespace ModelDsl.CompilerServices;

/// <summary>
/// A raster, or a dated series of which only the present grid is in memory. Values are in SI, and NaN means no data.
/// Cells are those of the first grid, counted row by row from the south-west. Between calls of <see cref="Advance"/>
/// it may be read from several threads.
/// </summary>
public sealed class RasterLayer
{
    private readonly DataSource source;
    private readonly RasterCatalog catalog;
    private readonly double numerator;
    private readonly double denominator;
    private readonly Lazy<CoordinateSystem?> system;
    private readonly Dictionary<string, DataFile> filesRead = [];

    // A geometry's cells last as long as the grids lie alike, and its summary as long as the grid.
    private readonly ConcurrentDictionary<Geometry, Zone> zones = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<Geometry, ZonalStatistics> summaries = new(ReferenceEqualityComparer.Instance);
    private IMapProjection? projection;
    private GridLocator cells;
    private GridLocator locator;
    private bool hasBegun = true;

    private RasterLayer(DataSource source, double numerator, double denominator)
    {
        (this.source, this.numerator, this.denominator) = (source, numerator, denominator);
        catalog = RasterCatalog.Open(source);
        Period = catalog.Index is null ? null : Period.Of(catalog.Dates);
        Grid = Load(catalog.Files[0]);
        cells = locator = new GridLocator(Grid.Geometry);
        var header = Grid with { Values = new CellValues<byte>([]) };
        system = new(() => header.FindSystem(source, catalog.SharedPrj));
    }

    public int Columns => cells.Geometry.Columns;

    public int Rows => cells.Geometry.Rows;

    /// <summary>The present grid, as in its file.</summary>
    internal Grid Grid { get; private set; }

    internal bool IsPlaced => projection is not null;

    /// <summary>False before the date of the first grid.</summary>
    internal bool HasBegun => hasBegun;

    internal RasterCatalog Catalog => catalog;

    /// <summary>Null without an index of dates.</summary>
    internal Period? Period { get; }

    /// <summary>Null if the raster names none and its coordinates cannot be degrees.</summary>
    internal CoordinateSystem? System => system.Value;

    /// <summary>In the file's coordinates.</summary>
    internal Box Bounds => cells.Geometry.Bounds;

    /// <summary>The width and height of the middle cell, in metres once the raster is placed.</summary>
    internal Vec CellSize
    {
        get
        {
            var middle = new Vec(Columns / 2.0, Rows / 2.0);
            return new(Across(new(0.5, 0)), Across(new(0, 0.5)));

            double Across(Vec half) => (cells.ToMetres(middle + half) - cells.ToMetres(middle - half)).Length;
        }
    }

    /// <summary>The paths on the disk of all that the layer reads, now or later.</summary>
    internal IReadOnlyList<string> Files =>
    [
        .. catalog.Files.Concat(filesRead.Values).Concat([catalog.Index, catalog.SharedPrj])
            .OfType<DataFile>().Select(file => file.DiskPath).Distinct(),
    ];

    /// <summary>Each grid holds from its date until the next; before the first there is no data.</summary>
    public void Advance(DateTime now)
    {
        if (Period is null)
        {
            return;
        }

        var position = PositionOf(now);
        hasBegun = position >= 0;
        if (hasBegun && catalog.Files[position] != Grid.File)
        {
            Grid = Load(catalog.Files[position]);
            Use(LocatorFor(Grid, cells));
        }
    }

    /// <summary>Moves on to the run's date, if it has one.</summary>
    public void Follow(Clock clock)
    {
        if (clock.DateAt(clock.Granules) is { } date)
        {
            Advance(date);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(Vec metres) => ValueOf(locator.IndexAt(metres));

    /// <summary>Over the cells whose centre is in a polygon, that a line crosses, or that hold a point.</summary>
    public ZonalStatistics Over(Geometry metres) =>
        hasBegun ? summaries.GetOrAdd(metres, static (shape, layer) => layer.Summarize(shape), this) : ZonalStatistics.None;

    /// <summary>-1 outside the raster.</summary>
    public int CellAt(long column, long row) =>
        (ulong)column < (ulong)Columns && (ulong)row < (ulong)Rows ? (int)(row * Columns + column) : -1;

    public double Value(int cell) => locator == cells ? ValueOf(cells.Geometry.Flip(cell)) : At(CentreOf(cell));

    /// <summary>-1 outside the raster.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CellAt(Vec metres) => cells.IndexAt(metres) is >= 0 and var index ? cells.Geometry.Flip(index) : -1;

    public Vec CentreOf(int cell) => cells.ToMetres(cells.Geometry.CentreOf(cells.Geometry.Flip(cell)));

    /// <summary>Puts the cells whose centre is within the radius into the array, ascending, growing it if need be.</summary>
    /// <returns>Their number.</returns>
    public int CellsWithin(Vec metres, double radius, ref int[] found)
    {
        var (west, south, east, north) = cells.Window(metres, radius);
        var count = 0;
        for (var row = south; row <= north; row++)
        {
            for (var cell = row * Columns + west; cell <= row * Columns + east; cell++)
            {
                if ((CentreOf(cell) - metres).Length <= radius)
                {
                    if (count == found.Length)
                    {
                        Array.Resize(ref found, Math.Max(16, 2 * count));
                    }

                    found[count++] = cell;
                }
            }
        }

        return count;
    }

    /// <summary>Until it is placed, the layer takes positions in the file's own coordinates.</summary>
    /// <param name="numerator">A value in the file, times this and divided by the denominator, is in SI.</param>
    internal static RasterLayer Open(DataSource source, double numerator = 1, double denominator = 1) =>
        new(source, numerator, denominator);

    /// <summary>Points round the edge in WGS 84 degrees; an error if the raster cannot be put on a map.</summary>
    internal IEnumerable<Vec> OutlineInDegrees() => Bounds.Outline().Select(Mappable(Grid, System).ToDegrees);

    /// <summary>Brings the raster to the plane of the run.</summary>
    internal void Place(IMapProjection plane)
    {
        projection = plane;
        cells = new GridLocator(cells.Geometry, Mappable(Grid, System), plane);
        Use(LocatorFor(Grid, cells));
    }

    /// <summary>Reads each grid that a run will need and drops it again, so that a bad one is found before the run.</summary>
    internal void Verify(DateTime from, DateTime to)
    {
        var needed = Period is null ? [] : catalog.Files.Take(Math.Max(0, PositionOf(from))..(PositionOf(to) + 1));
        foreach (var file in needed.Distinct().Where(file => file != Grid.File))
        {
            LocatorFor(Load(file), cells);
        }
    }

    private static CoordinateSystem Mappable(Grid grid, CoordinateSystem? system)
    {
        var box = grid.Geometry.Bounds;
        var extent = FormattableString.Invariant($"({box.MinX:0.###}, {box.MinY:0.###}) to ({box.MaxX:0.###}, {box.MaxY:0.###})");
        if (!grid.IsGeoreferenced)
        {
            throw grid.File.Fault("The image does not say where it lies. Save it as a GeoTIFF, or add a world file.");
        }

        if (system is { IsNarrow: true } && box.Outline(8).Any(point => double.IsNaN(system.ToDegrees(point).X)))
        {
            throw grid.File.Fault(
                $"Its coordinates, {extent}, reach too far from the central meridian of {system} to be placed. "
                + $"Crop the raster, or {CoordinateSystem.ConvertWithGdal}.");
        }

        return system is not null && (!system.IsGeographic || grid.Geometry.CouldBeDegrees) ? system : throw grid.File.Fault(
            $"Its coordinates, {extent}, cannot be degrees, and it names no projection. "
            + "Name the EPSG code, as in `with crs: 32736`.");
    }

    private void Use(GridLocator next)
    {
        summaries.Clear();
        if (next != locator)
        {
            zones.Clear();
        }

        locator = next;
    }

    private ZonalStatistics Summarize(Geometry metres) =>
        zones.GetOrAdd(metres, static (shape, grid) => new Zone(grid, shape), locator).Summarize(ValueOf);

    private int PositionOf(DateTime date) =>
        Array.BinarySearch(catalog.Dates, date) is var found && found >= 0 ? found : ~found - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ValueOf(int index) => index >= 0 && hasBegun ? Grid[index] * numerator / denominator : double.NaN;

    private Grid Load(DataFile file)
    {
        var grid = Grid.Read(file, source);
        foreach (var companion in grid.Companions.Append(file.Sibling(".prj")).OfType<DataFile>())
        {
            filesRead[companion.Name] = companion;
        }

        return grid;
    }

    private GridLocator LocatorFor(Grid grid, GridLocator usual)
    {
        var own = projection is null ? null : Mappable(grid, grid.FindSystem(source, catalog.SharedPrj) ?? System);
        var fits = grid.Geometry == usual.Geometry
            && own?.ToDegrees(grid.Geometry.Corner) == usual.System?.ToDegrees(grid.Geometry.Corner);
        return fits ? usual : new GridLocator(grid.Geometry, own, projection);
    }
}
