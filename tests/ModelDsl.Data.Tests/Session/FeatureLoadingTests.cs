using System.Text;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Tests.Features;
using NetTopologySuite.IO.Esri;

namespace ModelDsl.Data.Tests.Session;

public class FeatureLoadingTests : SessionFixture
{
    // The middle of the park in UTM zone 36S, from PROJ.
    private const string Middle = "348017.167, 7289589.551";

    [Fact]
    public void Layers_in_different_systems_line_up()
    {
        OpenPark();
        var projected = Session.OpenFeatures("A", Save("a.geojson", Point(Middle)) with { Crs = 32736 }, []);
        var table = Session.OpenFeatures("B", Save("b.csv", $"east,north\n{Middle}\n") with { Crs = 32736 }, []);

        Assert.InRange(projected.Position(0).Length + table.Position(0).Length, 0, 0.005);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(Middle, null, "in degrees. If the coordinates are projected, name their EPSG code, as in `with crs: 32736`")]
    [InlineData("-33.9, 151.2", null, "151.2 cannot be a latitude. Longitude and latitude seem to be swapped")]
    [InlineData("-24.5, 31.5", null, "seem to be swapped: no position lies in the area")]
    [InlineData("500000, 72900000", 32736, "lies outside WGS 84 / UTM zone 36S")]
    [InlineData("-150, 20", null, "more than 10,000 km")]
    public void Implausible_coordinates_are_refused(string coordinates, int? crs, string cause)
    {
        OpenPark();
        var message = Error(
            () => Session.OpenFeatures("W", Save("w.geojson", Collection("null", Point(coordinates))) with { Crs = crs }, []));

        Assert.Contains("w.geojson(2): Feature 2: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Features_without_a_shape_or_beyond_the_horizon_are_left_out_and_counted()
    {
        OpenPark();
        var source = Save("w.geojson", Collection("null", Point("-150, 20"), Point("31.5, -24.5")));
        var water = Session.OpenFeatures("Water", source, [new("depth", ColumnType.Real) { Denominator = 100 }]);

        Assert.Equal([0.02], water.Columns[0].Reals);
        Assert.Equal(1, water.Count);
        Assert.Collection(
            Warnings, w => Assert.Contains("lack of a shape: 1 feature", w), w => Assert.EndsWith("the first at feature 2.", w));
        Assert.Equal(3, Session.OpenRows("Well", source, []).Count);
    }

    [Fact]
    public void A_missing_column_names_the_near_one_and_all_others()
    {
        var source = Save("w.geojson", Collection(Point("1, 2")));

        Assert.Matches(
            "\"dept\".*Did you mean \"depth\".*name.*depth",
            Error(() => Session.OpenRows("W", source, [new("dept", ColumnType.Real)])));
        Assert.Matches(
            "Feature 1: \"f0\".*not a number", Error(() => Session.OpenRows("W", source, [new("name", ColumnType.Real)])));
        Assert.Equal(
            [true], Session.OpenRows("W", source, [new("dept", ColumnType.Real) { AllowMissing = true }]).Columns[0].Empty);
        Assert.Contains("keeps its default. Did you mean \"depth\"?", Assert.Single(Warnings));
    }

    [Fact]
    public void Without_a_geo_layer_the_first_data_fixes_the_plane()
    {
        var first = Session.OpenFeatures("A", Save("a.geojson", Point("10, 50")), []);
        Session.OpenFeatures("B", Save("b.geojson", Point("11, 50")), []);

        Assert.Equal((new Vec(10, 50), default), (Session.Projection!.Origin, first.Position(0)));
    }

    [Fact]
    public void A_plane_takes_coordinates_as_they_are()
    {
        Assert.Equal([new(700, 800)], Session.OpenPlaneRows("A", Save("a.geojson", Point("700, 800")), []).Positions);
        Assert.Equal([new(700, 800)], Session.OpenPlaneRows("B", Save("b.csv", "v,u\n800,700\n"), [], "u", "v").Positions);
    }

    [Fact]
    public void The_report_lists_the_files_the_warnings_and_the_unused_columns_once()
    {
        var path = Folder.WriteShapefile(ShapeType.Point, Encoding.UTF8, ("POINT (31.5 -24.5)", "pan"));
        Session.OpenFeatures("Water", new("a.shp"), []);
        Session.OpenFeatures("Water", new("a.shp"), []);

        Assert.Equal([path, Folder.PathTo("a.dbf")], Assert.Single(Session.Report.Inputs).Files);
        Assert.Contains("no .prj file", Assert.Single(Warnings));
        Assert.Matches(
            "^Water: .*a.shp\n  1 feature\n  warning: .*\n  note: Columns that Water does not use: .*name.*\n$",
            Session.Report.ToText());
    }

    [Fact]
    public void Features_that_all_miss_the_area_are_a_warning()
    {
        OpenPark();
        Session.OpenFeatures("Water", Save("w.geojson", Point("20, -30")), []);

        Assert.Contains("None of its features lies in the area. It spans longitude 20 to 20", Assert.Single(Warnings));
    }
}
