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
            case "cassini" or "cassini_soldner" or "polyconic" when p["scale_factor"] != 1:
            case "mercator" or "mercator_1sp" or "mercator_2sp" when p["latitude_of_origin"] != 0:
                // Programs differ in what these mean.
                throw Unsupported(method);
            case "albers" or "albers_conic_equal_area" or "lambert_azimuthal_equal_area":
                // ProjNET fails on a sphere and on a cone that touches. These stand-ins are within a few centimetres.
                ellipsoid = ellipsoid.Flattening == 0 ? ellipsoid with { InverseFlattening = 1e9 } : ellipsoid;
                if (p.TryGetValue("standard_parallel_1", out var first) && p.GetValueOrDefault("standard_parallel_2") == first)
                {
                    (p["standard_parallel_1"], p["standard_parallel_2"]) = (first - 1e-3, first + 1e-3);
                }

                break;
            case "double_stereographic":
                libraryName = "oblique_stereographic";
                break;
            case "cassini":
                libraryName = "cassini_soldner";
                break;
            case "hotine_oblique_mercator_azimuth_center" or "oblique_mercator" or "hotine_oblique_mercator"
                or "hotine_oblique_mercator_azimuth_natural_origin":
                var azimuth = Math.IEEERemainder(p.GetValueOrDefault("azimuth"), 360);
                p.TryAdd("rectified_grid_angle", p.GetValueOrDefault("azimuth"));

                // Older programs write the Swiss and Hungarian grids, which count from their centre, under the other name.
                var fromCentre = method is "hotine_oblique_mercator_azimuth_center" or "oblique_mercator"
                    || (azimuth == 90 && p["rectified_grid_angle"] == 90);
                if (Math.Abs(azimuth) >= 90 && !(azimuth == 90 && fromCentre))
                {
                    throw Unsupported(method);
                }

                // ProjNET names the two variants the other way round from GDAL.
                libraryName = fromCentre ? "hotine_oblique_mercator" : "oblique_mercator";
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
        LibraryProjection projection;
        try
        {
            projection = new LibraryProjection(
                libraryName, ellipsoid with { Radius = ellipsoid.Radius * scale }, [.. p.Select(pair => (pair.Key, pair.Value))]);
        }
        catch (Exception e) when (e is NotSupportedException or ArgumentException or System.Reflection.TargetInvocationException)
        {
            throw Unsupported(method, e);
        }

        // ProjNET takes parameters that its formulas cannot handle, and then gives numbers all the same.
        var place = new Vec(p["central_meridian"] + 0.5, p["latitude_of_origin"] + (p["latitude_of_origin"] > 0 ? -1 : 1));
        var miss = projection.Inverse(projection.Forward(place)) - place;
        return !(double.Hypot(Math.IEEERemainder(miss.X, 360), miss.Y) < 1e-4) ? throw Unsupported(method)
            : libraryName is "cassini_soldner" or "polyconic" ? new NarrowProjection(projection)
            : projection;
    }

    public static FormatException Unsupported(string method, Exception? cause = null) =>
        new($"the projection '{method}' is not supported with these parameters", cause);
}
