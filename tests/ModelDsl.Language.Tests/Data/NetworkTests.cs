using ModelDsl.CompilerServices;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Data;

public class NetworkTests : DataFixture
{
    private static readonly TestModel Built = new("""
        model Built
        layer Net: network<km> {
          node { name = "" }
          edge { toll = 1 }
        }
        fn node(name: text) = first(n in Net.nodes where n.name == name)
        fn add(name: text, x: km, y: km): Net.node {
          let made = Net.addNode(vector(x, y))
          made.name = name
          return made
        }
        fn square() {
          let a = add("a", 0 km, 0 km)
          let b = add("b", 3 km, 0 km)
          let c = add("c", 3 km, 4 km)
          let d = add("d", 0 km, 4 km)
          add("island", 9 km, 9 km)
          Net.connect(a, b)
          Net.connect(b, c)
          Net.connect(c, d)
          Net.connect(d, a, 20 km).toll = 5
        }
        fn route(from: text, to: text): text {
          var names = ""
          for n in Net.path(node(from), node(to)) ?? [] { names += n.name }
          return names + "."
        }
        agent Car on Net {
          goal: Net.node?, stuck = 0
          on tick { move toward goal by 2 km else { stuck += 1 } }
        }
        agent Rover on Net {
          goal: Net.node?, met = 0
          on tick {
            if goal == none or (edge == none and goal == node) { goal = Net.randomNode() }
            met += count(Rover within 3 km) + count(Rover here)
            move toward goal by uniform(0 km, 3 km)
          }
        }
        fn apart(a: Rover, b: Rover) = distance(a, b) ?? 1e9 km
        statistic route = route("a", "d")
        statistic noRoute = route("a", "island")
        statistic far: km = distance(node("a"), node("d"))
        statistic cut: km = distance(node("a"), node("island")) ?? -1 km
        statistic degrees = sum(count(n.neighbours) for n in Net.nodes)
        statistic tolls = sum(e.toll for e in Net.edges)
        statistic length: km = sum(e.length for e in Net.edges)
        statistic reach = count(Net.nodes within 7 km of node("a"))
        statistic x: km = max(c.x for c in Car)
        statistic y: km = max(c.y for c in Car)
        statistic passed = first(c.node.name for c in Car)
        statistic underWay = count(c in Car where c.edge != none)
        statistic stuck = sum(c.stuck for c in Car)
        statistic met = sum(r.met for r in Rover)
        statistic wrongWithin = count(r in Rover where
          count(Rover within 2 km of r) != count(o in Rover where o != r and apart(r, o) <= 2 km))
        statistic wrongHere = count(r in Rover where
          count(Rover within 0 km of r) != count(o in Rover where o != r and apart(r, o) == 0 km))
        statistic wrongNearest = count(r in Rover where
          abs((distance(r, nearest(Rover of r)) ?? 1e9 km) - min(apart(r, o) for o in Rover where o != r)) > 1 mm)
        statistic wrongNodes = count(r in Rover where
          count(Net.nodes within 4 km of r) != count(n in Net.nodes where (distance(r, n) ?? 1e9 km) <= 4 km))
        scenario Drive {
          until 2
          init { square(); create Car(goal: node("d")) at node("a"); create Car(goal: node("island")) at node("a") }
        }
        scenario Closed { until 0; init { square(); Net.disconnect(node("c"), node("b")) } }
        scenario Loaded { until 0; init { square(); load Car from "cars.csv" } }
        scenario Crowd {
          until 20
          init {
            repeat 40 { Net.addNode(vector(uniform(0 km, 10 km), uniform(0 km, 10 km))) }
            repeat 60 { Net.connect(Net.randomNode(), Net.randomNode()) }
            repeat 120 { create Rover at Net.randomNode() }
          }
        }
        """);

    private static readonly TestModel Mapped = new("""
        model Mapped
        layer Road: network from "roads.geojson" { edge { name: text, limit: km/h = 30 km/h } }
        layer Depot: features from "depots.geojson" { name: text }
        fn depot(name: text) = first(d in Depot where d.name == name)
        fn stop(name: text) = nearest(Road.nodes of depot(name))
        agent Van on Road {
          on tick { move toward stop("north") by 3 km }
        }
        statistic nodes = count(Road.nodes)
        statistic edges = count(Road.edges)
        statistic fast: km = sum(e.length for e in Road.edges where e.limit > 50 km/h)
        statistic out: km = distance(stop("west"), stop("north"))
        statistic back: km = distance(stop("north"), stop("west"))
        statistic on = first(e.name for e in Road.edges where any(v in Van where v.edge == e))
        statistic left: km = min(distance(v, stop("north")) for v in Van)
        statistic straight: km = min(distance(v, depot("north")) for v in Van)
        statistic nodesNear = count(Road.nodes within 500 m of depot("remote"))
        statistic vansNear = count(Van within 500 m of depot("remote"))
        statistic vansAround = count(Van within 8 km of depot("remote"))
        statistic byPoint = sum(count(n in Road.nodes where n == nearest(Road.nodes of v.position)) for v in Van)
        statistic lon = first(longitude(v) for v in Van)
        scenario Drive { until 2; init { load Van from "vans.csv" with crs: 32736 } }
        scenario OneWay extends Drive { bind Road from "roads.geojson" with directed: true }
        scenario Parked extends Drive { until 0; bind Van from "far.csv" with crs: 32736 }
        """);

    public NetworkTests()
    {
        Folder.Write("cars.csv", "x,y\n2.9,4.2\n");
        Features(
            "roads.geojson",
            (Line(0, 0, 4, 0, 8, 0), """ "name": "main", "limit": 80 """),
            (Line(4, 0, 4, 3, 8, 3), """ "name": "bend" """));
        Features(
            "depots.geojson",
            (Point(0, 0.1), """ "name": "west" """),
            (Point(8, 3), """ "name": "north" """),
            (Point(-7, 0), """ "name": "remote" """));
        Folder.Write("vans.csv", $"x,y\n{Utm(0.2, 0.1)}\n");
        Folder.Write("far.csv", $"x,y\n{Utm(-50, 0)}\n");
    }

    [Fact]
    public void A_network_built_in_code_has_neighbours_paths_and_distances() =>
        Expect(Built.Run(In()), "route=abcd. noRoute=. far=10 cut=-1 degrees=8 tolls=8 length=30 reach=2");

    [Fact]
    public void Agents_move_along_edges_and_stay_without_a_path() =>
        Expect(Built.Run(In()), "x=3 y=1 passed=b underWay=1 stuck=2");

    [Fact]
    public void Disconnecting_removes_an_edge() =>
        Expect(Built.Run(In("Closed")), "route=ad. far=20 degrees=6 tolls=7 length=26 reach=1");

    [Fact]
    public void Loaded_positions_are_in_the_unit_of_the_network() => Expect(Built.Run(In("Loaded")), "passed=c");

    [Fact]
    public void Searches_agree_with_brute_force_on_any_number_of_threads()
    {
        var run = Built.Run(In("Crowd"));

        Expect(run, "wrongWithin=0 wrongHere=0 wrongNearest=0 wrongNodes=0");
        Assert.True(run.Int("met") > 1000);
        Assert.Equal(run.ComputeStateHash(), Built.Run(In("Crowd") with { Threads = 3 }).ComputeStateHash());
    }

    [Fact]
    public void Lines_are_cut_at_junctions_and_followed_round_their_bends()
    {
        Expect(Mapped.Run(In()), "nodes=4 edges=3 fast=8 out=11 back=11 on=bend left=5 straight=4.1231 byPoint=1");
        Assert.Empty(Warnings);
    }

    // The corner of the fixtures is at 31.22616 east, by PROJ.
    [Fact]
    public void Places_on_a_network_from_a_file_have_degrees() =>
        Assert.Equal(31.22616, Mapped.Run(In("Parked")).Real("lon"), tolerance: 1e-5);

    [Fact]
    public void Long_lines_that_cross_at_their_middles_do_not_join()
    {
        Folder.Write("roads.geojson", """
            { "type": "Feature", "properties": { "name": "cross" }, "geometry": { "type": "MultiLineString",
              "coordinates": [[[31.125, -24.375], [31.375, -24.125]], [[31.125, -24.125], [31.375, -24.375]]] } }
            """);
        var run = Mapped.Run(In("Parked"));
        Expect(run, "nodes=4 edges=2");
        Assert.Contains("2 parts with no path between them", ((DataSession)run.Engine.Data!).Report.ToText());
    }

    [Fact]
    public void Directed_lines_lead_one_way() => Expect(Mapped.Run(In("OneWay")), "out=11 back=none left=5");

    [Fact]
    public void A_place_off_the_network_is_measured_in_a_straight_line() =>
        Expect(Mapped.Run(In("Parked")), "nodesNear=0 vansNear=0 vansAround=1");

    [Fact]
    public void Rows_far_from_the_network_are_reported()
    {
        Mapped.Run(In("Parked"));

        Assert.Contains("1 of 1 row, the first at line 2 by 50 km", Assert.Single(Warnings));
    }
}
