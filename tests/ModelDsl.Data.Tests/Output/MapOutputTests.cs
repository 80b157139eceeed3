using System.Text.Json.Nodes;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;
using ModelDsl.Data.Output.Records;

namespace ModelDsl.Data.Tests.Output;

public sealed class MapOutputTests : OutputFixture
{
    [Fact]
    public void Agents_with_degrees_are_also_points()
    {
        var record = ScriptedRecord.Agents(
            "herd", [.. Degrees, new("dry", ValueKind.Real)], _ => [[190.5, -24.25, 1.5], [null, null, double.NaN]]);
        new ScriptedModel(record) { Until = 0, Start = new(2010, 1, 1) }.Run(Out);
        var expected = JsonNode.Parse("""
            { "type": "FeatureCollection", "features": [
              { "type": "Feature", "id": 1, "geometry": { "type": "Point", "coordinates": [-169.5, -24.25] },
                "properties": { "time": 0, "date": "2010-01-01T00:00:00", "id": 1, "dry": 1.5 } },
              { "type": "Feature", "id": 2, "geometry": null,
                "properties": { "time": 0, "date": "2010-01-01T00:00:00", "id": 2, "dry": null } } ] }
            """);
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(Read("herd.geojson"))), Read("herd.geojson"));
    }

    [Fact]
    public void The_points_are_valid_at_every_moment_of_a_run_and_after_it_fails()
    {
        List<int> counts = [];
        var watcher = ScriptedRecord.Value("watcher", time =>
        {
            counts.Add(Features());
            return time;
        });
        Assert.Throws<RunException>(() => new ScriptedModel(FailingAtTwo(3000), watcher).Run(Out));
        Assert.True(counts is [> 0 and <= 3000, > 3000 and <= 6000]);
        Assert.Equal(6000, Features());

        int Features() => JsonNode.Parse(Read("herd.geojson"))!["features"]!.AsArray().Count;
    }

    [Fact]
    public void A_heat_map_has_a_file_for_each_time_and_an_index()
    {
        var plane = new PlaneSpace("Field");
        plane.Open(30, 20, wraps: false, 0);
        var heat = ScriptedRecord.Heat("wood", plane, 10, time => [(new(25, 5), time), (new(5, 15), 0.1)]);
        new ScriptedModel(heat) { Until = 1 }.Run(Out);
        Assert.Equal("time,file,total\n0,wood/000000.tif,0.1\n1,wood/000001.tif,1.1\n", Read("wood.csv"));
        var layer = RasterLayer.Open(new(Path.Combine(Out, "wood/000001.tif")));
        Assert.Equal([0, 0, 1, 0.1, 0, 0], Enumerable.Range(0, 6).Select(layer.Value));
        Assert.Equal(new Box(0, 0, 30, 20), layer.Bounds);
    }

    [Fact]
    public void Rounding_adds_no_cells_to_a_heat_map_and_no_noise_to_a_bin()
    {
        var plane = new PlaneSpace("Field");
        plane.Open(2.1, 0.3, wraps: false, 0);
        var bins = ScriptedRecord.Histogram("sizes", 0.1, _ => []) with
        {
            Write = (recorder, _) =>
            {
                recorder.BeginHistogram(-0.3, 0.1, 0);
                recorder.Count(0.05, 0);
                recorder.EndHistogram(0);
            },
        };
        new ScriptedModel(ScriptedRecord.Heat("wood", plane, 0.3, _ => []), bins) { Until = 0 }.Run(Out);
        Assert.Equal(7, RasterLayer.Open(new(Path.Combine(Out, "wood/000000.tif"))).Columns);
        Assert.Equal("time,from,to,count\n0,0,0.1,1\n", Read("sizes.csv"));
    }

    [Fact]
    public void A_heat_map_on_a_geo_layer_reads_back_in_the_same_place()
    {
        var (written, read) = (new LocalProjection(new(31.5, -24)), new LocalProjection(new(30, -25)));
        var map = new Heatmap(
            new(-50_000, -70_000), 500, 201, 303, [.. Enumerable.Range(0, 201 * 303).Select(cell => cell / 3.0)], written);
        using (var stream = File.Create(Folder.PathTo("map.tif")))
        {
            GeoTiffWriter.Write(stream, map, "<kg>");
        }

        var layer = RasterLayer.Open(new(Folder.PathTo("map.tif")));
        layer.Place(read);
        foreach (var (column, row) in new[] { (0, 0), (200, 0), (77, 150), (200, 302) })
        {
            var nearCorner = map.LowerLeft + new Vec((column * 500) + 1, (row * 500) + 1);
            Assert.Equal(map.Values[(row * 201) + column], layer.At(read.ToMetres(written.ToDegrees(nearCorner))));
        }
    }
}
