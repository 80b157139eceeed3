using System.IO.Compression;
using System.Text;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Features;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;
using NetTopologySuite.IO.Esri;

namespace ModelDsl.Data.Tests.Features;

public sealed class ShapefileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", null, 0, "Ñandú")]
    [InlineData("utf-8", null, 0x57, "Ñandú")]
    [InlineData("1252", null, 0, "café")]
    [InlineData("1252", null, 0x57, "Nação")]
    [InlineData("1251", null, 0xC9, "Волга")]
    [InlineData("1251", "ANSI 1251", 0x57, "Волга")]
    [InlineData("28592", "88592", 0, "Łódź")]
    [InlineData("utf-8", "UTF-8\r\n", 0xC9, "Łódź")]
    public void Text_follows_the_cpg_file_the_language_byte_or_its_own_bytes(
        string encoding, string? cpg, byte language, string name)
    {
        // Latin-1 passes any bytes through the writer.
        var bytes = Encoding.Latin1.GetString(TextDecoding.Named(encoding)!.GetBytes(name));
        var path = folder.WriteShapefile(ShapeType.Point, Encoding.Latin1, ("POINT (1 2)", bytes));
        folder.Patch("a.dbf", 29, language);
        if (cpg is not null)
        {
            folder.Write("a.CPG", cpg);
        }

        Assert.Equal(name, Read(path).Columns[0].Values[0]);
        Assert.Equal(encoding == "1252" && language == 0, Read(path).Warnings.Contains(VectorFile.GuessedEncoding));
    }

    [Fact]
    public void Text_that_contradicts_its_cpg_file_is_an_error_that_the_model_can_overrule()
    {
        var path = folder.WriteShapefile(ShapeType.Point, Encoding.Latin1, ("POINT (1 2)", "Ñandú"));
        folder.Write("a.cpg", "UTF-8");

        Assert.Contains("a.dbf: Feature 1: Its text is not in", Assert.Throws<DataException>(() => Read(path)).Message);
        Assert.Equal("Ñandú", VectorFile.Read(DataFile.Find(path), new(path) { Encoding = "latin1" }).Columns[0].Values[0]);
    }

    [Fact]
    public void Null_shapes_and_deleted_rows_leave_the_others_paired()
    {
        var path = folder.WriteShapefile(
            ShapeType.PointZM, Encoding.UTF8, ("POINT ZM (1 2 3 4)", "deleted"), ("POINT EMPTY", "null"),
            ("POINT ZM (5 6 7 8)", "kept"));
        folder.Patch("a.dbf", 65, (byte)'*');
        var file = Read(path);

        Assert.Equal(["null", "kept"], file.Columns[0].Values);
        Assert.Equal([2, 3], file.Numbers);
        Assert.Equal([[], [new(5, 6)]], file.Shapes.Select(shape => shape.Vertices()));
    }

    [Fact]
    public void A_zip_with_a_folder_and_upper_case_names_is_read()
    {
        folder.WriteShapefile(ShapeType.PolyLine, Encoding.UTF8, ("LINESTRING (1 2, 3 4)", "river"));
        folder.Write("a.prj", """PROJCS["any",AUTHORITY["EPSG","32736"]]""");
        using (var zip = ZipFile.Open(folder.PathTo("a.zip"), ZipArchiveMode.Create))
        {
            foreach (var extension in new[] { "shp", "dbf", "prj" })
            {
                zip.CreateEntryFromFile(folder.PathTo($"a.{extension}"), $"maps/A.{extension.ToUpperInvariant()}");
            }
        }

        var file = Read(folder.PathTo("a.zip"));

        Assert.Equal(("river", 32736, "LineString"), (file.Columns[0].Values[0], file.Crs?.Epsg, file.Shapes[0].GeometryType));
    }

    [Theory]
    [InlineData("a.shp")]
    [InlineData("a.dbf")]
    public void A_file_cut_short_anywhere_is_an_error_that_names_it(string name)
    {
        var path = Islands();
        var whole = File.ReadAllBytes(folder.PathTo(name));
        for (var length = 0; length < whole.Length - 1; length++)
        {
            folder.Write(name, whole[..length]);

            Assert.Matches($"{name}: .*cut short", Assert.Throws<DataException>(() => Read(path)).Message);
        }
    }

    [Theory]
    [InlineData(108, 1, "Feature 1: The shape is damaged, or of another type")]
    [InlineData(151, 0x7F, "Feature 1: The shape is damaged")]
    [InlineData(166, 0x77, "Feature 1: The shape is damaged. One of its rings is not closed")]
    public void A_damaged_shape_is_an_error_that_names_the_feature(int at, byte value, string message)
    {
        var path = Islands();
        folder.Patch("a.shp", at, value);

        Assert.Contains(message, Assert.Throws<DataException>(() => Read(path)).Message);
    }

    [Fact]
    public void A_hole_goes_to_the_shell_around_it_whatever_their_order()
    {
        var path = folder.WriteShapefile(
            ShapeType.Polygon,
            Encoding.UTF8,
            ("MULTIPOLYGON (((0 0, 0 9, 9 9, 9 0, 0 0)), ((3 3, 3 4, 4 4, 4 3, 3 3), (1 1, 8 1, 8 8, 1 8, 1 1)))", "atoll"));
        var shape = Read(path).Shapes[0];

        Assert.Equal((true, 81 - 49 + 1), (shape.IsValid, shape.Area));
    }

    private static VectorFile Read(string path) =>
        VectorFile.Read(DataFile.Resolve(new DataSource(path), "vector file", [.. VectorFile.Extensions]), new(path));

    private string Islands() =>
        folder.WriteShapefile(
            ShapeType.Polygon, Encoding.UTF8, ("POLYGON ((1 1, 1 2, 2 2, 1 1))", "a"), ("POLYGON ((5 5, 5 6, 6 6, 5 5))", "b"));
}
