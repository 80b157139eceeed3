using BitMiracle.LibTiff.Classic;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Rasters;

/// <summary>Finds where the cells of a TIFF image lie.</summary>
internal static class TiffPlacement
{
    private const int PixelScale = 33550;
    private const int TiePoints = 33922;
    private const int Transformation = 34264;

    public static GridGeometry? FromTags(DataFile file, Tiff tiff, int columns, int rows, bool pixelIsPoint)
    {
        GridGeometry? geometry = (tiff.Doubles(PixelScale), tiff.Doubles(TiePoints), tiff.Doubles(Transformation)) switch
        {
            // Like GDAL, take the height as positive: writers that give it a sign still mean north up.
            ([not 0 and var dx, not 0 and var dy, ..], [var i, var j, _, var x, var y, ..], _) =>
                new(columns, rows, new(x - i * dx, y + j * Math.Abs(dy)), new(dx, 0), new(0, -Math.Abs(dy))),
            (_, _, { Length: 16 } m) => new(columns, rows, new(m[3], m[7]), new(m[0], m[4]), new(m[1], m[5])),
            (_, { Length: > 6 }, _) =>
                throw file.Fault("It is placed by control points only. Warp it to a regular grid, as gdalwarp does."),
            _ => null,
        };
        return pixelIsPoint && geometry is not null ? FromCentre(geometry) : geometry;
    }

    public static DataFile? WorldFile(DataFile image) =>
        image.Sibling(".tfw") ?? image.Sibling(image.Extension + "w") ?? image.Sibling(".wld");

    public static GridGeometry FromWorldFile(DataFile world, int columns, int rows) => TextDecoding.Read(world, null, text =>
    {
        var tokens = new GridTokens(text);
        return FromCentre(
            new(columns, rows, ColumnStep: new(Next(), Next()), RowStep: new(Next(), Next()), Corner: new(Next(), Next())));

        double Next() => tokens.MoveNext() && tokens.TryNumber(out var value)
            ? value
            : throw world.Fault("A world file must have six numbers, one on each line.", tokens.Line);
    });

    private static GridGeometry FromCentre(GridGeometry geometry) => geometry with { Corner = geometry.ToFile(new(-0.5, -0.5)) };
}
