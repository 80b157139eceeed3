using System.Globalization;
using BitMiracle.LibTiff.Classic;
using ModelDsl.Data.Geography;
using static System.FormattableString;

namespace ModelDsl.Data.Rasters;

/// <summary>The coordinate system of a GeoTIFF. The numbers of the keys and their values are those of OGC GeoTIFF 1.1.</summary>
internal sealed class GeoKeys
{
    private const int UserDefined = 32767;
    private const int Greenwich = 8901;

    private readonly Dictionary<Key, double[]> numbers = [];
    private readonly string citations;

    public GeoKeys(Tiff tiff)
    {
        var (directory, doubles) = (tiff.Shorts(34735), tiff.Doubles(34736));
        citations = tiff.Text(34737) ?? "";
        for (var i = 4; i + 3 < directory.Length; i += 4)
        {
            var (key, place, count, value) = ((Key)directory[i], directory[i + 1], directory[i + 2], directory[i + 3]);
            if (place == 0 || (place == 34736 && count > 0 && value + count <= doubles.Length))
            {
                numbers[key] = place == 0 ? [value] : doubles[value..(value + count)];
            }
        }
    }

    private enum Key
    {
        ModelType = 1024,
        RasterType = 1025,
        GeographicSystem = 2048,
        Datum = 2050,
        PrimeMeridianCode = 2051,
        SemiMajorAxis = 2057,
        SemiMinorAxis = 2058,
        InverseFlattening = 2059,
        PrimeMeridian = 2061,
        ToWgs84 = 2062,
        ProjectedSystem = 3072,
        Projection = 3074,
        Method = 3075,
        LinearUnit = 3076,
        LinearUnitSize = 3077,
        Parallel1 = 3078,
        Parallel2 = 3079,
        OriginLongitude = 3080,
        OriginLatitude = 3081,
        FalseEasting = 3082,
        FalseNorthing = 3083,
        FalseOriginLongitude = 3084,
        FalseOriginLatitude = 3085,
        FalseOriginEasting = 3086,
        FalseOriginNorthing = 3087,
        CentreLongitude = 3088,
        CentreLatitude = 3089,
        ScaleAtOrigin = 3092,
    }

    public bool PixelIsPoint => Number(Key.RasterType) == 2;

    public CoordinateSystem? System(string path)
    {
        var projected = Number(Key.ModelType) == 1 || Number(Key.ProjectedSystem, Key.Method) is not null;
        var code = Code(projected ? Key.ProjectedSystem : Key.GeographicSystem);
        var esri = citations.Split('|').FirstOrDefault(part => part.StartsWith("ESRI PE String = ", StringComparison.Ordinal));
        if (esri is null && !IsUnderstood(projected, code))
        {
            throw new DataException(
                path,
                "Its coordinate system has a unit or a prime meridian that cannot be read. Put a .prj file that describes it "
                + "beside the data, with the same name, or save the data in WGS 84.");
        }

        return code is { } epsg && (esri is null || EpsgSystems.Find(epsg) is not null) ? CoordinateSystem.FromEpsg(epsg, path)
            : esri is not null ? CoordinateSystem.FromWkt(esri[(esri.IndexOf('=') + 2)..], path)
            : projected ? CoordinateSystem.FromWkt(Projected(), path)
            : Number(Key.ModelType) == 2 ? CoordinateSystem.FromWkt(Geographic(), path)
            : null;
    }

    /// <summary>A code that is taken for metres or Greenwich would put the raster in another place without a word.</summary>
    private bool IsUnderstood(bool projected, int? code) => code is { } epsg
        ? !projected || LinearUnit() == 1 || EpsgSystems.Find(epsg) is null
        : (!projected || LinearUnit() is not null) && (Number(Key.PrimeMeridian) is not null
            || (Code(Key.PrimeMeridianCode) is null or Greenwich && Code(Key.GeographicSystem) is not (>= 4801 and <= 4904)));

    /// <summary>In metres; null for a code that is not known.</summary>
    private double? LinearUnit() => Code(Key.LinearUnit) switch
    {
        null => Number(Key.LinearUnitSize) ?? 1,
        9001 => 1,
        9002 => 0.3048,
        9003 => 1200.0 / 3937,
        9036 => 1000,
        _ => Number(Key.LinearUnitSize),
    };

    private double? Number(params Key[] keys) =>
        keys.Select(key => numbers.GetValueOrDefault(key)?[0]).FirstOrDefault(value => value is not null);

    private int? Code(Key key) => Number(key) is > 0 and not UserDefined and var code ? (int)code : null;

    private string Geographic()
    {
        var radius = Number(Key.SemiMajorAxis) ?? Ellipsoid.Wgs84.Radius;
        var flattening = Number(Key.InverseFlattening) ?? Number(Key.SemiMinorAxis) switch
        {
            null => radius == Ellipsoid.Wgs84.Radius ? Ellipsoid.Wgs84.InverseFlattening : 0,
            { } minor => minor == radius ? 0 : radius / (radius - minor),
        };
        var shift = numbers.TryGetValue(Key.ToWgs84, out var terms)
            ? $",TOWGS84[{string.Join(',', terms.Select(term => term.ToString(CultureInfo.InvariantCulture)))}]"
            : "";
        var datum = (Code(Key.GeographicSystem) ?? Code(Key.Datum) - 2000) switch
        {
            4267 => "North_American_1927",
            4230 => "European_1950",
            4277 => "OSGB_1936",
            4222 => "Cape",
            4210 => "Arc_1960",
            _ => "unnamed",
        };
        return Invariant($"GEOGCS[\"unnamed\",DATUM[\"{datum}\",SPHEROID[\"\",{radius},{flattening}]{shift}],")
            + Invariant($"PRIMEM[\"\",{Number(Key.PrimeMeridian) ?? 0}]]");
    }

    private string Projected()
    {
        var method = Code(Key.Method) switch
        {
            1 => "Transverse_Mercator",
            7 => Number(Key.Parallel1) is null ? "Mercator_1SP" : "Mercator_2SP",
            8 => "Lambert_Conformal_Conic_2SP",
            9 => "Lambert_Conformal_Conic_1SP",
            10 => "Lambert_Azimuthal_Equal_Area",
            11 => "Albers",
            16 => "Oblique_Stereographic",
            18 => "Cassini_Soldner",
            22 => "Polyconic",
            24 => "Sinusoidal",
            27 => "Transverse_Mercator_South_Orientated",
            var other => Invariant($"GeoTIFF method {other ?? UserDefined}"),
        };
        (string Name, double? Value)[] parameters =
        [
            ("standard_parallel_1", Number(Key.Parallel1)),
            ("standard_parallel_2", Number(Key.Parallel2)),
            ("central_meridian", Number(Key.FalseOriginLongitude, Key.OriginLongitude, Key.CentreLongitude)),
            ("latitude_of_origin", Number(Key.FalseOriginLatitude, Key.OriginLatitude, Key.CentreLatitude)),
            ("false_easting", Number(Key.FalseOriginEasting, Key.FalseEasting)),
            ("false_northing", Number(Key.FalseOriginNorthing, Key.FalseNorthing)),
            ("scale_factor", Number(Key.ScaleAtOrigin)),
        ];
        var unit = LinearUnit() ?? 1;
        if (Code(Key.Projection) is ((> 16000 and <= 16060) or (> 16100 and <= 16160)) and { } utm)
        {
            method = "Transverse_Mercator";
            parameters =
            [
                ("central_meridian", utm % 100 * 6 - 183), ("scale_factor", 0.9996),
                ("false_easting", 500e3 / unit), ("false_northing", utm > 16100 ? 10e6 / unit : 0),
            ];
        }

        var given = string.Concat(
            parameters.Where(p => p.Value is not null).Select(p => Invariant($"PARAMETER[\"{p.Name}\",{p.Value}],")));
        return Invariant(
            $"PROJCS[\"{method.Replace('_', ' ')}\",{Geographic()},PROJECTION[\"{method}\"],{given}UNIT[\"\",{unit}]]");
    }
}
