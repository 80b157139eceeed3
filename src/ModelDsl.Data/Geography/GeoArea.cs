using System.Runtime.CompilerServices;
using ModelDsl.CompilerServices;
using NetTopologySuite.Geometries;

namespace ModelDsl.Data.Geography;

internal sealed class GeoArea : IArea
{
    private const int CellsPerSide = 512;
    private readonly PolygonGrid grid;

    /// <param name="surface">Valid polygons in metres, of positive size.</param>
    public GeoArea(Geometry surface, IMapProjection projection)
    {
        (Surface, Projection, Size, Bounds) = (surface, projection, surface.Area, Box.Of(surface.EnvelopeInternal));
        grid = new([.. surface.Segments()], CellsPerSide);
    }

    public Geometry Surface { get; }

    public Box Bounds { get; }

    public IMapProjection Projection { get; }

    public Vec Min => Bounds.Min;

    public Vec Max => Bounds.Max;

    public double Size { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Contains(Vec point) => grid.Contains(point);
}
