using System.Globalization;
using System.Text.RegularExpressions;

namespace ModelDsl.Data.Geography;

/// <summary>
/// The coordinates of a file, and their way to and from WGS 84 degrees. X is always the longitude or easting.
/// A point outside the system's domain gives NaN. Safe to use from several threads.
/// </summary>
/// <param name="unit">The size of one of the file's units in metres, or in degrees without a projection.</param>
internal sealed partial class CoordinateSystem(
    string name, int? epsg, Datum datum, IProjection? projection = null, double unit = 1)
{
    public const string ConvertWithGdal = "convert the data to WGS 84 with GDAL's ogr2ogr or gdalwarp (-t_srs EPSG:4326)";

    public static CoordinateSystem Wgs84 { get; } = new("WGS 84", 4326, Datum.Wgs84);

    public string Name => name;

    public int? Epsg => epsg;

    public Datum Datum => datum;

    /// <summary>Whether its formulas fail far from the central meridian, at places that do lie on the Earth.</summary>
    public bool IsNarrow => projection is NarrowProjection;

    public bool IsGeographic => projection is null;

    /// <summary>In degrees east of Greenwich.</summary>
    public double PrimeMeridian { get; init; }

    /// <summary>A doubt about accuracy, worded as a warning.</summary>
    public string? Caveat => datum.Caveat;

    /// <param name="path">The file that an error names.</param>
    public static CoordinateSystem FromEpsg(int code, string path) =>
        EpsgSystems.Find(code) ?? throw new DataException(
            path,
            $"The coordinate system EPSG:{code} is not built in. Put a .prj file that describes it beside the data, with the "
                + "same name, or save the data in WGS 84 (EPSG:4326).");

    public static CoordinateSystem FromWkt(string wkt, string path)
    {
        try
        {
            return ArcInfoSystems.Read(wkt) ?? WktSystems.Read(WktNode.Parse(wkt));
        }
        catch (FormatException e)
        {
            var advice = e is NotOnEarthException
                ? "Save the data without a coordinate system, and use it on a `plane` or `grid`."
                : $"Name its EPSG code if that is built in, as in `with crs: 32736`, or {ConvertWithGdal}.";
            throw new DataException(path, $"The coordinate system cannot be read: {e.Message}. {advice}", inner: e);
        }
    }

    /// <summary>From a name as GeoJSON's <c>crs</c> gives it: <c>EPSG:32736</c>, an OGC URN or an OGC address.</summary>
    public static CoordinateSystem FromName(string crsName, string path)
    {
        if (crsName.Trim().EndsWith("CRS84", StringComparison.OrdinalIgnoreCase))
        {
            return Wgs84;
        }

        return EpsgName().Match(crsName) is { Success: true } match
            ? FromEpsg(int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture), path)
            : throw new DataException(
                path, $"The coordinate system '{crsName}' is not known. Name its EPSG code, as in `with crs: 32736`.");
    }

    public static bool CanBeDegrees(Vec point) => point is { X: >= -180.001 and <= 360, Y: >= -90.001 and <= 90.001 };

    /// <summary>The warnings for a file that has these points in this system.</summary>
    public IEnumerable<string> DoubtsAbout(IEnumerable<Vec> points)
    {
        if (!IsGeographic && points.Any() && points.All(CanBeDegrees))
        {
            yield return $"Its coordinates look like degrees, but are read as {this}. If they are degrees, add `with crs: 4326`.";
        }

        if (Caveat is not null)
        {
            yield return Caveat;
        }
    }

    public Vec ToDegrees(Vec point)
    {
        var local = projection?.Inverse(point * unit) ?? point * unit;
        return datum.ToWgs84(local with { X = local.X + PrimeMeridian });
    }

    public Vec FromDegrees(Vec degrees)
    {
        var local = datum.FromWgs84(degrees) - new Vec(PrimeMeridian, 0);
        return (projection?.Forward(local) ?? local) / unit;
    }

    /// <summary>About how many metres apart the two systems put a point of a file; NaN if it lies outside either.</summary>
    public double Disagreement(CoordinateSystem other, Vec point)
    {
        var (a, b) = (Ellipsoid.Wgs84.ToCartesian(ToDegrees(point)), Ellipsoid.Wgs84.ToCartesian(other.ToDegrees(point)));
        return double.Hypot(double.Hypot(a.X - b.X, a.Y - b.Y), a.Z - b.Z);
    }

    public override string ToString() => epsg is null ? name : FormattableString.Invariant($"{name} (EPSG:{epsg})");

    [GeneratedRegex(@"(?:^|EPSG.*[:/#])([0-9]{1,6})\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EpsgName();
}
