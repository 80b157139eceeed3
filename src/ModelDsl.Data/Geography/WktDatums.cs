using System.Text.RegularExpressions;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Geography;

/// <summary>Finds the shift of a DATUM clause. Most .prj files name a datum and leave out its shift.</summary>
internal static partial class WktDatums
{
    /// <param name="coded">The datum that an EPSG code in the same text stands for, if it is built in.</param>
    public static Datum Read(WktNode node, Datum? coded)
    {
        var spheroid = node.Get("SPHEROID");
        var ellipsoid = new Ellipsoid(spheroid.Number(1), spheroid.Number(2));
        if (ellipsoid.Radius is < 6350e3 or > 6400e3)
        {
            throw new NotOnEarthException(ellipsoid.Radius);
        }

        if (ellipsoid.InverseFlattening is not (0 or >= 150))
        {
            throw new FormatException("the inverse flattening of its SPHEROID is not the Earth's");
        }

        var key = Spelling.Key(node.Name.StartsWith("D_", StringComparison.Ordinal) ? node.Name[2..] : node.Name);
        var known = (Named(key) ?? coded) is { } found && found.Ellipsoid.IsLike(ellipsoid)
            ? found with { Ellipsoid = ellipsoid }
            : null;
        var given = node.Find("TOWGS84") is { } clause ? ReadShift(clause) : null;
        if (given is not null && given != DatumShift.None)
        {
            return given == known?.Shift ? known : new(ellipsoid, given);
        }

        // Spheres serve global grids, whose degrees are those of WGS 84.
        var isGlobal = ellipsoid.IsLike(Ellipsoid.Wgs84);
        if (ellipsoid.Flattening == 0 || (isGlobal && given is not null && known?.Shift is null))
        {
            return new(ellipsoid);
        }

        // Zeros stand for a shift that the writer did not know.
        return known ?? new(ellipsoid, isGlobal ? null : given)
        {
            IsGuessed = true,
            Caveat = $"The shift from the datum {Spelling.Quote(node.Name)} to WGS 84 is not known. "
                + (isGlobal
                    ? "Most datums on its ellipsoid need none, but with some, positions are up to 350 m off. "
                    : "Positions may be some hundred metres off, and on remote islands up to 3000 m. ")
                + $"Add TOWGS84 to the .prj file{(isGlobal ? ", with zeros for no shift" : "")}, or save the data in WGS 84.",
        };
    }

    private static DatumShift ReadShift(WktNode node) => node.Values.Select((_, i) => node.Number(i)).ToArray() switch
    {
        [var x, var y, var z] => new(x, y, z),
        [var x, var y, var z, var rx, var ry, var rz, var ppm] => new(x, y, z, rx, ry, rz, ppm),
        _ => throw new FormatException("its TOWGS84 has neither three nor seven numbers"),
    };

    private static Datum? Named(string key) => key switch
    {
        "osgb36" or "osgb1936" or "ordnancesurveyofgreatbritain1936" => Datum.Osgb36,
        "amersfoort" => Datum.Amersfoort,
        "deutscheshauptdreiecksnetz" => Datum.Dhdn,
        "ch1903" => Datum.Ch1903,
        "european1950" or "europeandatum1950" => Datum.Ed50,
        "northamerican1927" or "northamericandatum1927" => Datum.Nad27,
        "cape" => Datum.Cape,
        "arc1960" => Datum.Arc1960,

        "mgi" or "militargeographischeinstitut" =>
            new(Ellipsoid.Bessel, new(577.326, 90.129, 463.919, 5.137, 1.474, 5.297, 2.4232))
            {
                Caveat = "The datum MGI gets the shift for Austria, and is right there. In the former Yugoslavia, whose "
                    + "datum has the same name, positions are up to 350 m off: add its TOWGS84 to the .prj file, or save the "
                    + "data in WGS 84.",
            },
        "israel" or "israel1993" => Datum.Rough("Israel 1993", 15, Ellipsoid.Grs80, new(-48, 55, 52)),
        "ggrs87" or "ggrs1987" or "greekgeodeticreferencesystem1987" => new(Ellipsoid.Grs80, new(-199.87, 74.79, 246.62)),
        "ntf" or "ntfparis" or "nouvelletriangulationfrancaise" or "nouvelletriangulationfrancaiseparis" =>
            Datum.Rough("NTF", 10, new(6378249.2, 293.466021293627), new(-168, -60, 320)),
        "belge1972" or "reseaunationalbelge1972" =>
            new(Ellipsoid.International, new(-106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747)),
        "tm65" or "tm75" or "geodeticdatumof1965" =>
            new(new(6377340.189, 299.3249646), new(482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15)),
        "sjtsk" or "systemoftheunifiedtrigonometricalcadastralnetwork" =>
            Datum.Rough("S-JTSK", 20, Ellipsoid.Bessel, new(589, 76, 480)),
        "vn2000" or "vietnam2000" => new(Ellipsoid.Wgs84, new(-191.904, -39.303, -111.45, 0.0093, -0.0198, 0.0043, 0.2529)),
        _ => SatelliteDatum().IsMatch(key) ? Datum.Wgs84 : null,
    };

    /// <summary>The ellipsoid alone proves nothing: the datums of Kuwait and Cyprus have it too, and are shifted.</summary>
    [GeneratedRegex("""
        [ie]tr[fs] | sirgas | terrestrialreference | geocentri
        | ^( wgs(19)?84 | worldgeodeticsystem1984 | ig[sb][0-9] | euref | nad(19)?83 | northamerican(datum(of)?)?1983
           | gda(19)?94 | gda2020 | nzgd2000 | newzealandgeodeticdatum2000 | jgd20 | japanesegeodeticdatum20 | china2000
           | cgcs2000 | korea2000 | twd(19)?97 | taiwandatum1997 | svy21 | hartebeesthoek | magna | posgar
           | posicionesgeodesicas | rgf | reseaugeodesique | sweref99 | irenet95 | rdn2008 | retedinamica )
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex SatelliteDatum();
}

/// <summary>A system of another body, which no conversion would bring onto the map.</summary>
internal sealed class NotOnEarthException(double radius) : FormatException(
    FormattableString.Invariant($"it lies on a body with a radius of {radius / 1000:0.###} km, not on the Earth"));
