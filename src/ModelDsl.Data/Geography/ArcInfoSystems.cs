using System.Globalization;

namespace ModelDsl.Data.Geography;

/// <summary>The older form of a .prj file, a word and a value a line, which ArcGIS writes beside ASCII grids.</summary>
internal static class ArcInfoSystems
{
    /// <summary>Null if the text has another form.</summary>
    public static CoordinateSystem? Read(string text)
    {
        var lines = text.TrimStart('\uFEFF').ToUpperInvariant().Split('\n', '\r')
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length > 1)
            .ToList();
        if (lines is not [["PROJECTION", var projection], ..])
        {
            return null;
        }

        var (zone, northing) = (Number("ZONE"), Number("YSHIFT"));
        var isSouth = zone < 0 || northing == 10e6;
        var isUtm = projection == "UTM" && Value("UNITS") is null or "METERS" && Math.Abs(zone) is >= 1 and <= 60
            && Number("XSHIFT") == 0 && northing is 0 or 10e6;
        var inDegrees = projection == "GEOGRAPHIC" && Value("UNITS") is null or "DD"
            && Number("XSHIFT") == 0 && northing == 0;
        var code = (Value("DATUM") ?? Value("SPHEROID")) switch
        {
            "WGS84" when inDegrees => 4326,
            "NAD83" when inDegrees => 4269,
            "NAD27" when inDegrees => 4267,
            "WGS84" when isUtm => (isSouth ? 32700 : 32600) + (int)Math.Abs(zone),
            "NAD83" when isUtm && !isSouth => 26900 + (int)zone,
            "NAD27" when isUtm && !isSouth => 26700 + (int)zone,
            _ => 0,
        };
        return EpsgSystems.Find(code)
            ?? throw new FormatException("of the old ArcInfo form, only degrees and UTM on WGS84, NAD83 or NAD27 are supported");

        string? Value(string word) => lines.Find(words => words[0] == word)?[1];

        double Number(string word) =>
            double.TryParse(Value(word) ?? "0", CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
    }
}
