using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Data;

public class FeatureTests : DataFixture
{
    private static readonly TestModel Model = new("""
        model Landscape
        enum Flow { seasonal, perennial }
        layer Park: geo from "park.geojson"
        layer River: features from "rivers.geojson" {
          name: text, flow: Flow, width: m from "w" in cm, dammed: bool, surveyed: date?, order: int = 9
          visits = 0
        }
        layer Camp: features from "camps.geojson" { name: text }
        layer Degrees: features from "degrees.csv"
        layer Mercator: features from "mercator.csv" with crs: 3857
        layer Utm: features from "utm.csv" with crs: 32736
        agent Walker on Park {
          on tick {
            move toward nearest(River) by 1 km
            for r in River within 1 m { r.visits += 1 }
          }
        }
        agent Stone on Park
        fn river(name: text) = first(r in River where r.name == name)
        fn camp(name: text) = first(c in Camp where c.name == name)
        statistic width: m = sum(r.width for r in River)
        statistic perennial = first(r.name for r in River where r.flow == perennial)
        statistic dammed = count(r in River where r.dammed)
        statistic surveyed = sum((r.surveyed ?? "1900-01-01").year for r in River)
        statistic order = sum(r.order for r in River)
        statistic length: km = sum(r.length for r in River)
        statistic area: km^2 = sum(c.area for c in Camp)
        statistic closest = nearest(r.name for r in River of camp("gate"))
        statistic closestWet = nearest(r.name for r in River of camp("gate") where r.flow == perennial)
        statistic gap: km = distance(camp("gate"), river("long"))
        statistic fenceGap: km = distance(camp("fenced"), river("short"))
        statistic nearGate = count(River within 1100 m of camp("gate"))
        statistic nearFence = count(River within 2100 m of camp("fenced"))
        statistic crossed = sum(count(r in River where c.intersects(r)) for c in Camp)
        statistic held = sum(count(d in Camp where d != c and c.contains(d)) for c in Camp)
        statistic heldRivers = sum(count(r in River where c.contains(r)) for c in Camp)
        statistic apart: m = max(max(distance(d, nearest(Mercator of d)), distance(d, nearest(Utm of d))) for d in Degrees)
        statistic span: m = max(max(distance(a, b) for b in Degrees) for a in Degrees)
        statistic east: km = mean(distance(w, camp("gate")) for w in Walker)
        statistic toRiver: m = max(distance(w, river("short")) for w in Walker)
        statistic visits = sum(r.visits for r in River)
        statistic nearRiver = sum(count(Stone within 500 m of r) for r in River where r.name == "long")
        statistic nearCamp = sum(count(Stone within 1 km of c) for c in Camp where c.name == "fenced")
        statistic inCamp = sum(count(s in Stone where c.contains(s)) for c in Camp)
        statistic wrong = count(s in Stone where
          count(River within 2 km of s) != count(r in River where distance(s, r) <= 2 km)
          or distance(s, nearest(River of s)) != min(distance(s, r) for r in River))
        statistic strays = count(s in Stone where not any(c in Camp where c.contains(s)))
        scenario Still { until 0; init { load Stone from "stones.csv" with crs: 32736 } }
        scenario Walk { until 3; init { for c in Camp where c.name == "gate" { create Walker at c } } }
        scenario Scatter {
          until 0
          init { for c in Camp where c.area > 0 m^2 { repeat 50 { create Stone at c.randomPoint() } } }
        }
        """);

    private readonly List<(double X, double Y)> _stones =
        [.. Enumerable.Range(0, 400).Select(i => (0.23 + 0.5 * (i % 20), 0.21 + 0.5 * (i / 20)))];

    public FeatureTests()
    {
        Features(
            "rivers.geojson",
            (Line(0, 5, 10, 5), """ "name": "long", "flow": "Perennial", "w": 250, "dammed": true, "surveyed": "2004-05-06" """),
            (Line(8, 1, 8, 4), """ "name": "short", "flow": "seasonal", "w": 50, "dammed": "no", "order": 1 """));
        Features(
            "camps.geojson",
            (Box(3, 3, 6, 6), """ "name": "fenced" """),
            (Point(4, 4), """ "name": "hut" """),
            (Point(9, 2), """ "name": "gate" """));

        // The same two places, converted by PROJ, whose geod puts them 75,069.42 m apart.
        Folder.Write("degrees.csv", "lon,lat\n31.25,-24.25\n31.75,-24.75\n");
        Folder.Write("mercator.csv", "x,y\n3478734.09,-2783901.42\n3534393.83,-2845068.86\n");
        Folder.Write("utm.csv", "easting,northing\n322332.73,7316979.91\n373602.27,7262156.63\n");
        Folder.Write("stones.csv", "x,y\n" + string.Join('\n', _stones.Select(stone => Utm(stone.X, stone.Y))));
    }

    [Fact]
    public void Attributes_have_their_declared_types_and_units() =>
        Expect(Model.Run(In()), "width=3 perennial=long dammed=1 surveyed=3904 order=10 length=13 area=9");

    [Fact]
    public void Features_are_measured_by_their_true_geometry() => Expect(
        Model.Run(In()), "closest=short closestWet=long gap=3 fenceGap=2 nearGate=1 nearFence=2 crossed=1 held=1 heldRivers=0");

    [Fact]
    public void Layers_in_different_coordinate_systems_line_up()
    {
        var run = Model.Run(In());

        Assert.InRange(run.Real("apart"), 0, 0.02);
        Assert.Equal(75_069.42, run.Real("span"), tolerance: 2);
    }

    [Fact]
    public void Agents_are_found_near_a_line_or_a_polygon()
    {
        static double Outside(double value) => Math.Max(0, Math.Max(3 - value, value - 6));
        var nearRiver = _stones.Count(stone => Math.Abs(stone.Y - 5) <= 0.5);
        var nearCamp = _stones.Count(stone => double.Hypot(Outside(stone.X), Outside(stone.Y)) <= 1);

        Expect(Model.Run(In()), $"nearRiver={nearRiver} nearCamp={nearCamp} inCamp=36 wrong=0");
    }

    [Fact]
    public void An_agent_walks_to_the_closest_point_of_a_river_and_stays()
    {
        var run = Model.Run(In("Walk"));

        Expect(run, "east=1 visits=3");
        Assert.InRange(run.Real("toRiver"), 0, 1e-6);
    }

    [Fact]
    public void Features_and_a_raster_line_up_without_a_geo_layer()
    {
        Grid("height.asc", 10, (x, y) => 10 * y + x);
        Folder.Write("wells.csv", "lon,lat\n31.25,-24.25\n");
        var model = new TestModel("""
            model Wells
            layer Height: raster<m> from "height.asc" with crs: 32736
            layer Well: features from "wells.csv"
            statistic height: m = mean(Height.at(w) for w in Well)
            statistic lon = mean(longitude(w) for w in Well)
            scenario Once { until 0 }
            """);

        Expect(model.Run(In()), "height=62 lon=31.25");
    }

    [Fact]
    public void Random_points_of_a_polygon_lie_in_it() => Expect(Model.Run(In("Scatter")), "inCamp=50 strays=0");
}
