namespace ModelDsl.Data.Geography;

/// <summary>The EPSG codes that are known without a .prj file.</summary>
internal static class EpsgSystems
{
    public static CoordinateSystem? Find(int code) => Geographic(code) ?? Utm(code) ?? Transverse(code) ?? Other(code);

    private static CoordinateSystem? Geographic(int code)
    {
        (string Name, Datum Datum)? found = code switch
        {
            4326 or 4979 => ("WGS 84", Datum.Wgs84),
            4148 => ("Hartebeesthoek94", Datum.Wgs84),
            4258 => ("ETRS89", Datum.Grs80),
            4269 => ("NAD83", Datum.Grs80),
            4617 => ("NAD83(CSRS)", Datum.Grs80),
            6318 => ("NAD83(2011)", Datum.Grs80),
            4283 => ("GDA94", Datum.Grs80),
            7844 => ("GDA2020", Datum.Grs80),
            4167 => ("NZGD2000", Datum.Grs80),
            4171 => ("RGF93", Datum.Grs80),
            4490 => ("CGCS2000", Datum.Grs80),
            4674 => ("SIRGAS 2000", Datum.Grs80),
            6668 => ("JGD2011", Datum.Grs80),
            4277 => ("OSGB36", Datum.Osgb36),
            4289 => ("Amersfoort", Datum.Amersfoort),
            4314 => ("DHDN", Datum.Dhdn),
            4230 => ("ED50", Datum.Ed50),
            4267 => ("NAD27", Datum.Nad27),
            4222 => ("Cape", Datum.Cape),
            4210 => ("Arc 1960", Datum.Arc1960),
            _ => null,
        };
        return found is var (name, datum) ? new(name, code, datum) : null;
    }

    private static CoordinateSystem? Utm(int code)
    {
        (string Name, Datum Datum, int Zone, bool South)? found = code switch
        {
            >= 32601 and <= 32660 => ("WGS 84", Datum.Wgs84, code - 32600, false),
            >= 32701 and <= 32760 => ("WGS 84", Datum.Wgs84, code - 32700, true),
            >= 25828 and <= 25838 => ("ETRS89", Datum.Grs80, code - 25800, false),
            >= 26901 and <= 26923 => ("NAD83", Datum.Grs80, code - 26900, false),
            >= 6330 and <= 6348 => ("NAD83(2011)", Datum.Grs80, code - 6329, false),
            >= 26710 and <= 26722 => ("NAD27", Datum.Nad27, code - 26700, false),
            >= 23028 and <= 23038 => ("ED50", Datum.Ed50, code - 23000, false),
            >= 28348 and <= 28358 => ("GDA94", Datum.Grs80, code - 28300, true),
            >= 7846 and <= 7859 => ("GDA2020", Datum.Grs80, code - 7800, true),
            >= 31965 and <= 31976 => ("SIRGAS 2000", Datum.Grs80, code - 31954, false),
            >= 31977 and <= 31985 => ("SIRGAS 2000", Datum.Grs80, code - 31960, true),
            22234 or 22235 => ("Cape", Datum.Cape, code - 22200, true),
            >= 21035 and <= 21037 => ("Arc 1960", Datum.Arc1960, code - 21000, true),
            _ => null,
        };
        return found is var (name, datum, zone, south)
            ? Tm(
                code,
                $"{name} / UTM zone {zone}{(south ? 'S' : 'N')}",
                datum,
                new(zone * 6 - 183, 0),
                0.9996,
                new(500e3, south ? 10e6 : 0))
            : null;
    }

    private static CoordinateSystem? Transverse(int code) => code switch
    {
        27700 => Tm(code, "British National Grid", Datum.Osgb36, new(-2, 49), 0.9996012717, new(400e3, -100e3)),
        2157 => Tm(code, "Irish Transverse Mercator", Datum.Grs80, new(-8, 53.5), 0.99982, new(600e3, 750e3)),
        2193 => Tm(code, "New Zealand Transverse Mercator", Datum.Grs80, new(173, 0), 0.9996, new(1600e3, 10e6)),
        2180 => Tm(code, "Poland CS92", Datum.Grs80, new(19, 0), 0.9993, new(500e3, -5300e3)),
        3006 => Tm(code, "SWEREF99 TM", Datum.Grs80, new(15, 0), 0.9996, new(500e3, 0)),
        3067 => Tm(code, "TM35FIN", Datum.Grs80, new(27, 0), 0.9996, new(500e3, 0)),
        4647 => Tm(code, "ETRS89 / UTM zone 32N (zE-N)", Datum.Grs80, new(9, 0), 0.9996, new(32_500e3, 0)),
        >= 31466 and <= 31469 => Tm(
            code, $"DHDN / Gauss-Krüger zone {code - 31464}", Datum.Dhdn, new(3 * (code - 31464), 0), 1, new(
                (code - 31464) * 1e6 + 500e3, 0)),

        // The axes of the Lo systems point west and south.
        >= 2046 and <= 2055 =>
            Tm(code, $"Hartebeesthoek94 / Lo{2 * code - 4077}", Datum.Wgs84, new(2 * code - 4077, 0), -1, default),
        >= 22275 and <= 22293 when code % 2 == 1 =>
            Tm(code, $"Cape / Lo{code - 22260}", Datum.Cape, new(code - 22260, 0), -1, default),
        _ => null,
    };

    private static CoordinateSystem? Other(int code) => code switch
    {
        3857 or 3785 or 900913 or 102100 => new("WGS 84 / Pseudo-Mercator", 3857, Datum.Wgs84, new WebMercator()),
        3395 => Library(code, "WGS 84 / World Mercator", Datum.Wgs84, "mercator_1sp", default, default),
        3035 => Library(code, "LAEA Europe", Datum.Grs80, "lambert_azimuthal_equal_area", new(10, 52), new(4321e3, 3210e3)),
        3034 => Conic(code, "LCC Europe", "lambert_conformal_conic_2sp", new(10, 52), 35, 65, new(4000e3, 2800e3)),
        2154 => Conic(code, "Lambert-93", "lambert_conformal_conic_2sp", new(3, 46.5), 49, 44, new(700e3, 6600e3)),
        3978 => Conic(code, "Canada Atlas Lambert", "lambert_conformal_conic_2sp", new(-95, 49), 49, 77),
        5070 or 6350 => Conic(code, "Conus Albers", "albers", new(-96, 23), 29.5, 45.5),
        3310 => Conic(code, "California Albers", "albers", new(-120, 0), 34, 40.5, new(0, -4000e3)),
        3338 => Conic(code, "Alaska Albers", "albers", new(-154, 50), 55, 65),
        3005 => Conic(code, "BC Albers", "albers", new(-126, 45), 50, 58.5, new(1000e3, 0)),
        3577 => Conic(code, "Australian Albers", "albers", new(132, 0), -18, -36),
        28992 => Library(
            code, "RD New", Datum.Amersfoort, "oblique_stereographic", new(5.38763888888889, 52.1561605555556), new(155e3, 463e3),
            ("scale_factor", 0.9999079)),
        2056 or 21781 => Library(
            code, code == 2056 ? "CH1903+ / LV95" : "CH1903 / LV03", Datum.Ch1903, "hotine_oblique_mercator_azimuth_center",
            new(7.43958333333333, 46.9524055555556), code == 2056 ? new(2600e3, 1200e3) : new(600e3, 200e3), ("azimuth", 90)),
        _ => null,
    };

    private static CoordinateSystem Tm(int code, string name, Datum datum, Vec origin, double scale, Vec falseOrigin) =>
        new(name, code, datum, new TransverseMercator(datum.Ellipsoid, origin, scale, falseOrigin));

    private static CoordinateSystem Conic(
        int code, string name, string method, Vec origin, double first, double second, Vec falseOrigin = default) =>
        Library(
            code,
            name,
            Datum.Grs80,
            method,
            origin,
            falseOrigin,
            ("standard_parallel_1", first),
            ("standard_parallel_2", second));

    private static CoordinateSystem Library(
        int code, string name, Datum datum, string method, Vec origin, Vec falseOrigin, params (string Name, double Value)[] more)
    {
        var parameters = more.ToDictionary(p => p.Name, p => p.Value);
        (parameters["central_meridian"], parameters["latitude_of_origin"]) = origin;
        (parameters["false_easting"], parameters["false_northing"]) = falseOrigin;
        parameters.TryAdd("scale_factor", 1);
        return new(name, code, datum, LibraryMethods.Create(method, datum.Ellipsoid, parameters));
    }
}
