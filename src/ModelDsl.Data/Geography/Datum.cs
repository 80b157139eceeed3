namespace ModelDsl.Data.Geography;

internal readonly record struct Ellipsoid(double Radius, double InverseFlattening)
{
    public static Ellipsoid Wgs84 => new(6378137, 298.257223563);

    public static Ellipsoid Grs80 => new(6378137, 298.257222101);

    public static Ellipsoid Bessel => new(6377397.155, 299.1528128);

    public static Ellipsoid International => new(6378388, 297);

    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    public double EccentricitySquared => Flattening * (2 - Flattening);

    public bool IsLike(Ellipsoid other) =>
        Math.Abs(Radius - other.Radius) <= 1 && Math.Abs(Flattening - other.Flattening) * Radius <= 1;

    public (double X, double Y, double Z) ToCartesian(Vec degrees)
    {
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(degrees.X));
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(degrees.Y));
        var normal = Radius / Math.Sqrt(1 - EccentricitySquared * sinLat * sinLat);
        return (normal * cosLat * cosLon, normal * cosLat * sinLon, normal * (1 - EccentricitySquared) * sinLat);
    }

    /// <summary>Leaves out the height, which moves a point near the surface by less than a millimetre.</summary>
    public Vec ToDegrees((double X, double Y, double Z) p)
    {
        var fromAxis = double.Hypot(p.X, p.Y);
        var polar = Radius * (1 - Flattening);
        var (sin, cos) = Math.SinCos(Math.Atan2(p.Z * Radius, fromAxis * polar));
        var latitude = Math.Atan2(
            p.Z + EccentricitySquared / (1 - EccentricitySquared) * polar * sin * sin * sin,
            fromAxis - EccentricitySquared * Radius * cos * cos * cos);
        return new(double.RadiansToDegrees(Math.Atan2(p.Y, p.X)), double.RadiansToDegrees(latitude));
    }
}

/// <summary>The parameters of WKT's TOWGS84: metres, arc seconds (position vector convention) and parts per million.</summary>
internal sealed record DatumShift(double X, double Y, double Z, double Rx = 0, double Ry = 0, double Rz = 0, double Ppm = 0)
{
    private const double ArcSecond = Math.PI / (180 * 3600);

    public static DatumShift None { get; } = new(0, 0, 0);

    /// <summary>The reverse negates the parameters, which is good to a centimetre.</summary>
    public (double X, double Y, double Z) Apply((double X, double Y, double Z) p, int sign)
    {
        var (rx, ry, rz, scale) = (sign * Rx * ArcSecond, sign * Ry * ArcSecond, sign * Rz * ArcSecond, 1 + sign * Ppm * 1e-6);
        return (
            sign * X + scale * (p.X - rz * p.Y + ry * p.Z),
            sign * Y + scale * (rz * p.X + p.Y - rx * p.Z),
            sign * Z + scale * (-ry * p.X + rx * p.Y + p.Z));
    }
}

/// <summary>A datum without a shift is taken for WGS 84; the modern ones differ from it by two metres at most.</summary>
internal sealed record Datum(Ellipsoid Ellipsoid, DatumShift? Shift = null)
{
    public static Datum Wgs84 { get; } = new(Ellipsoid.Wgs84);

    public static Datum Grs80 { get; } = new(Ellipsoid.Grs80);

    public static Datum Osgb36 { get; } =
        new(new(6377563.396, 299.3249646), new(446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489));

    public static Datum Amersfoort { get; } =
        new(Ellipsoid.Bessel, new(565.4171, 50.3319, 465.5524, -0.398957, 0.343988, -1.8774, 4.0725));

    public static Datum Dhdn { get; } = Rough("DHDN", 5, Ellipsoid.Bessel, new(598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7));

    public static Datum Ch1903 { get; } = new(Ellipsoid.Bessel, new(674.374, 15.056, 405.346));

    public static Datum Ed50 { get; } = Rough("ED50", 30, Ellipsoid.International, new(-87, -98, -121));

    public static Datum Nad27 { get; } = Rough("NAD27", 30, new(6378206.4, 294.978698213898), new(-8, 160, 176));

    public static Datum Cape { get; } = Rough("Cape", 10, new(6378249.145, 293.466307655625), new(-136, -108, -292));

    public static Datum Arc1960 { get; } = Rough("Arc 1960", 35, new(6378249.145, 293.465), new(-160, -6, -302));

    /// <summary>A doubt about accuracy, worded as a warning.</summary>
    public string? Caveat { get; init; }

    /// <summary>Whether the shift is not known at all.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>A datum whose true shift varies by more than 3 m over its area.</summary>
    public static Datum Rough(string name, int metres, Ellipsoid ellipsoid, DatumShift shift) => new(ellipsoid, shift)
    {
        Caveat = $"The datum {name} gets one shift for its whole area, so positions may be up to "
            + FormattableString.Invariant($"about {metres} m off. If that matters, convert the data to WGS 84 with GDAL."),
    };

    public Vec ToWgs84(Vec degrees) =>
        Shift is null ? degrees : Ellipsoid.Wgs84.ToDegrees(Shift.Apply(Ellipsoid.ToCartesian(degrees), 1));

    public Vec FromWgs84(Vec degrees) =>
        Shift is null ? degrees : Ellipsoid.ToDegrees(Shift.Apply(Ellipsoid.Wgs84.ToCartesian(degrees), -1));
}
