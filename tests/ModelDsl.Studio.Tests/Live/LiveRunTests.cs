using System.Net.ServerSentEvents;
using System.Numerics;

namespace ModelDsl.Studio.Tests.Live;

[Collection(nameof(TestStudio))]
public sealed class LiveRunTests(TestStudio studio)
{
    // The island is the square from 10 to 10.02 degrees east and from 0 to 0.02 north, in four cells of heights.
    private const string Island = """
        model Island
        time discrete in h
        param pace = 100 m
        layer Land: geo from "land.geojson" { cell from Height { wet = true } }
        layer Height: raster<km> from "height.asc"
        layer Parts: features from "land.geojson" { name: text }
        agent Goat on Land { friend: Goat?; on tick { move by vector(pace, 0 m) } }
        show Height { terrain = true }
        statistic east: m = mean(g.x for g in Goat)
        statistic high: m = mean(Height.at(g.position) for g in Goat)
        scenario Walk {
          until 3 h
          init {
            let first = create Goat() at vector(50 m, 500 m)
            create Goat(friend: first) at vector(50 m, -500 m)
          }
        }
        experiment Paces { vary pace in [10 m, 20 m]; replications 2; measure east }
        """;

    private readonly Visitor _owner = studio.Owner;

    [Fact]
    public async Task A_run_on_a_map_is_watched_through_a_link_and_then_varied()
    {
        var project = await _owner.NewProject(Island);
        await _owner.Upload(project, "height.asc", "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 0\ncellsize 0.01\n1 2\n3 4\n");
        await _owner.Upload(project, "land.geojson", """
            { "type": "Feature", "properties": { "name": "Isle" },
              "geometry": { "type": "Polygon", "coordinates": [[[10, 0], [10.02, 0], [10.02, 0.02], [10, 0.02], [10, 0]]] } }
            """);
        var run = await _owner.Start(project, new { startPaused = true });
        await _owner.Await(run, "paused");
        var live = await _owner.Share(run) + "/live";
        var visitor = studio.Stranger;

        var layers = (await visitor.Get(live))["layers"];
        Assert.Equal(["area", "raster", "cells", "features", "agents"], layers.Texts("kind"));
        Assert.Equal(1000, (double)layers![1]!["heightScale"]!);
        var heights = Numbers<float>((await visitor.Get(live + "/view?layer=1"))["bins"], "shades");
        Assert.Equal([3, 4, 1, 2], heights);
        Assert.Equal(4, (int)(await visitor.Get(live + "/view?layer=2"))["inView"]!);

        // A hundredth of a degree is 1,113 m along the equator and 1,106 m along a meridian.
        var outline = Numbers<Vector2>((await visitor.Get(live + "/view?layer=3"))["marks"], "points");
        Assert.Equal((1113, 1106), (Math.Round(outline.Max(point => point.X)), Math.Round(outline.Max(point => point.Y))));
        Assert.Equal("Isle", (await visitor.Get(live + "/agent?layer=3&id=1"))["fields"].With("name", "name").Text("value"));

        await using var channel = await visitor.Http.GetStreamAsync($"/api{live}/events");
        await using var events = SseParser.Create(channel).EnumerateAsync().GetAsyncEnumerator();
        await events.MoveNextAsync();
        var stored = long.Parse(events.Current.Data, provider: null);
        await _owner.Post(run + "/step");
        await _owner.Await(run, "paused", now => (double?)now["progress"]?["time"] == 1);
        await events.MoveNextAsync();
        Assert.True(long.Parse(events.Current.Data, provider: null) > stored);
        var goats = Numbers<Vector2>((await visitor.Get(live + "/view?layer=4"))["marks"], "points");
        Assert.Equal([new(150, 500), new(150, -500)], goats);
        Assert.Equal("time,east,high\n0,50,3000\n1,150,3000\n", await visitor.Download(live + "/statistics.csv"));
        var fields = (await visitor.Get(live + "/agent?layer=4&id=2&time=0"))["fields"];
        Assert.Equal(["0.00548° N, 10.01045° E", "Goat 1"], fields.Texts("value"));
        await visitor.Fail("notFound", "GET", live + "/heatmap?record=../east&sample=0");

        await _owner.Post(run + "/continue");
        await _owner.Await(run, "complete");
        Assert.Contains("event: end", await visitor.Download(live + "/events"));
        Assert.Equal(3, (double)(await visitor.Get(live + "/view?layer=4"))["time"]!);

        var experiment = await _owner.Start(project, new { experiment = "Paces" });
        await _owner.Await(experiment, "complete");
        Assert.Equal(
            [(10, 80, 2), (20, 110, 2)],
            (await _owner.Get(experiment + "/live/experiment"))["estimates"]!.AsArray()
                .Select(row => ((double)row!["pace"]!, (double)row["mean"]!, (int)row["count"]!)));
    }

    private static T[] Numbers<T>(JsonNode? node, string name)
        where T : struct => StoredFramesTests.As<T>(Convert.FromBase64String(node.Text(name)));
}
