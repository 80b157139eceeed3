using ModelDsl.CompilerServices;
using ModelDsl.Data.Features;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Tables;

/// <summary>The positions of a table's rows, from the columns that a model names or from those with the usual names.</summary>
internal static class TableCoordinates
{
    private static readonly string[] Longitudes =
        ["lon", "longitude", "long", "lng", "decimalLongitude", "location-long", "lon_dd"];
    private static readonly string[] Latitudes = ["lat", "latitude", "decimalLatitude", "location-lat", "lat_dd"];
    private static readonly string[] Eastings =
        ["x", "easting", "east", "x_coord", "coord_x", "point_x", "pos_x", "utm_x", "utm_easting"];
    private static readonly string[] Northings =
        ["y", "northing", "north", "y_coord", "coord_y", "point_y", "pos_y", "utm_y", "utm_northing"];

    /// <param name="preferDegrees">Which pair to take from a table that has both.</param>
    public static (string X, string Y)? CoordinateColumns(
        this Table table, string? x = null, string? y = null, bool preferDegrees = true)
    {
        // Names that go together come first: R calls its column of row numbers X.
        (string[] X, string[] Y)[] projected =
            [.. Eastings.Zip(Northings, (east, north) => (new[] { east }, new[] { north })), (Eastings, Northings)];
        (string[] X, string[] Y)[] pairs =
            preferDegrees ? [(Longitudes, Latitudes), .. projected] : [.. projected, (Longitudes, Latitudes)];
        foreach (var pair in pairs)
        {
            if ((x ?? table.FirstOf(pair.X)) is { } east && (y ?? table.FirstOf(pair.Y)) is { } north)
            {
                return (east, north);
            }
        }

        return null;
    }

    /// <summary>The numbers as the file has them, for a plane or a grid.</summary>
    public static Vec[] Coordinates(this Table table, string? x = null, string? y = null)
    {
        var columns = Require(table, x, y, preferDegrees: false);
        return x is null && columns.X == table.FirstOf(Longitudes)
            ? throw table.File.Fault(
                "Its positions are longitudes and latitudes, which mean nothing off the map. Use a geo layer, or write "
                + $"`x from \"{columns.X}\", y from \"{columns.Y}\"` to take the numbers as they are.",
                table.HeaderLine)
            : Read(table, columns);
    }

    /// <summary>Longitude and latitude in WGS 84, from the system that the <c>crs</c> option or a .prj file names.</summary>
    public static Vec[] Degrees(this Table table, string? x = null, string? y = null, Action<string>? warn = null)
    {
        var system = VectorFile.DeclaredCrs(table.File, table.Source, []) ?? CoordinateSystem.Wgs84;
        var columns = Require(table, x, y, system.IsGeographic);
        var points = Read(table, columns);

        // A .prj file of the same name may belong to a shapefile or a grid.
        if (!system.IsGeographic && table.Source.Crs is null && columns.X == table.FirstOf(Longitudes)
            && points.All(CoordinateSystem.CanBeDegrees))
        {
            system = CoordinateSystem.Wgs84;
        }

        system.DoubtsAbout(points).ToList().ForEach(doubt => warn?.Invoke(doubt));
        for (var row = 0; row < points.Length; row++)
        {
            if (system.IsGeographic && (Math.Abs(points[row].Y) > 90 || points[row].X is < -180 or > 360))
            {
                var (name, what) = Math.Abs(points[row].Y) > 90 ? (columns.Y, "latitude") : (columns.X, "longitude");
                throw table.Raw(table.IndexOf(name)).Fault(
                    row,
                    $"cannot be a {what} in degrees. If the coordinates are projected, name their EPSG code, as in "
                    + "`with crs: 32736`; otherwise see whether the columns are swapped.");
            }

            points[row] = system.ToDegrees(points[row]);
            if (!double.IsFinite(points[row].X + points[row].Y))
            {
                throw table.Fault(row, $"The position lies outside the coordinate system {system}.");
            }
        }

        return points;
    }

    private static (string X, string Y) Require(Table table, string? x, string? y, bool preferDegrees) =>
        table.CoordinateColumns(x, y, preferDegrees) ?? throw table.File.Fault(
            $"No columns give a position. The columns are: {Spelling.List(table.Columns)}. "
            + "Call them lon and lat, or x and y, or name them with `x from \"...\"` and `y from \"...\"`.",
            table.HeaderLine);

    private static Vec[] Read(Table table, (string X, string Y) columns)
    {
        return [.. Axis("x", columns.X).Zip(Axis("y", columns.Y), (x, y) => new Vec(x, y))];

        double[] Axis(string field, string name)
        {
            var column = table.Column(new ColumnRequest(field, ColumnType.Real) { Column = name, AllowEmpty = true });
            return Array.IndexOf(column.Empty, true) is >= 0 and var row
                ? throw table.Raw(table.IndexOf(name))
                    .Locate(row, $"The row has no position: column {Spelling.Quote(column.Name!)} has no value.")
                : column.Reals;
        }
    }
}
