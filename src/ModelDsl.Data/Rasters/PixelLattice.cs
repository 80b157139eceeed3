using System.Runtime.CompilerServices;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Rasters;

/// <summary>
/// Saves the cost of two map projections for most points. It interpolates between exact pixel positions, and declines
/// where its error could change the cell, so the cell is always the one that the projections would give.
/// </summary>
internal sealed class PixelLattice
{
    private const int Tiles = 96;
    private const double Reach = 1500e3;

    private readonly Vec corner;
    private readonly Vec tilesPerMetre;
    private readonly Vec[] nodes = new Vec[(Tiles + 1) * (Tiles + 1)];
    private readonly double[] errors = new double[Tiles * Tiles];

    /// <param name="outline">The grid in metres. One that spans much of the globe is covered near the origin only.</param>
    public PixelLattice(Box outline, Func<Vec, Vec> exact)
    {
        var window = new Box(-Reach, -Reach, Reach, Reach);
        var box = window.Contains(outline.Min) && window.Contains(outline.Max) ? outline : window;
        var size = (box.Max - box.Min) * 1.25 + new Vec(1, 1);
        corner = box.Centre - size / 2;
        tilesPerMetre = new(Tiles / size.X, Tiles / size.Y);
        for (var i = 0; i < nodes.Length; i++)
        {
            nodes[i] = Exact(i % (Tiles + 1), i / (Tiles + 1));
        }

        for (var i = 0; i < errors.Length; i++)
        {
            // The error of bilinear interpolation is at most the sum of those at the middles of two adjacent edges.
            var (y, x) = Math.DivRem(i, Tiles);
            errors[i] = 2 * (Error(x, y, 0.5, 0) + Error(x, y, 0, 0.5) + Error(x, y, 0.5, 0.5)) + 1e-6;
        }

        Vec Exact(double x, double y) => exact(corner + new Vec(x / tilesPerMetre.X, y / tilesPerMetre.Y));

        double Error(int x, int y, double u, double v) => (Exact(x + u, y + v) - Blend(x, y, u, v)).Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryEstimate(Vec metres, out Vec pixel)
    {
        var (u, v) = ((metres.X - corner.X) * tilesPerMetre.X, (metres.Y - corner.Y) * tilesPerMetre.Y);
        if (!(u >= 0 && u < Tiles && v >= 0 && v < Tiles))
        {
            pixel = default;
            return false;
        }

        var (x, y) = ((int)u, (int)v);
        pixel = Blend(x, y, u - x, v - y);
        var error = errors[y * Tiles + x];
        return Math.Abs(pixel.X - Math.Round(pixel.X)) > error && Math.Abs(pixel.Y - Math.Round(pixel.Y)) > error;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec Blend(int x, int y, double u, double v)
    {
        var at = y * (Tiles + 1) + x;
        return (nodes[at] * (1 - u) + nodes[at + 1] * u) * (1 - v)
            + (nodes[at + Tiles + 1] * (1 - u) + nodes[at + Tiles + 2] * u) * v;
    }
}
