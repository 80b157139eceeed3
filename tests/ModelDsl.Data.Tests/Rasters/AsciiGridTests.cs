using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Tests.Rasters;

public sealed class AsciiGridTests : IDisposable
{
    private const string Header = "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 0.5\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Header + "NODATA_value -1\n0.1 -1\n3000000001 -4\n")]
    [InlineData(Header + "0.1 -9999 3000000001 -4\r\n\u001A")]
    [InlineData(Header + "0.1 -9999 3000000001 -4")]
    [InlineData(Header + "nodata_value -9999.9\n0.1 -9999.900390625 3000000001 -4")]
    [InlineData(Header + "nodata_value nan\n1e-1\tnan\n\n3.000000001E+09\n-4\n")]
    [InlineData(Header + "nodata_value -3.4028234663852886e+38\n.1 -3.402823e+38 3000000001 -4")]
    [InlineData("\uFEFFNROWS 2\r\nNCOLS 2\r\nDX ,5\r\nDY 0,5\r\nXLLCENTER 10,25\r\nYLLCENTER 20,25\r\n0,1 NA\r\n3000000001 -4,0")]
    public void Each_spelling_gives_the_same_exact_cells(string text)
    {
        var layer = Open(text);
        Assert.Equal([3000000001, -4, 0.1, double.NaN], Enumerable.Range(0, 4).Select(layer.Value));
        Assert.Equal((new Box(10, 20, 11, 21), 4326), (layer.Bounds, layer.System!.Epsg));
    }

    [Theory]
    [InlineData(Header + "1 2\n3", "g.asc(7,1): The file ends after 3 of its 4 values")]
    [InlineData(Header + "1 2\n3 4\n5", "g.asc(8,1): There are more values")]
    [InlineData(Header + "1 2\r\n3 four", "g.asc(7,3): \"four\" is not a number")]
    [InlineData("ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\n1 2 3 4", "lacks cellsize")]
    [InlineData(Header + "1 2.\u0011\n3 4", "g.asc(6,3): ")]
    [InlineData("ncols 2\nnrow 2", "Did you mean \"nrows\"?")]
    [InlineData("ncols -2", "g.asc(1,7): ncols must be a whole number above zero")]
    [InlineData("ncols 40000\nnrows 40000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1", "more than the file can hold")]
    public void A_fault_names_its_place_and_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<DataException>(() => Open(text)).Message);

    [Fact]
    public void Coordinates_that_cannot_be_degrees_serve_a_grid_but_need_a_code_on_a_map()
    {
        var layer = Open("ncols 1\nnrows 1\nxllcorner 499990\nyllcorner 9999990\ncellsize 20\n8");
        var plane = new LocalProjection(new(33, 0));
        Assert.Equal(8, layer.Value(0));
        Assert.Contains("with crs:", Assert.Throws<DataException>(() => layer.Place(plane)).Message);

        var named = RasterLayer.Open(new(folder.PathTo("g.asc")) { Crs = 32736 }, numerator: 1000);
        named.Place(plane);
        Assert.Equal(8000, named.At(default));
    }

    [Fact]
    public void A_large_grid_takes_little_more_memory_than_its_values()
    {
        var row = string.Concat(Enumerable.Repeat("7 ", 2000));
        var header = "ncols 2000 nrows 1000 xllcorner 0 yllcorner 0 cellsize 1";
        File.WriteAllLines(folder.PathTo("g.asc"), Enumerable.Repeat(row, 1000).Prepend(header));
        var before = GC.GetAllocatedBytesForCurrentThread();
        var layer = RasterLayer.Open(new(folder.PathTo("g.asc")));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 8_000_000, 9_000_000);
        Assert.Equal(7, layer.Value(1_999_999));
    }

    private RasterLayer Open(string text) => RasterLayer.Open(new(folder.Write("g.asc", text)));
}
