using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Tests.Rasters;

/// <summary>Fixtures/make.sh says what the fixtures hold.</summary>
public sealed class GeoTiffTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("byte-strips")]
    [InlineData("int8-packbits")]
    [InlineData("int16-big-endian-lzw")]
    [InlineData("uint16-12-bits")]
    [InlineData("uint32-planar-tiles")]
    [InlineData("int64-predictor")]
    [InlineData("float32-predictor-tiles")]
    [InlineData("float64-big-endian-planar")]
    [InlineData("bigtiff")]
    [InlineData("pixel-is-point")]
    [InlineData("inner-mask")]
    [InlineData("outer-mask")]
    [InlineData("aux-xml")]
    public void Each_layout_gives_the_same_cells_in_the_same_place(string name)
    {
        var layer = Open(name);
        var expected = Enumerable.Range(0, 360).Select(i => i % 20 + 5 * (17 - i / 20)).Select(v => v == 7 ? double.NaN : v);
        Assert.Equal(expected, Enumerable.Range(0, 360).Select(layer.Value));
        Assert.Equal((new Box(350000, 7300000, 350600, 7300540), 32736), (layer.Bounds, layer.System!.Epsg));
        Assert.Equal(1, RasterLayer.Open(new(Fixture(name))).Value(0));
    }

    [Fact]
    public void A_world_file_places_a_plain_image() => Assert.Equal(Open("byte-strips").Bounds, Open("world-file").Bounds);

    [Fact]
    public void Transparent_cells_have_no_data()
    {
        var layer = RasterLayer.Open(new(Fixture("alpha")));
        Assert.Equal(Enumerable.Range(0, 360).Select(Open("byte-strips").Value), Enumerable.Range(0, 360).Select(layer.Value));
    }

    [Theory]
    [InlineData("byte-strips", 32736)]
    [InlineData("in-yards", 4326)]
    [InlineData("world-file", 4326)]
    public void A_prj_file_counts_only_where_the_keys_do_not_serve(string name, int code)
    {
        folder.Write("a.prj", """GEOGCS["any",AUTHORITY["EPSG","4326"]]""");
        Assert.Equal(code, RasterLayer.Open(new(folder.Write("a.tif", File.ReadAllBytes(Fixture(name))))).System!.Epsg);
    }

    [Theory]
    [InlineData("in-yards")]
    [InlineData("from-paris")]
    [InlineData("in-grads")]
    public void Keys_that_would_be_taken_for_metres_or_Greenwich_are_refused(string name) =>
        Assert.Contains("a unit or a prime meridian", Assert.Throws<DataException>(() => Open(name).System).Message);

    [Theory]
    [InlineData(31, "beside")]
    [InlineData(33, "Transverse Mercator")]
    public void A_prj_file_replaces_an_unknown_datum_only_if_it_means_the_same_place(int meridian, string name)
    {
        folder.Write(
            "a.prj",
            $"""
            PROJCS["beside",GEOGCS["g",DATUM["WGS_1984",SPHEROID["s",6378137,298.257223563]]],PROJECTION["Transverse_Mercator"],
              PARAMETER["Central_Meridian",{meridian}],PARAMETER["False_Easting",3e5],PARAMETER["False_Northing",1e7]]
            """);
        var layer = RasterLayer.Open(new(folder.Write("a.tif", File.ReadAllBytes(Fixture("own-projection")))));
        Assert.Equal(name, layer.System!.Name);
    }

    [Fact]
    public void An_ellipsoid_that_only_an_unknown_code_gives_is_refused()
    {
        // The key of the semi-major axis, 2057, gets a number that means nothing.
        var bytes = File.ReadAllBytes(Fixture("own-greek-grid"));
        bytes[bytes.AsSpan().IndexOf<byte>([0x09, 0x08, 0xB0, 0x87])] = 0xFF;
        var layer = RasterLayer.Open(new(folder.Write("a.tif", bytes)));
        Assert.Contains("Its ellipsoid is given only by a code", Assert.Throws<DataException>(() => layer.System).Message);
    }

    [Fact]
    public void A_raster_that_reaches_beyond_its_projection_is_refused() => Assert.Contains(
        "too far from the central meridian",
        Assert.Throws<DataException>(() => Open("wide-cassini").Place(new LocalProjection(new(1, 20)))).Message);

    [Fact]
    public void Cells_count_from_the_south_when_the_file_does() =>
        Assert.Equal((6, 6), (Open("south-up").Value(21), Open("south-up").At(new(350045, 7300045))));

    [Fact]
    public void Packed_values_are_unpacked() => Assert.Equal(85 * 0.5 + 100, Open("packed").Value(0));

    [Fact]
    public void Tiles_that_a_sparse_file_leaves_out_have_no_data() =>
        Assert.Equal((double.NaN, 85), (Open("sparse").Value(0), Open("sparse").Value(16)));

    // The degrees of the north-west corner are from gdaltransform.
    [Theory]
    [InlineData("byte-strips", 31.520719392846, -24.4013245205511)]
    [InlineData("own-projection", 31.4929156714786, -24.3979962382462)]
    [InlineData("esri-web-mercator", 3.14410349441832, 54.682769650122)]
    [InlineData("own-greek-grid", 22.2733238656942, 38.843511023112)]
    public void A_projected_raster_lines_up_with_degrees(string name, double longitude, double latitude)
    {
        var (layer, plane) = (Open(name), new LocalProjection(new(31, -24)));
        layer.Place(plane);
        var corner = plane.ToMetres(new(longitude, latitude));
        Assert.Equal(0, layer.At(corner + new Vec(0.1, -0.1)));
        Assert.Equal((double.NaN, double.NaN), (layer.At(corner + new Vec(-0.1, -0.1)), layer.At(corner + new Vec(0.1, 0.1))));
    }

    [Fact]
    public void A_zipped_file_is_read()
    {
        using (var zip = ZipFile.Open(folder.PathTo("a.zip"), ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(Fixture("uint32-planar-tiles"), "maps/A.TIF");
        }

        Assert.Equal(85, RasterLayer.Open(new(folder.PathTo("a.zip")) { Band = 2 }).Value(0));
    }

    [Fact]
    public void What_cannot_be_read_is_refused_with_its_cause()
    {
        var cut = folder.Write("cut.tif", File.ReadAllBytes(Fixture("byte-strips"))[..^50]);
        Assert.Contains("cut short", Refusal(new(cut)));
        Assert.Contains("ZSTD, is not supported", Refusal(new(Fixture("zstd"))));
        Assert.Contains("no band 3: the file has 2", Refusal(new(Fixture("bigtiff")) { Band = 3 }));
        Assert.Contains("neither a GeoTIFF", Refusal(new(folder.Write("text.tif", "Not found"))));
    }

    [Fact]
    public void A_header_that_promises_too_much_is_refused_before_allocating()
    {
        var bytes = File.ReadAllBytes(Fixture("int64-predictor"));
        BitConverter.TryWriteBytes(bytes.AsSpan(18), (ushort)9000);
        BitConverter.TryWriteBytes(bytes.AsSpan(30), (ushort)9000);
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("9000 by 9000", Refusal(new(folder.Write("big.tif", bytes))));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }

    [Fact]
    public void A_tag_that_reaches_beyond_the_file_is_refused()
    {
        var bytes = File.ReadAllBytes(Fixture("byte-strips"));
        BitConverter.TryWriteBytes(bytes.AsSpan(14), 1_000_000_000);
        Assert.Contains("tags lie beyond its end", Refusal(new(folder.Write("tag.tif", bytes))));
    }

    [Fact]
    public void A_transformation_matrix_may_turn_the_grid()
    {
        // Cell (column, row) has its corner at (100 + 4 * column + 3 * row, 200 + 3 * column - 4 * row).
        var layer = Open("turned");
        Assert.Equal(2 + 5 * 3, layer.At(new(100 + 4 * 2.5 + 3 * 3.5, 200 + 3 * 2.5 - 4 * 3.5)));
        Assert.Equal(new Box(100, 128, 234, 260), layer.Bounds);
    }

    [Fact]
    public void Big_endian_floats_with_a_predictor_follow_the_specification()
    {
        // 1 and 2.5 are 3F800000 and 40200000; their bytes by significance are 3F 40 80 20 00 00 00 00, stored as differences.
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            zlib.Write([0x3F, 0x01, 0x40, 0xA0, 0xE0, 0, 0, 0]);
        }

        using (var tiff = Create("wb", 2, 1))
        {
            tiff.SetField(TiffTag.PREDICTOR, Predictor.FLOATINGPOINT);
            tiff.WriteRawStrip(0, packed.ToArray(), (int)packed.Length);
        }

        var layer = RasterLayer.Open(new(folder.PathTo("made.tif")));
        Assert.Equal((1, 2.5), (layer.Value(0), layer.Value(1)));
    }

    [Fact]
    public void A_large_raster_takes_little_more_memory_than_its_values()
    {
        using (var tiff = Create("w", 4000, 4000))
        {
            var line = new byte[4000 * sizeof(float)];
            for (var row = 0; row < 4000; row++)
            {
                BitConverter.TryWriteBytes(line, (float)row);
                tiff.WriteScanline(line, row);
            }
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        var layer = RasterLayer.Open(new(folder.PathTo("made.tif")));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 64_000_000, 67_000_000);
        Assert.Equal(3999, layer.Value(0));
    }

    private static string Fixture(string name) => Checkout.PathTo($"tests/ModelDsl.Data.Tests/Rasters/Fixtures/{name}.tif");

    private static RasterLayer Open(string name) => RasterLayer.Open(new(Fixture(name)) { Band = 2 });

    private static string Refusal(DataSource source) => Assert.Throws<DataException>(() => RasterLayer.Open(source)).Message;

    private Tiff Create(string mode, int columns, int rows)
    {
        var tiff = Tiff.Open(folder.PathTo("made.tif"), mode);
        tiff.SetField(TiffTag.IMAGEWIDTH, columns);
        tiff.SetField(TiffTag.IMAGELENGTH, rows);
        tiff.SetField(TiffTag.ROWSPERSTRIP, rows);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 32);
        tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        return tiff;
    }
}
