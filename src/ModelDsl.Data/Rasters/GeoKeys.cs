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
    private const int Degree = 9102;
    private const int DegreeOfSupplier = 9122;

    private readonly Dictionary<Key, double[]> numbers = [];
    private readonly string citations;
    private readonly string geographicCitation = "";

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
            else if (key == Key.GeographicCitation && place == 34737 && value < citations.Length)
            {
                geographicCitation = citations[value..Math.Min(value + count, citations.Length)];
            }
        }
    }

    private enum Key
    {
        ModelType = 1024,
        RasterType = 1025,
        GeographicSystem = 2048,
        GeographicCitation = 2049,
        Datum = 2050,
        PrimeMeridianCode = 2051,
        AngularUnit = 2054,
        AngularUnitSize = 2055,
        EllipsoidCode = 2056,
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
        CentreEasting = 3090,
        CentreNorthing = 3091,
        ScaleAtOrigin = 3092,
        ScaleAtCentre = 3093,
    }

    public bool PixelIsPoint => Number(Key.RasterType) == 2;

    public CoordinateSystem? System(string path)
    {
        var esri = citations.Split('|').FirstOrDefault(part => part.StartsWith("ESRI PE String = ", StringComparison.Ordinal));
        var projected = Number(Key.ModelType) == 1 || Number(Key.ProjectedSystem, Key.Method, Key.Projection) is not null
            || esri?.Contains("PROJCS[", StringComparison.Ordinal) == true;
        var code = Code(projected ? Key.ProjectedSystem : Key.GeographicSystem);
        if (esri is null && !IsUnderstood(projected, code))
        {
            throw new DataException(
                path,
                "Its coordinate system has a unit or a prime meridian that cannot be read. Put a .prj file that describes it "
                + "beside the data, with the same name, or save the data in WGS 84.");
        }

        return code is { } epsg && (esri is null || EpsgSystems.Find(epsg) is not null) ? CoordinateSystem.FromEpsg(epsg, path)
            : esri is not null ? CoordinateSystem.FromWkt(esri[(esri.IndexOf('=') + 2)..], path)
            : projected ? CoordinateSystem.FromWkt(Projected(path), path)
            : Number(Key.ModelType) == 2 ? CoordinateSystem.FromWkt(Geographic(path), path)
            : null;
    }

    /// <summary>A code that is taken for metres or Greenwich would put the raster in another place without a word.</summary>
    private bool IsUnderstood(bool projected, int? code) => code is { } epsg
        ? !projected || LinearUnit() == 1 || EpsgSystems.Find(epsg) is null
        : (!projected || LinearUnit() is not null) && IsInDegrees() && (Number(Key.PrimeMeridian) is not null
            || (Code(Key.PrimeMeridianCode) is null or Greenwich && Code(Key.GeographicSystem) is not (>= 4801 and <= 4904)));

    private bool IsInDegrees() => Code(Key.AngularUnit) is { } unit
        ? unit is Degree or DegreeOfSupplier
        : Number(Key.AngularUnitSize) is not { } radians || Math.Abs(double.RadiansToDegrees(radians) - 1) < 1e-7;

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

    /// <summary>Null if only a code that is not built in says which it is.</summary>
    private Ellipsoid? ReadEllipsoid(int? system)
    {
        var coded = Code(Key.EllipsoidCode) switch
        {
            7030 => Ellipsoid.Wgs84,
            7019 => Ellipsoid.Grs80,
            null when system is null && Code(Key.Datum) is null => Ellipsoid.Wgs84,
            _ => EpsgSystems.Find(system ?? 0)?.Datum.Ellipsoid,
        };
        if (Number(Key.SemiMajorAxis) is not { } radius)
        {
            return coded;
        }

        return new(radius, Number(Key.InverseFlattening) ?? Number(Key.SemiMinorAxis) switch
        {
            null => radius == coded?.Radius ? coded.Value.InverseFlattening : 0,
            { } minor => minor == radius ? 0 : radius / (radius - minor),
        });
    }

    /// <summary>GDAL cites a system of its own as <c>GCS Name = …|Datum = …|</c>, and one with a code by its name.</summary>
    private string DatumName()
    {
        var parts = geographicCitation.Replace('"', ' ').Split('|', StringSplitOptions.RemoveEmptyEntries);
        return Array.Find(parts, part => part.StartsWith("Datum = ", StringComparison.Ordinal))?["Datum = ".Length..]
            ?? parts.FirstOrDefault()?.Replace("GCS Name = ", "") ?? "unnamed";
    }

    private string Geographic(string path)
    {
        // The classic codes of datums lie 2000 above those of their systems.
        var system = Code(Key.GeographicSystem) ?? (Code(Key.Datum) is > 6000 and < 7000 and var datum ? datum - 2000 : null);
        var (radius, flattening) = ReadEllipsoid(system) ?? throw new DataException(
            path,
            "Its ellipsoid is given only by a code that is not built in. Put a .prj file that describes the coordinate system "
            + "beside the data, with the same name, or save the data in WGS 84.");
        var shift = numbers.TryGetValue(Key.ToWgs84, out var terms)
            ? $",TOWGS84[{string.Join(',', terms.Select(term => term.ToString(CultureInfo.InvariantCulture)))}]"
            : "";
        var authority = system is null ? "" : Invariant($",AUTHORITY[\"EPSG\",{system}]");
        return Invariant($"GEOGCS[\"unnamed\",DATUM[\"{DatumName()}\",SPHEROID[\"\",{radius},{flattening}]{shift}],")
            + Invariant($"PRIMEM[\"\",{Number(Key.PrimeMeridian) ?? 0}]{authority}]");
    }

    private string Projected(string path)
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
            ("false_easting", Number(Key.FalseOriginEasting, Key.FalseEasting, Key.CentreEasting)),
            ("false_northing", Number(Key.FalseOriginNorthing, Key.FalseNorthing, Key.CentreNorthing)),
            ("scale_factor", Number(Key.ScaleAtOrigin, Key.ScaleAtCentre)),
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
            $"PROJCS[\"{method.Replace('_', ' ')}\",{Geographic(path)},PROJECTION[\"{method}\"],{given}UNIT[\"\",{unit}]]");
    }
}
