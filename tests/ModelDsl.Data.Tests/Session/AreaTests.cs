namespace ModelDsl.Data.Tests.Session;

public class AreaTests : SessionFixture
{
    // From the closed formula for the area between two parallels of WGS 84.
    private const double BoxSize = 11226.47e6;

    [Fact]
    public void An_area_has_the_size_and_the_curved_edges_of_its_box_on_the_ellipsoid()
    {
        var park = OpenPark();

        Assert.Equal(1, park.Size / BoxSize, 1e-4);
        Assert.Equal(new Vec(31.5, -24.5), park.Projection.Origin);
        Assert.True(park.Contains(park.Projection.ToMetres(new(31.5, -24.00001))));
        Assert.False(park.Contains(park.Projection.ToMetres(new(31.5, -25.00001))));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("""{"type":"Polygon","coordinates":[[[179.5,-25], [-179.5, -25], [-179.5, -24], [179.5, -24], [179.5, -25]]]}""")]
    [InlineData("""{"type":"Polygon","coordinates":[[[179.5, -25], [180.5, -25], [180.5, -24], [179.5, -24], [179.5, -25]]]}""")]
    [InlineData("""
        { "type": "MultiPolygon", "coordinates": [[[[179.5, -25], [180, -25], [180, -24], [179.5, -24], [179.5, -25]]],
          [[[-180, -25], [-179.5, -25], [-179.5, -24], [-180, -24], [-180, -25]]]] }
        """)]
    public void An_area_may_cross_the_antimeridian(string json)
    {
        var area = Session.OpenArea("Sea", Save("sea.geojson", json));

        Assert.Equal(1, area.Size / BoxSize, 1e-4);
        Assert.All([179.9, 180, -179.9], lon => Assert.True(area.Contains(area.Projection.ToMetres(new(lon, -24.5)))));
    }

    [Fact]
    public void A_scenario_clips_the_area_and_leaves_out_the_rows_beyond_it()
    {
        Session.RestrictArea(31.5, -26, 33, -23);
        var park = OpenPark();
        var herds = Save("herds.csv", "lon,lat,size\n31.2,-24.5,1\n31.7,-24.5,2\n32.5,-24.5,3\n");
        var rows = Session.OpenGeoRows("Herd", herds, [new("size", CompilerServices.ColumnType.Whole)], park);

        Assert.Equal(0.5, park.Size / BoxSize, 1e-4);
        Assert.Equal([2, 3], rows.Columns[0].Wholes);
        Assert.EndsWith("herds.csv(4): Too big.", rows.Fault(1, "Too big.").Message);
        Assert.Collection(
            Warnings, w =>
                Assert.EndsWith("left out: 1 of 3 rows.", w), w => Assert.EndsWith("kept: 1 of 2 rows, the first at line 4.", w));
    }

    [Fact]
    public void A_layer_without_a_file_takes_the_area_of_the_scenario()
    {
        Assert.Contains("has no area", Error(() => Session.OpenArea("Land")));
        Session.RestrictArea(Save("part.geojson", Square));

        Assert.Equal(1, Session.OpenArea("Land").Size / BoxSize, 1e-4);
    }

    [Fact]
    public void A_scenario_area_that_misses_the_layer_or_is_out_of_order_is_an_error()
    {
        Assert.Contains(
            "west, south, east, north", Assert.Throws<DataException>(() => Session.RestrictArea(32, -25, 31, -24)).Message);
        Session.RestrictArea(20, -25, 21, -24);

        Assert.Contains("spans longitude 31 to 32 and latitude -25 to -24, and the scenario longitude 20 to 21", Error(OpenPark));
    }

    [Fact]
    public void The_cells_of_a_raster_that_have_data_make_an_area()
    {
        var grid = "ncols 2\nnrows 2\nxllcorner 31\nyllcorner -25\ncellsize 0.5\nNODATA_value -9\n1 -9\n-9 1\n";
        var area = Session.OpenArea("Park", Save("mask.asc", grid));

        Assert.Equal(0.5, area.Size / BoxSize, 1e-4);
        Assert.Equal(
            [true, false],
            new Vec[] { new(31.2, -24.2), new(31.7, -24.2) }.Select(area.Projection.ToMetres).Select(area.Contains));
    }

    [Theory]
    [InlineData("[31, -25], [32, -24], [32, -25], [31, -24], [31, -25]", "Repaired")]
    [InlineData("[20, -25], [32, -25], [32, -24], [20, -25]", "too long")]
    public void A_doubtful_outline_is_used_with_a_warning(string ring, string warning)
    {
        var area = Session.OpenArea("Park", Save("park.geojson", $$"""{ "type": "Polygon", "coordinates": [[{{ring}}]] }"""));

        Assert.True(area.Contains(area.Projection.ToMetres(new(31.9, -24.5))));
        Assert.Contains(warning, Assert.Single(Warnings));
    }

    [Fact]
    public void A_file_without_extent_is_no_area() =>
        Assert.All(
            [Point("1, 2"), Collection()],
            json => Assert.Contains("encloses no area", Error(() => Session.OpenArea("P", Save("p.json", json)))));
}
