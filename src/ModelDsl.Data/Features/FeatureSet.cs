using System.Runtime.CompilerServices;
using ModelDsl.Data.Features;
using ModelDsl.Data.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.RelateNG;

namespace ModelDsl.CompilerServices;

/// <summary>
/// The features of a layer, numbered from 0, in the metres of the run. Distances are to the true geometry, and 0 inside
/// a polygon. Safe to use from several threads, and free of allocation except where a member says so.
/// </summary>
public sealed class FeatureSet
{
    private readonly Shape[] shapes;
    private readonly ShapeIndex index;

    internal FeatureSet(IEnumerable<Geometry> geometries, IReadOnlyList<DataColumn> columns)
    {
        shapes = [.. geometries.Select(geometry => new Shape(geometry))];
        index = new(shapes);
        Columns = columns;
    }

    public int Count => shapes.Length;

    /// <summary>One for each request, in their order.</summary>
    public IReadOnlyList<DataColumn> Columns { get; }

    /// <summary>A point on the feature: inside a polygon, halfway along a line.</summary>
    public Vec Position(int feature) => shapes[feature].Position;

    public Vec Min(int feature) => shapes[feature].Bounds.Min;

    public Vec Max(int feature) => shapes[feature].Bounds.Max;

    /// <summary>Of the lines, or round the polygons.</summary>
    public double Length(int feature) => shapes[feature].Length;

    public double Area(int feature) => shapes[feature].Area;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec ClosestPoint(int feature, Vec point) => shapes[feature].ClosestPoint(point);

    public double Distance(int feature, Vec point) => (ClosestPoint(feature, point) - point).Length;

    /// <summary>An outline belongs to its polygon.</summary>
    public bool Contains(int feature, Vec point) =>
        shapes[feature].Bounds.Contains(point) && (shapes[feature].Encloses(point) || Distance(feature, point) == 0);

    /// <summary>The nearest feature other than <paramref name="except"/>, the first of equals, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Nearest(Vec point, double maxDistance = double.PositiveInfinity, int except = -1) =>
        index.Nearest(point, maxDistance, except);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AnyWithin(Vec point, double radius) => index.Nearest(point, radius, -1) >= 0;

    /// <summary>
    /// Puts the features at most this far away into the array, ascending, and counts them. It grows if it must.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Within(Vec point, double radius, ref int[] rows) => index.Within(point, radius, ref rows);

    public double Distance(int feature, FeatureSet others, int other) =>
        shapes[feature].Distance(others.shapes[other], double.PositiveInfinity);

    public bool Intersects(int feature, FeatureSet others, int other) =>
        shapes[feature].Bounds.Intersects(others.shapes[other].Bounds) && shapes[feature].Distance(others.shapes[other], 0) == 0;

    /// <summary>
    /// Whether no part of the other lies outside. Allocates if the other is more than a point and within the bounds.
    /// </summary>
    public bool Contains(int feature, FeatureSet others, int other)
    {
        var (outer, inner) = (shapes[feature], others.shapes[other]);
        return inner.Bounds.Min == inner.Bounds.Max
            ? Contains(feature, inner.Position)
            : outer.Bounds.With(inner.Bounds) == outer.Bounds
                && RelateNG.Relate(outer.Geometry, inner.Geometry, RelatePredicate.Covers());
    }

    /// <summary>
    /// One try at a uniformly random point of the feature, from two uniform numbers in [0, 1). The caller draws again until
    /// one succeeds; on lines and points the first does.
    /// </summary>
    public bool TryRandomPoint(int feature, double u, double v, out Vec point)
    {
        var shape = shapes[feature];
        point = shape.Area > 0 ? shape.Bounds.Min + new Vec(u * shape.Bounds.Width, v * shape.Bounds.Height) : shape.Along(u);
        return shape.Area == 0 || shape.Encloses(point);
    }

    public Vec RandomPoint(int feature, ref Rng rng, int site)
    {
        for (var attempt = 0; attempt < 10_000_000; attempt++)
        {
            if (TryRandomPoint(feature, rng.Real(), rng.Real(), out var point))
            {
                return point;
            }
        }

        throw new RuleException(site, "found no point inside this feature: its area is next to nothing");
    }

    /// <summary>The raster's cells under the feature. Allocates the first time for each grid.</summary>
    public ZonalStatistics Summarize(int feature, RasterLayer raster) => raster.Over(Geometry(feature));

    /// <summary>The vertices of each line of the feature, in new arrays.</summary>
    public Vec[][] Lines(int feature) => [.. Geometry(feature).Parts().OfType<LineString>().Select(line => line.Vertices())];

    internal Geometry Geometry(int feature) => shapes[feature].Geometry;
}
