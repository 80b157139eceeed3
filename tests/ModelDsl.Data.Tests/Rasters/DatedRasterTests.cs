using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Tests.Files;

namespace ModelDsl.Data.Tests.Rasters;

public sealed class DatedRasterTests : IDisposable
{
    private const string Header = "ncols 1\nnrows 1\nxllcorner 30\nyllcorner -25\ncellsize 2\n";

    private static readonly (string Name, string Text)[] Series =
    [
        ("grass/metadata.csv", "Date;File\n2011-1-1T0:00:00;grids\\wet.asc\n2010-1-1;grids/DRY.asc\n2012-1-1;./grids/dry.asc\n"),
        ("grass/readme.txt", "The .asc files are synthetic."),
        ("grass/legend.csv", "code,meaning\n1,dry\n"),
        ("grass/grids/dry.asc", Header + "1"),
        ("grass/grids/wet.asc", Header + "2"),
        ("__MACOSX/grass/._metadata.csv", "litter"),
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("all.zip")]
    [InlineData("grass")]
    [InlineData("grass/metadata.csv")]
    public void Each_grid_holds_from_its_date_until_the_next(string path)
    {
        folder.WriteZip("all.zip", Series);
        Array.ForEach(Series, file => folder.Write(file.Name, file.Text));
        var layer = RasterLayer.Open(new(folder.PathTo(path)));
        layer.Place(new LocalProjection(new(31, -24)));
        DateTime[] dates = [new(2009, 12, 31), new(2010, 12, 31), new(2011, 1, 1), new(2030, 1, 1), new(2011, 6, 1)];
        Assert.Equal([double.NaN, 1, 2, 1, 2], dates.Select(date =>
        {
            layer.Advance(date);
            return layer.At(default);
        }));
        Assert.Equal(new DateTime(2013, 1, 1), layer.Period!.End);
    }

    [Fact]
    public void A_later_grid_may_have_other_cells()
    {
        var finer = "ncols 3\nnrows 1\nxllcorner 29.5\nyllcorner -24.5\ncellsize 1\n4 5 6";
        var layer = Open(("i.csv", "year,file\n2010,a.asc\n2011,b.asc"), ("a.asc", Header + "1"), ("b.asc", finer));
        layer.Advance(new(2011, 1, 1));
        Assert.Equal((1, 5, 6), (layer.Columns, layer.Value(0), layer.At(new(32, -24))));
    }

    [Fact]
    public void A_bad_grid_is_found_before_a_run_that_needs_it()
    {
        var layer = Open(("i.csv", "year,file\n2010,a.asc\n2011,b.asc"), ("a.asc", Header + "1"), ("b.asc", Header));
        layer.Verify(new(2010, 1, 1), new(2010, 12, 31));
        Assert.Contains(
            "z.zip/b.asc", Assert.Throws<DataException>(() => layer.Verify(new(2010, 1, 1), new(2011, 1, 1))).Message);
    }

    [Theory]
    [InlineData("date,file\n2010-01-01,a.asc\n2011-01-01,c.asc", "i.csv(3,2): \"c.asc\" in column \"file\" is not a file")]
    [InlineData("date,file\n2010-01-01,a.asc\n2010-01-01,b.asc", "i.csv(3,2): \"b.asc\" in column \"file\" has the same date")]
    [InlineData("code,meaning\n1,dry", "several rasters and no index")]
    public void A_fault_in_the_index_names_its_place(string index, string expected) => Assert.Contains(
        expected, Assert.Throws<DataException>(() => Open(("i.csv", index), ("a.asc", Header + "1"), ("b.asc", Header + "2")))
            .Message);

    private RasterLayer Open(params (string, string)[] entries) => RasterLayer.Open(new(folder.WriteZip("z.zip", entries)));
}
