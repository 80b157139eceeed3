using ModelDsl.Data.Files;

namespace ModelDsl.Data.Geography;

internal readonly record struct Ellipsoid(double Radius, double InverseFlattening)
{
    public static Ellipsoid Wgs84 => new(6378137, 298.257223563);

    public static Ellipsoid Grs80 => new(6378137, 298.257222101);

    public static Ellipsoid Bessel => new(6377397.155, 299.1528128);

    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    public double EccentricitySquared => Flattening * (2 - Flattening);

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

    public static Datum Dhdn { get; } = new(Ellipsoid.Bessel, new(598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7));

    public static Datum Ch1903 { get; } = new(Ellipsoid.Bessel, new(674.374, 15.056, 405.346));

    public static Datum Ed50 { get; } = new(new(6378388, 297), new(-87, -98, -121));

    public static Datum Nad27 { get; } = new(new(6378206.4, 294.978698213898), new(-8, 160, 176));

    public static Datum Cape { get; } = new(new(6378249.145, 293.466307655625), new(-136, -108, -292));

    public static Datum Arc1960 { get; } = new(new(6378249.145, 293.465), new(-160, -6, -302));

    /// <summary>Esri's .prj files name a datum and leave out its shift.</summary>
    public static DatumShift? ShiftOf(string name) =>
        Spelling.Key(name.StartsWith("D_", StringComparison.Ordinal) ? name[2..] : name) switch
        {
            "osgb1936" or "ordnancesurveyofgreatbritain1936" => Osgb36.Shift,
            "amersfoort" => Amersfoort.Shift,
            "deutscheshauptdreiecksnetz" => Dhdn.Shift,
            "ch1903" => Ch1903.Shift,
            "mgi" or "militargeographischeinstitut" => new(577.326, 90.129, 463.919, 5.137, 1.474, 5.297, 2.4232),
            "israel" or "israel1993" => new(-48, 55, 52),
            "ggrs1987" or "greekgeodeticreferencesystem1987" => new(-199.87, 74.79, 246.62),
            "ntf" or "ntfparis" or "nouvelletriangulationfrancaiseparis" => new(-168, -60, 320),
            "belge1972" or "reseaunationalbelge1972" => new(-106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747),
            "tm65" or "tm75" or "geodeticdatumof1965" => new(482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15),
            "european1950" or "europeandatum1950" => Ed50.Shift,
            "northamerican1927" or "northamericandatum1927" => Nad27.Shift,
            "sjtsk" or "systemoftheunifiedtrigonometricalcadastralnetwork" => new(589, 76, 480),
            "vietnam2000" => new(-191.904, -39.303, -111.45, 0.0093, -0.0198, 0.0043, 0.2529),
            "cape" => Cape.Shift,
            "arc1960" => Arc1960.Shift,
            _ => null,
        };

    public Vec ToWgs84(Vec degrees) =>
        Shift is null ? degrees : Ellipsoid.Wgs84.ToDegrees(Shift.Apply(Ellipsoid.ToCartesian(degrees), 1));

    public Vec FromWgs84(Vec degrees) =>
        Shift is null ? degrees : Ellipsoid.ToDegrees(Shift.Apply(Ellipsoid.Wgs84.ToCartesian(degrees), -1));
}
