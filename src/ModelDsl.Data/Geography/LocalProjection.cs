using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Geography;

/// <summary>The plane of a run. Its scale is within 0.1% of true up to 285 km east and west of the origin.</summary>
internal sealed class LocalProjection(Vec origin) : IMapProjection
{
    private readonly TransverseMercator projection = new(Ellipsoid.Wgs84, origin);

    public Vec Origin => origin;

    /// <summary>Centres on the points, the short way round if they lie on both sides of the antimeridian.</summary>
    public static LocalProjection Around(IEnumerable<Vec> degrees)
    {
        var (plain, shifted) = (Box.Empty, Box.Empty);
        foreach (var point in degrees)
        {
            var longitude = Math.IEEERemainder(point.X, 360);
            plain = plain.With(point with { X = longitude });
            shifted = shifted.With(point with { X = longitude < 0 ? longitude + 360 : longitude });
        }

        var centre = plain.IsEmpty ? default : shifted.Width < plain.Width - 1e-6 ? shifted.Centre : plain.Centre;

        // Rounded, so that the same area in another file format gives the same plane.
        return new(new(Math.Round(Math.IEEERemainder(centre.X, 360), 4), Math.Round(centre.Y, 4)));
    }

    public Vec ToMetres(Vec degrees) => projection.Forward(degrees);

    public Vec ToDegrees(Vec metres) => projection.Inverse(metres);
}
