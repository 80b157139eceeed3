using System.Globalization;
using System.Text.RegularExpressions;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Geography;

/// <summary>Reads the projection of a PROJCS. Whatever could move a point is either applied or refused.</summary>
internal static partial class WktProjections
{
    private static readonly (string Name, double Value)[] Defaults =
        [("latitude_of_origin", 0), ("central_meridian", 0), ("scale_factor", 1), ("false_easting", 0), ("false_northing", 0)];

    /// <summary>In degrees and metres, given the sizes of the text's units in those.</summary>
    public static Dictionary<string, double> Parameters(WktNode root, double angle, double unit)
    {
        var p = Defaults.ToDictionary(d => d.Name, d => d.Value);
        foreach (var parameter in root.All("PARAMETER"))
        {
            var (name, factor) = Spelling.Key(parameter.Name) switch
            {
                "latitudeoforigin" or "latitudeofcenter" or "latitudeofnaturalorigin" => ("latitude_of_origin", angle),
                "centralmeridian" or "longitudeofcenter" or "longitudeoforigin" or "longitudeofnaturalorigin" =>
                    ("central_meridian", angle),
                "scalefactor" or "scalefactoratnaturalorigin" => ("scale_factor", 1),
                "falseeasting" => ("false_easting", unit),
                "falsenorthing" => ("false_northing", unit),
                "standardparallel1" => ("standard_parallel_1", angle),
                "standardparallel2" => ("standard_parallel_2", angle),
                "pseudostandardparallel1" => ("pseudo_standard_parallel_1", angle),
                "azimuth" => ("azimuth", angle),
                "rectifiedgridangle" => ("rectified_grid_angle", angle),
                "xyplanerotation" => ("xy_plane_rotation", angle),
                "xscale" => ("x_scale", 1),
                "yscale" => ("y_scale", 1),
                "auxiliaryspheretype" when parameter.Number(1) == 0 => ("auxiliary_sphere_type", 1),
                _ => throw new FormatException(
                    $"the parameter {Spelling.Quote(parameter.Name)} of the projection "
                    + $"{Spelling.Quote(root.Get("PROJECTION").Name)} is not supported"),
            };
            p[name] = parameter.Number(1) * factor;
        }

        return p;
    }

    public static IProjection Create(WktNode root, string method, Ellipsoid ellipsoid, Dictionary<string, double> p)
    {
        // Esri turns the south and west of Krovak's plane into east and north with these three.
        var turn = (
            p.GetValueOrDefault("x_scale", 1), p.GetValueOrDefault("y_scale", 1), p.GetValueOrDefault("xy_plane_rotation"));
        if (method == "krovak" ? p.ContainsKey("xy_plane_rotation") && turn != (-1, 1, 90) : turn != (1, 1, 0))
        {
            throw method == "krovak" ? WktSystems.TurnedAxes() : LibraryMethods.Unsupported(method);
        }

        if (p["scale_factor"] == 0)
        {
            throw new FormatException("its scale factor is 0");
        }

        ellipsoid = SphereOfExtension(root, ellipsoid) ?? ellipsoid;
        var origin = new Vec(p["central_meridian"], p["latitude_of_origin"]);
        var falseOrigin = new Vec(p["false_easting"], p["false_northing"]);
        var title = Spelling.Key(root.Name);
        if (method is "mercator_auxiliary_sphere" or "popular_visualisation_pseudo_mercator"
            || (method.StartsWith("mercator", StringComparison.Ordinal)
                && (title.Contains("pseudomercator") || title.Contains("webmercator"))))
        {
            return p.All(pair => pair.Value == (pair.Key == "scale_factor" ? 1 : 0)) && ellipsoid.Radius == Ellipsoid.Wgs84.Radius
                ? new WebMercator()
                : LibraryMethods.Create("mercator", ellipsoid with { InverseFlattening = 0 }, p);
        }

        return method switch
        {
            "transverse_mercator" or "gauss_kruger" or "transverse_mercator_south_orientated" =>
                new TransverseMercator(ellipsoid, origin, p["scale_factor"], falseOrigin),
            "sinusoidal" when ellipsoid.Flattening == 0 => new Sinusoidal(ellipsoid.Radius, origin.X, falseOrigin),
            _ => LibraryMethods.Create(method, ellipsoid, p),
        };
    }

    /// <summary>GDAL puts what WKT 1 cannot say into a PROJ string: mostly that a sphere's formulas are to be used.</summary>
    private static Ellipsoid? SphereOfExtension(WktNode root, Ellipsoid ellipsoid)
    {
        var text = root.All("EXTENSION").FirstOrDefault(node => node.Name == "PROJ4")?.Values.ElementAtOrDefault(1) ?? "";
        if (UnreadOption().Match(text) is { Success: true } option)
        {
            throw new FormatException($"the option {Spelling.Quote(option.Value)} in its EXTENSION is not supported");
        }

        return Sphere().Match(text) is not { Success: true } sphere ? null
            : double.TryParse(sphere.Groups["radius"].ValueSpan, CultureInfo.InvariantCulture, out var radius) ? new(radius, 0)
            : ellipsoid with { InverseFlattening = 0 };
    }

    [GeneratedRegex(@"\+(axis=(?!enu)|R_|czech)\S*")]
    private static partial Regex UnreadOption();

    [GeneratedRegex(@"\+(R=(?<radius>[0-9.]+)|a=(?<radius>[0-9.]+) +\+b=\k<radius>|f=0)(\s|$)")]
    private static partial Regex Sphere();
}
