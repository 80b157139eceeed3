namespace ModelDsl.Data.Geography;

/// <summary>
/// Krüger's series to the fourth order (Karney 2011), good to a millimetre 3,000 km from the central meridian.
/// ProjNET's shorter series is meant for narrow zones only.
/// </summary>
internal sealed class TransverseMercator : IProjection
{
    private readonly double meridian;
    private readonly double eccentricity;
    private readonly double radius;
    private readonly Vec offset;
    private readonly double[] toPlane;
    private readonly double[] toSphere;
    private readonly double[] toLatitude;

    public TransverseMercator(Ellipsoid ellipsoid, Vec origin, double scale = 1, Vec falseOrigin = default)
    {
        var n = ellipsoid.Flattening / (2 - ellipsoid.Flattening);
        var (n2, n3, n4) = (n * n, n * n * n, n * n * n * n);
        meridian = origin.X;
        eccentricity = Math.Sqrt(ellipsoid.EccentricitySquared);
        radius = scale * ellipsoid.Radius / (1 + n) * (1 + n2 / 4 + n4 / 64);
        toPlane =
        [
            n / 2 - 2 * n2 / 3 + 5 * n3 / 16 + 41 * n4 / 180, 13 * n2 / 48 - 3 * n3 / 5 + 557 * n4 / 1440,
            61 * n3 / 240 - 103 * n4 / 140, 49561 * n4 / 161280,
        ];
        toSphere =
        [
            n / 2 - 2 * n2 / 3 + 37 * n3 / 96 - n4 / 360, n2 / 48 + n3 / 15 - 437 * n4 / 1440,
            17 * n3 / 480 - 37 * n4 / 840, 4397 * n4 / 161280,
        ];
        toLatitude =
        [
            2 * n - 2 * n2 / 3 - 2 * n3 + 116 * n4 / 45, 7 * n2 / 3 - 8 * n3 / 5 - 227 * n4 / 45,
            56 * n3 / 15 - 136 * n4 / 35, 4279 * n4 / 630,
        ];
        offset = falseOrigin - Forward(origin);
    }

    public Vec Forward(Vec degrees)
    {
        var sinLat = Math.Sin(double.DegreesToRadians(degrees.Y));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(degrees.X - meridian));
        var tangent = Math.Sinh(Math.Atanh(sinLat) - eccentricity * Math.Atanh(eccentricity * sinLat));
        var sphere = new Vec(Math.Asinh(sinLon / double.Hypot(tangent, cosLon)), Math.Atan2(tangent, cosLon));
        return (sphere + SineSeries(toPlane, sphere)) * radius + offset;
    }

    public Vec Inverse(Vec metres)
    {
        var plane = (metres - offset) / radius;
        var sphere = plane - SineSeries(toSphere, plane);
        var sinh = Math.Sinh(sphere.X);
        var (sin, cos) = Math.SinCos(sphere.Y);
        var conformal = Math.Atan2(sin, Math.Sqrt(sinh * sinh + cos * cos));
        var latitude = conformal + SineSeries(toLatitude, new(0, conformal)).Y;
        var longitude = meridian + double.RadiansToDegrees(Math.Atan2(sinh, cos));
        return new(
            longitude > 180 ? longitude - 360 : longitude < -180 ? longitude + 360 : longitude,
            double.RadiansToDegrees(latitude));
    }

    /// <summary>The sum of c[k] sin(2(k + 1)z) for the complex z = Y + iX, by Clenshaw's recurrence.</summary>
    private static Vec SineSeries(double[] coefficients, Vec z)
    {
        var (sin, cos) = Math.SinCos(2 * z.Y);
        var exp = Math.Exp(2 * z.X);
        var (sinh, cosh) = ((exp - 1 / exp) / 2, (exp + 1 / exp) / 2);
        var factor = new System.Numerics.Complex(2 * cos * cosh, -2 * sin * sinh);
        System.Numerics.Complex current = 0, previous = 0;
        for (var k = coefficients.Length - 1; k >= 0; k--)
        {
            (current, previous) = (factor * current - previous + coefficients[k], current);
        }

        var sum = current * new System.Numerics.Complex(sin * cosh, cos * sinh);
        return new(sum.Imaginary, sum.Real);
    }
}
