using System.Globalization;
using System.Text.Json;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Features;
using ModelDsl.Data.Files;
using ModelDsl.Data.Geography;
using NetTopologySuite.Geometries;

namespace ModelDsl.Data.Tests.Features;

public class ExternalVectorTests
{
    [ExternalDataTheory]
    [InlineData("latin1.shp")]
    [InlineData("olinda1.shp")]
    [InlineData("polygon_zm.shp")]
    [InlineData("pt_utf8.shp")]
    [InlineData("nested_polygons.shp")]
    [InlineData("addo.geojson")]
    public void A_public_file_gives_the_values_that_GDAL_gives(string name)
    {
        using var document = JsonDocument.Parse(File.ReadAllText(Checkout.External("formats/expected.json")));
        var expected = document.RootElement.GetProperty("files").GetProperty(name);
        var file = VectorFile.Read(DataFile.Find(Checkout.External($"formats/{name}")), new(name));
        var (bounds, first) = (Box.Of(file.Vertices), expected.GetProperty("first_feature"));

        Assert.Equal(expected.GetProperty("features").GetInt32(), file.Shapes.Length);
        Assert.Equal(expected.GetProperty("vertices").GetInt32(), file.Vertices.Count());
        Assert.Equal(Numbers(expected.GetProperty("bounds")), [bounds.MinX, bounds.MinY, bounds.MaxX, bounds.MaxY]);
        Assert.Equal(Numbers(first.GetProperty("first_vertex")).Take(2), [file.Vertices.First().X, file.Vertices.First().Y]);
        Assert.Equal(
            expected.GetProperty("fields").EnumerateObject().Select(field => field.Name), file.Columns.Select(c => c.Name));
        Assert.Equal(
            expected.GetProperty("geometry_types").Deserialize<Dictionary<string, int>>(),
            file.Shapes.CountBy(shape => shape.GeometryType.ToUpperInvariant()).ToDictionary());
        Assert.Equal(
            expected.GetProperty("crs") is { ValueKind: JsonValueKind.Object } crs
                ? crs.GetProperty("projected").GetBoolean()
                : null,
            !file.Crs?.IsGeographic);
        Assert.Equal(
            first.GetProperty("attributes").EnumerateObject().Select(cell => Plain(cell.Value)),
            file.Columns.Select(c => Plain(c.Values[0])));
        Assert.All(expected.GetProperty("non_ascii").EnumerateArray(), cell => Assert.Equal(
            cell.GetProperty("value").GetString(),
            file.Columns.Single(c => c.Name == cell.GetProperty("field").GetString())
                .Values[cell.GetProperty("feature").GetInt32()]));
        if (expected.TryGetProperty("planar_area", out var area))
        {
            var polygons = file.Shapes.SelectMany(Shapes.Parts).Cast<Polygon>().ToList();
            Assert.Equal(1, polygons.Sum(polygon => polygon.Area) / area.GetDouble(), 1e-9);
            Assert.Equal(expected.GetProperty("polygon_parts").GetInt32(), polygons.Count);
            Assert.Equal(expected.GetProperty("holes").GetInt32(), polygons.Sum(polygon => polygon.NumInteriorRings));
        }
    }

    [ExternalDataFact]
    public void The_Kruger_files_give_the_stated_numbers_and_line_up()
    {
        var warnings = new List<string>();
        var session = new DataSession(
            name => Checkout.External($"kruger/{name}"), warnings.Add, new(2010, 1, 1), 365 * 86400, 3600);
        var park = session.OpenArea("Park", new("boundary.geojson"));
        var points = session.OpenFeatures("Water", new("waterpoints.shp"), [new("name", ColumnType.Text)]);
        var rivers = session.OpenFeatures("River", new("rivers.shp"), []);
        var both = session.OpenFeatures("Both", new("waters.geojson"), []);
        var herds = session.OpenGeoRows("Herd", new("herds.shp"), [], park);
        var elephants = session.OpenGeoRows("Elephant", new("elephants.csv"), [new("herdId", ColumnType.Whole)], park);
        session.OpenRaster("Grass", new("biomass.zip"));

        Assert.Equal(19_006, park.Size / 1e6, 1.0);
        Assert.Equal((232, 7394, 7626, 907, 15_002), (points.Count, rivers.Count, both.Count, herds.Count, elephants.Count));
        Assert.Equal((1814, "Afsaal No1"), (elephants.Columns[0].Wholes.Distinct().Count(), points.Columns[0].Texts[0]));
        Assert.All(herds.Positions, p => Assert.Equal(Math.Min(Gap(points, p), Gap(rivers, p)), Gap(both, p), 0.01));
        Assert.Contains(warnings, warning => warning.Contains("biomass.zip") && warning.Contains("outside the raster"));

        static double Gap(FeatureSet set, Vec p) => set.Distance(set.Nearest(p), p);
    }

    private static List<double> Numbers(JsonElement list) => list.Deserialize<List<double>>()!;

    private static object? Plain(object? value) => value switch
    {
        JsonElement json => json.ValueKind == JsonValueKind.Number ? json.GetDouble() : json.GetString(),
        long whole => (double)whole,
        DateTime date => date.ToString("yyyy/MM/dd", CultureInfo.InvariantCulture),
        _ => value,
    };
}
