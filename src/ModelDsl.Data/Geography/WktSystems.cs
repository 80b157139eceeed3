using System.Globalization;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Geography;

/// <summary>Builds a coordinate system from well-known text, as Esri and GDAL write it.</summary>
internal static class WktSystems
{
    public static CoordinateSystem Read(WktNode root)
    {
        if (root.Keyword is "COMPD_CS" or "COMPOUNDCRS" && root.Children.Count > 0)
        {
            return Read(root.Children[0]);
        }

        if (BuiltIn(root) is not { } known)
        {
            return Described(root, CodeOf(root), null).System;
        }

        // The text of the web Mercator often describes the plain one. WKT 2 is read by its code alone.
        if (known.Epsg == 3857 || root.Keyword is not ("GEOGCS" or "PROJCS"))
        {
            return known;
        }

        try
        {
            // A text that was edited, to feet or to another shift, often keeps its old code.
            var (described, origin) = Described(root, null, known.Datum);
            Vec[] places = known.IsGeographic ? [new(0, 0), new(90, 0), new(0, 60)] : [origin + new Vec(1, -1)];
            var agrees = places.All(place => described.Disagreement(known, known.FromDegrees(place)) < 1);
            return agrees ? known : described;
        }
        catch (FormatException)
        {
            return known;
        }
    }

    public static FormatException TurnedAxes() =>
        new("its axes point south and west, which is supported only for the south-orientated transverse Mercator");

    private static int? CodeOf(WktNode node) => (node.Find("AUTHORITY") ?? node.Find("ID")) is { Values: ["EPSG", var text, ..] }
        && int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static CoordinateSystem? BuiltIn(WktNode node) => CodeOf(node) is { } code ? EpsgSystems.Find(code) : null;

    private static (CoordinateSystem System, Vec Origin) Described(WktNode root, int? code, Datum? coded)
    {
        var geographic = root.Keyword switch
        {
            "GEOGCS" => root,
            "PROJCS" => root.Get("GEOGCS"),
            _ => throw new FormatException($"a {root.Keyword} is not supported, only the GEOGCS and PROJCS of WKT 1"),
        };
        var datum = WktDatums.Read(geographic.Get("DATUM"), coded ?? BuiltIn(geographic)?.Datum);
        var angle = UnitOf(geographic) is { } radians ? Math.Round(double.RadiansToDegrees(radians), 7) : 1;
        var meridian = geographic.Find("PRIMEM") is { } prime ? prime.Name == "Paris" ? 2.33722917 : prime.Number(1) : 0;
        var method = root.Keyword == "PROJCS" ? root.Get("PROJECTION").Name.ToLowerInvariant() : null;
        var isSouthOrientated = method == "transverse_mercator_south_orientated";
        if (!isSouthOrientated && HasTurnedAxes(root, method, geographic.Get("DATUM").Name))
        {
            throw TurnedAxes();
        }

        if (method is null)
        {
            return (new(root.Name, code, datum, null, angle) { PrimeMeridian = meridian }, default);
        }

        var unit = UnitOf(root) ?? 1;
        var p = WktProjections.Parameters(root, angle, unit);
        var projection = WktProjections.Create(root, method, datum.Ellipsoid, p);
        return (
            new(root.Name, code, datum, projection, isSouthOrientated ? -unit : unit) { PrimeMeridian = meridian },
            new(p["central_meridian"] + meridian, p["latitude_of_origin"]));
    }

    private static double? UnitOf(WktNode node) => node.Find("UNIT")?.Number(1) switch
    {
        <= 0 => throw new FormatException($"the UNIT of its {node.Keyword} is not positive"),
        var size => size,
    };

    private static bool HasTurnedAxes(WktNode root, string? method, string datum)
    {
        var directions = root.All("AXIS").Select(axis => axis.Values.ElementAtOrDefault(1)?.ToUpperInvariant()).ToList();

        // Seen from a pole, both of the usual axes point south. Esri's text and GeoTIFF's keys cannot state axes at all, so the
        // two cadastral grids of the Austrian Empire are known by their datums.
        return directions.Count > 0
            ? directions is not ["SOUTH", "SOUTH"] && directions.Exists(direction => direction is "SOUTH" or "WEST")
            : method is "cassini" or "cassini_soldner"
                && Spelling.Key(datum) is var key && (key.Contains("gusterberg") || key.Contains("ststephen"));
    }
}
