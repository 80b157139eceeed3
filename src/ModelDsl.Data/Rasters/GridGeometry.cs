using System.Runtime.CompilerServices;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Rasters;

/// <summary>
/// Where the cells of a grid lie in its file's coordinates. A pixel position counts columns and rows from the corner
/// of the file's first cell, which is at <paramref name="Corner"/>.
/// </summary>
internal sealed record GridGeometry(int Columns, int Rows, Vec Corner, Vec ColumnStep, Vec RowStep)
{
    public int Count => Columns * Rows;

    public Box Bounds => Box.Of([ToFile(default), ToFile(new(Columns, 0)), ToFile(new(0, Rows)), ToFile(new(Columns, Rows))]);

    public bool IsSound => double.IsNormal(Determinant) && double.IsFinite(Bounds.Width + Bounds.Height)
        && double.IsFinite(ColumnStep.Length + RowStep.Length);

    // Global grids often reach half a cell beyond the poles.
    public bool CouldBeDegrees => Bounds is var box && Math.Min(Math.Max(ColumnStep.Length, RowStep.Length), 5) is var slack
        && box.MinX >= -180 - slack && box.MaxX <= 360 + slack && box.MinY >= -90 - slack && box.MaxY <= 90 + slack;

    private double Determinant => ColumnStep.X * RowStep.Y - ColumnStep.Y * RowStep.X;

    public Vec ToFile(Vec pixel) => Corner + ColumnStep * pixel.X + RowStep * pixel.Y;

    public Vec ToPixel(Vec point)
    {
        var (x, y) = point - Corner;
        return ColumnStep.Y == 0 && RowStep.X == 0
            ? new(x / ColumnStep.X, y / RowStep.Y)
            : new Vec(x * RowStep.Y - y * RowStep.X, y * ColumnStep.X - x * ColumnStep.Y) / Determinant;
    }

    /// <summary>The index of the value at a pixel position, or -1 outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexAt(Vec pixel) =>
        pixel.X >= 0 && pixel.X < Columns && pixel.Y >= 0 && pixel.Y < Rows ? (int)pixel.Y * Columns + (int)pixel.X : -1;

    public Vec CentreOf(int index) => new(index % Columns + 0.5, index / Columns + 0.5);

    /// <summary>Turns an index in the file's order into a cell counted row by row from the south-west, and back.</summary>
    public int Flip(int index)
    {
        var (row, column) = Math.DivRem(index, Columns);
        return (RowStep.Y < 0 ? Rows - 1 - row : row) * Columns + (ColumnStep.X < 0 ? Columns - 1 - column : column);
    }
}
