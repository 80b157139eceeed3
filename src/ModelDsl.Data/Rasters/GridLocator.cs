using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Rasters;

/// <summary>
/// Converts between the metres of a run and the pixels of a grid. Off the map, metres are the file's coordinates.
/// </summary>
internal sealed class GridLocator
{
    private readonly IMapProjection? projection;
    private readonly PixelLattice? lattice;
    private readonly double middle;

    public GridLocator(GridGeometry geometry, CoordinateSystem? system = null, IMapProjection? projection = null)
    {
        (Geometry, System, this.projection, middle) = (geometry, system, projection, geometry.Bounds.Centre.X);
        if (projection is not null)
        {
            var outline = Box.Of(new Box(0, 0, geometry.Columns, geometry.Rows).Outline(8).Select(ToMetres));
            lattice = new PixelLattice(outline, ToPixel);
        }
    }

    public GridGeometry Geometry { get; }

    public CoordinateSystem? System { get; }

    public bool IsOnMap => projection is not null;

    /// <summary>The columns that make a turn round the Earth, if the grid reaches far enough to meet itself.</summary>
    public double? Turn => IsOnMap && System!.IsGeographic && Geometry.Bounds.Width > 180 && Geometry.ColumnStep.Y == 0
        ? 360 / Math.Abs(Geometry.ColumnStep.X)
        : null;

    /// <summary>The index of the value at a point, or -1 outside the grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexAt(Vec metres) =>
        Geometry.IndexAt(lattice is not null && lattice.TryEstimate(metres, out var pixel) ? pixel : ToPixel(metres));

    public Vec ToPixel(Vec metres)
    {
        if (projection is null)
        {
            return Geometry.ToPixel(metres);
        }

        // A grid may count its longitudes from 0 to 360, or cross the antimeridian.
        var point = System!.FromDegrees(projection.ToDegrees(metres));
        var turns = System.IsGeographic ? Math.Round((point.X - middle) / 360) : 0;
        return Geometry.ToPixel(point with { X = point.X - 360 * turns });
    }

    public Vec ToMetres(Vec pixel) => projection?.ToMetres(System!.ToDegrees(Geometry.ToFile(pixel))) ?? Geometry.ToFile(pixel);

    /// <summary>Columns and rows, counted from the south-west and inclusive, that hold every centre within a circle.</summary>
    public (int West, int South, int East, int North) Window(Vec metres, double radius)
    {
        // The square round the circle leaves room enough for the bending of its sides, except on a continental scale.
        var box = Box.Empty;
        for (var i = 0; i < 9; i++)
        {
            box = box.With(ToPixel(metres + new Vec(i % 3 - 1, i / 3 - 1) * (radius * 1.05)));
        }

        var (columns, rows) = (Geometry.Columns, Geometry.Rows);
        if (!double.IsFinite(box.Width + box.Height) || (IsOnMap && radius > 300e3))
        {
            return (0, 0, columns - 1, rows - 1);
        }

        var (west, east) = Geometry.ColumnStep.X < 0 ? (columns - box.MaxX, columns - box.MinX) : (box.MinX, box.MaxX);
        var (south, north) = Geometry.RowStep.Y < 0 ? (rows - box.MaxY, rows - box.MinY) : (box.MinY, box.MaxY);
        return (
            (int)Math.Clamp(west, 0, columns), (int)Math.Clamp(south, 0, rows),
            (int)Math.Clamp(east, -1, columns - 1), (int)Math.Clamp(north, -1, rows - 1));
    }
}
