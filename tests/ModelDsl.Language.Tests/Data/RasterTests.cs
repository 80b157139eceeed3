using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Data;

public class RasterTests : DataFixture
{
    private static readonly TestModel Lookups = new("""
        model Lookups
        time discrete in day
        layer Park: geo from "park.geojson"
        layer Height: raster<km> from "height.asc" with crs: 32736
        layer Rain: raster<mm> from "rain.csv" with crs: 32736
        layer Zone: features from "zones.geojson" { name: text }
        fn zone(name: text) = first(z in Zone where z.name == name)
        agent Gauge on Park {
          total = 0 mm
          on tick { total += Rain.at(position) ?? 1000 mm }
        }
        agent Probe on Park {
          height = 0 m
          on tick { height = Height.at(self) } // no data
        }
        statistic at: m = Height.at(zone("point"))
        statistic blank: m = Height.at(zone("hole"))
        statistic filled: km = Height.at(zone("hole")) ?? 7 km
        statistic outside: km = Height.at(Park.point(20, -24)) ?? 8 km
        statistic cells = Height.count(zone("box"))
        statistic total: km = Height.sum(zone("box"))
        statistic average: km = Height.mean(zone("box"))
        statistic lowest: km = Height.min(zone("box"))
        statistic highest: km = Height.max(zone("box"))
        statistic along: km = Height.sum(zone("line"))
        statistic nothing: km = Height.mean(zone("hole")) ?? 9 km
        statistic rain: mm = Rain.sum(zone("box"))
        statistic gauged: mm = sum(g.total for g in Gauge)
        scenario Week { start "2010-01-01"; until 6 day; init { create Gauge at Park.point(31.25, -24.25) } }
        scenario Hole extends Week { init { for z in Zone where z.name == "hole" { create Probe at z } } }
        scenario Undated { until 1 day }
        scenario Unnamed extends Week { bind Height from "height.asc" }
        scenario Band extends Week { bind Height from "height.asc" with crs: 32736, band: 2 }
        """);

    private static readonly TestModel Grazing = new("""
        model Grazing
        layer Grass: raster<kg> from "height.asc" with crs: 32736
        layer Zone: features from "zones.geojson" { name: text }
        layer Park: geo from "park.geojson" {
          cell from Grass {
            amount = value ?? 0 kg
            action graze(eater: Zebra) {
              let bite = min(amount, 3 kg)
              amount -= bite
              eater.eat(bite)
            }
          }
        }
        layer Board: grid {
          cell from Grass {
            amount = value ?? 0 kg
            action graze(eater: Sheep) {
              let bite = min(amount, 3 kg)
              amount -= bite
              eater.eat(bite)
            }
          }
        }
        agent Zebra on Park {
          eaten = 0 kg
          action eat(food: kg) { eaten += food }
          on tick {
            cell.graze(self)
            move toward best(c.amount for c in Park.cells within 1500 m) by 700 m
          }
        }
        agent Sheep on Board {
          eaten = 0 kg
          action eat(food: kg) { eaten += food }
          on tick {
            cell.graze(self)
            move to best(c.amount for c in Board.cells within 1)
          }
        }
        statistic parkMass: kg = sum(c.amount for c in Park.cells) + sum(z.eaten for z in Zebra)
        statistic boardMass: kg = sum(c.amount for c in Board.cells) + sum(s.eaten for s in Sheep)
        statistic parkLeft: kg = sum(c.amount for c in Park.cells)
        statistic boardLeft: kg = sum(c.amount for c in Board.cells)
        statistic width = Board.width
        statistic onBoard: kg = Board.cell(2, 7).amount
        statistic onPark: kg = Park.cell(2, 7).amount
        statistic byPlace: kg = Park.cell(Park.point(31.25, -24.25)).amount
        statistic around = count(Park.cells within 1500 m of Park.cell(2, 7))
        statistic inZone = sum(count(Park.cells within 0 m of z) for z in Zone where z.name == "box")
        statistic richer: kg = nearest(c.amount for c in Park.cells of Park.cell(2, 3) where c.amount > 50 kg)
        statistic wrong = count(z in Zebra where count(Park.cells within 2 km of z)
          != count(c in Park.cells where c != z.cell and distance(c, z) <= 2 km))
        scenario Fresh { until 0 }
        scenario Grazed {
          until 30
          init { repeat 40 { create Zebra at Park.randomPoint(); create Sheep at Board.randomCell() } }
        }
        """);

    // The value of a cell is 10 y + x, but for one without data: 4,950 - 22 in all.
    public RasterTests()
    {
        Grid("height.asc", 10, (x, y) => (x, y) == (2, 2) ? -1 : 10 * y + x);
        Grid("dry.asc", 10, (_, _) => 1);
        Grid("wet.asc", 20, (_, _) => 20);
        Folder.Write("rain.csv", "date,file\n2010-01-02,dry.asc\n2010-01-05,wet.asc\n");
        Features(
            "zones.geojson",
            (Point(3.5, 4.5), """ "name": "point" """),
            (Point(2.5, 2.5), """ "name": "hole" """),
            (Box(1, 1, 4, 3), """ "name": "box" """),
            (Line(0.5, 5.5, 3.5, 5.5), """ "name": "line" """));
    }

    [Fact]
    public void A_raster_is_read_by_position_and_by_geometry() => Expect(
        Lookups.Run(In()),
        "at=43000 blank=none filled=7 outside=8 cells=5 total=80 average=16 lowest=11 highest=23 along=206 nothing=9");

    [Fact]
    public void A_dated_raster_moves_on_during_the_run()
    {
        var run = Lookups.Create(In());
        run.Start();
        Expect(run, "rain=0");
        run.RunUntil(3);
        Expect(run, "rain=6");
        run.Run();

        // The wet grid has 24 cells in the box. The gauge saw a day without data, 3 dry days and 2 wet ones.
        Expect(run, "rain=480 gauged=1043");
        Assert.Contains("there is no value before 2010-01-02", Assert.Single(Warnings));
    }

    [Fact]
    public void No_data_without_a_fallback_stops_the_run() =>
        Assert.Contains("Height has no data here", Lookups.FailsAt("// no data", In("Hole")));

    [Theory]
    [InlineData("Undated", "the scenario has no start")]
    [InlineData("Unnamed", "with crs:")]
    [InlineData("Band", "band")]
    public void A_raster_that_does_not_fit_is_refused_before_the_first_step(string scenario, string cause) =>
        Assert.Contains(cause, Refusal(Lookups, scenario));

    // By PROJ, 31.25 east and 24.25 south is 2.33 km east and 6.98 km north of the corner.
    [Fact]
    public void Cells_take_their_values_from_a_raster_counted_from_the_south_west() => Expect(
        Grazing.Run(In("Fresh")), "parkLeft=4928 boardLeft=4928 width=10 onBoard=72 onPark=72 byPlace=62 around=8 richer=52");

    [Fact]
    public void The_cells_of_a_polygon_are_all_found() => Expect(Grazing.Run(In("Fresh")), "inZone=6");

    [Fact]
    public void Grazing_depletes_grass_and_conserves_mass()
    {
        var run = Grazing.Run(In("Grazed"));

        Assert.Equal(4928, run.Real("parkMass"), 6);
        Assert.Equal(4928, run.Real("boardMass"), 6);
        Assert.InRange(run.Real("parkLeft"), 4928 - 40 * 30 * 3, 4000);
        Assert.InRange(run.Real("boardLeft"), 4928 - 40 * 30 * 3, 4000);
        Assert.Equal(0, run.Int("wrong"));
        Assert.Equal(run.ComputeStateHash(), Grazing.Run(In("Grazed") with { Threads = 3 }).ComputeStateHash());
        Assert.Empty(Warnings);
    }
}
