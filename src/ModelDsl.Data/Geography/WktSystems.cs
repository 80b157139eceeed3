using System.Globalization;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Geography;

/// <summary>Builds a coordinate system from well-known text, as Esri and GDAL write it.</summary>
internal static class WktSystems
{
    private static readonly (string Name, double Value)[] Defaults =
        [("latitude_of_origin", 0), ("central_meridian", 0), ("scale_factor", 1), ("false_easting", 0), ("false_northing", 0)];

    public static CoordinateSystem Read(WktNode root)
    {
        if (root.Keyword is "COMPD_CS" or "COMPOUNDCRS" && root.Children.Count > 0)
        {
            return Read(root.Children[0]);
        }

        int? code = (root.Find("AUTHORITY") ?? root.Find("ID")) is { Values: ["EPSG", var text, ..] }
            && int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
        if (code is not null && EpsgSystems.Find(code.Value) is { } known)
        {
            return known;
        }

        var geographic = root.Keyword switch
        {
            "GEOGCS" => root,
            "PROJCS" => root.Get("GEOGCS"),
            _ => throw new FormatException($"a {root.Keyword} is not supported, only the GEOGCS and PROJCS of WKT 1"),
        };
        var datum = ReadDatum(geographic.Get("DATUM"));
        var angle = geographic.Find("UNIT") is { } angleUnit ? Math.Round(double.RadiansToDegrees(angleUnit.Number(1)), 7) : 1;
        var meridian = geographic.Find("PRIMEM") is { } prime ? prime.Name == "Paris" ? 2.33722917 : prime.Number(1) : 0;
        var unit = ReferenceEquals(root, geographic) ? angle : root.Find("UNIT")?.Number(1) ?? 1;
        var method = root.Find("PROJECTION")?.Name.ToLowerInvariant() ?? "";
        var projection = root.Keyword == "GEOGCS" ? null : ReadProjection(root, method, datum.Ellipsoid, angle, unit);
        var unknownShift = datum.Shift is null && geographic.Get("DATUM").Find("TOWGS84") is null
            && Math.Abs(datum.Ellipsoid.Radius - Ellipsoid.Wgs84.Radius) > 1 && datum.Ellipsoid.Flattening != 0;
        return new(
            root.Name, code, datum, projection, method.EndsWith("south_orientated", StringComparison.Ordinal) ? -unit : unit)
        {
            PrimeMeridian = meridian,
            Caveat = unknownShift
                ? $"The shift from the datum {geographic.Get("DATUM").Name} to WGS 84 is not known, so positions may be some "
                    + "hundred metres off. Add TOWGS84 to the .prj file, or save the data in WGS 84."
                : null,
        };
    }

    private static Datum ReadDatum(WktNode node)
    {
        var spheroid = node.Get("SPHEROID");
        var shift = Datum.ShiftOf(node.Name);
        if (node.Find("TOWGS84") is { } given)
        {
            var p = Enumerable.Range(0, 7).Select(i => i < given.Values.Count ? given.Number(i) : 0).ToArray();
            shift = p.All(value => value == 0) ? null : new(p[0], p[1], p[2], p[3], p[4], p[5], p[6]);
        }

        return new(new(spheroid.Number(1), spheroid.Number(2)), shift);
    }

    private static IProjection ReadProjection(WktNode root, string method, Ellipsoid ellipsoid, double angle, double unit)
    {
        var p = Defaults.ToDictionary(d => d.Name, d => d.Value);
        foreach (var parameter in root.All("PARAMETER"))
        {
            var name = parameter.Name.ToLowerInvariant()
                .Replace("latitude_of_center", "latitude_of_origin").Replace("longitude_of_center", "central_meridian");
            var factor = name.StartsWith("false_", StringComparison.Ordinal) ? unit : name == "scale_factor" ? 1 : angle;
            p[name] = parameter.Number(1) * factor;
        }

        var title = Spelling.Key(root.Name);
        if (method is "mercator_auxiliary_sphere" or "popular_visualisation_pseudo_mercator"
            || title.Contains("pseudomercator") || title.Contains("webmercator"))
        {
            return new WebMercator();
        }

        if (method is "transverse_mercator" or "gauss_kruger" or "transverse_mercator_south_orientated")
        {
            var origin = new Vec(p["central_meridian"], p["latitude_of_origin"]);
            return new TransverseMercator(ellipsoid, origin, p["scale_factor"], new(p["false_easting"], p["false_northing"]));
        }

        // The library would give these as eastings and northings.
        if (root.All("AXIS").Any(axis => Spelling.Key(axis.Name) is "southing" or "westing")
            || (method == "krovak" && p.GetValueOrDefault("xy_plane_rotation", 90) == 0))
        {
            throw new FormatException("its axes point south and west, which is supported only for the transverse Mercator");
        }

        if (method == "sinusoidal" && ellipsoid.Flattening == 0)
        {
            return new Sinusoidal(ellipsoid.Radius, p["central_meridian"], new(p["false_easting"], p["false_northing"]));
        }

        return LibraryMethods.Create(method, ellipsoid, p);
    }
}
