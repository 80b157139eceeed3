using System.Text.Json.Nodes;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Inspection;
using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Tests.Rasters;

public sealed class ExternalRasterTests
{
    [ExternalDataFact]
    public void Every_public_raster_gives_the_values_that_GDAL_gives()
    {
        var files = JsonNode.Parse(File.ReadAllText(Checkout.External("formats/expected.json")))!["files"]!.AsObject();
        var rasters = files.Where(file => (string?)file.Value!["kind"] == "raster").ToList();
        Assert.NotEmpty(rasters);
        foreach (var (name, expected) in rasters)
        {
            var path = Checkout.External($"formats/{name}");
            var actual = JsonNode.Parse(FileInspector.Inspect(path).ToJson())!;
            Assert.Equal((long)expected!["valid_cells"]!, (long)actual["validCells"]!);
            Assert.All(
                ["cols", "rows", "min", "max", "mean"], key => Assert.Equal((double)expected[key]!, (double)actual[key]!, 1e-9));
            Assert.All([0, 1, 2, 3], i => Assert.Equal((double)expected["bounds"]![i]!, (double)actual["bounds"]![i]!, 1e-8));

            var layer = RasterLayer.Open(new(path));
            foreach (var sample in expected["samples"]!.AsArray())
            {
                Assert.Equal((double?)sample!["value"] ?? double.NaN, layer.At(new((double)sample["x"]!, (double)sample["y"]!)));
            }
        }
    }

    [ExternalDataTheory]
    [InlineData("elevation.asc")]
    [InlineData("elevation.tif")]
    public void The_elephants_stand_at_the_altitude_that_GDAL_finds(string name)
    {
        var (layer, plane) = (RasterLayer.Open(new(Checkout.External($"kruger/{name}"))), new LocalProjection(
            new(31.46, -23.93)));
        layer.Place(plane);
        var elephants = Table.Read(new(Checkout.External("kruger/elephants.csv"))).Degrees();
        Assert.Equal(291.08, elephants.Average(degrees => layer.At(plane.ToMetres(degrees))), 0.005);
        Assert.Equal(378.585, Enumerable.Range(0, layer.Columns * layer.Rows).Average(layer.Value), 0.0005);
    }

    [ExternalDataTheory]
    [InlineData("border.zip", 1_686_403)]
    [InlineData("shade.zip", 98_460)]
    public void The_zipped_Kruger_rasters_have_their_stated_cells(string name, long cells) =>
        Assert.Equal(cells, (long)FileInspector.Inspect(Checkout.External($"kruger/{name}")).Facts["validCells"]!);

    [ExternalDataFact]
    public void The_biomass_series_has_a_grid_for_each_year()
    {
        var series = RasterLayer.Open(new(Checkout.External("kruger/biomass.zip")));
        var single = RasterLayer.Open(new(Checkout.External("formats/biomass_2010.asc")));
        series.Advance(new(2010, 7, 1));
        Assert.Equal(Enumerable.Range(1979, 121), series.Catalog.Dates.Select(date => date.Year));
        Assert.Equal(Enumerable.Range(0, 32).Select(single.Value), Enumerable.Range(0, 32).Select(series.Value));
    }
}
