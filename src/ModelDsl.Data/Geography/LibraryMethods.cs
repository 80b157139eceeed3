namespace ModelDsl.Data.Geography;

/// <summary>Translates the projection names and parameters of .prj files to those that ProjNET expects.</summary>
internal static class LibraryMethods
{
    public static IProjection Create(string method, Ellipsoid ellipsoid, Dictionary<string, double> p)
    {
        var libraryName = method;
        var scale = 1.0;
        switch (method)
        {
            case "double_stereographic":
                libraryName = "oblique_stereographic";
                break;
            case "cassini":
                libraryName = "cassini_soldner";
                break;
            case "hotine_oblique_mercator_azimuth_center" or "oblique_mercator" or "hotine_oblique_mercator"
                or "hotine_oblique_mercator_azimuth_natural_origin":
                // ProjNET names the two variants the other way round from GDAL.
                libraryName = method is "hotine_oblique_mercator_azimuth_center" or "oblique_mercator"
                    ? "hotine_oblique_mercator"
                    : "oblique_mercator";
                p.TryAdd("rectified_grid_angle", p.GetValueOrDefault("azimuth"));
                break;
            case "lambert_conformal_conic" or "lambert_conformal_conic_1sp":
                // ProjNET knows only the form with two parallels, which has no scale factor.
                libraryName = "lambert_conformal_conic_2sp";
                p.TryAdd("standard_parallel_1", p["latitude_of_origin"]);
                p.TryAdd("standard_parallel_2", p["standard_parallel_1"]);
                scale = p["scale_factor"];
                break;
            case "mercator" or "mercator_2sp" when p.TryGetValue("standard_parallel_1", out var parallel):
                var (sin, cos) = Math.SinCos(double.DegreesToRadians(parallel));
                libraryName = "mercator_1sp";
                scale = cos / Math.Sqrt(1 - ellipsoid.EccentricitySquared * sin * sin);
                break;
        }

        if (scale != 1)
        {
            p["scale_factor"] = 1;
        }

        p["latitude_of_center"] = p["latitude_of_origin"];
        p["longitude_of_center"] = p["central_meridian"];
        try
        {
            return new LibraryProjection(
                libraryName, ellipsoid with { Radius = ellipsoid.Radius * scale }, [.. p.Select(pair => (pair.Key, pair.Value))]);
        }
        catch (Exception e) when (e is NotSupportedException or ArgumentException or System.Reflection.TargetInvocationException)
        {
            throw new FormatException($"the projection '{method}' is not supported with these parameters", e);
        }
    }
}
