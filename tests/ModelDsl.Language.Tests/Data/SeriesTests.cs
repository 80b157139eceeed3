using System.Text;
using ModelDsl.Language.Tests.Support;

namespace ModelDsl.Language.Tests.Data;

public class SeriesTests : DataFixture
{
    private static readonly TestModel Dated = new("""
        model Dated
        time discrete in h
        layer Park: geo from "park.geojson"
        layer Held: series from "weather.csv" { rain: mm/day, wind: km/h from "gust" in m/s = 7.2 km/h }
        layer Smooth: series from "weather.csv" with interpolate: true { rain: mm/day }
        layer Station: series from "stations.csv" with crs: 32736 { heat: degC }
        agent Gauge on Park {
          name: text, total = 0 mm, heat = 0 degC
          on tick {
            total += Held.rain * dt // before the first row
            heat = Station.heat
          }
        }
        statistic held: mm/day = Held.rain
        statistic smooth: mm/day = Smooth.rain
        statistic wind: km/h = Held.wind
        statistic total: mm = max(g.total for g in Gauge)
        statistic west: degC = sum(g.heat for g in Gauge where g.name == "west")
        statistic east: degC = sum(g.heat for g in Gauge where g.name == "east")
        statistic later: degC = max(Station.heat.at(g, "2010-01-03") for g in Gauge)
        scenario Days { start "2010-01-01"; until 36 h; init { load Gauge from "gauges.csv" with crs: 32736 } }
        scenario Early extends Days { start "2009-12-31" }
        scenario Undated { until 1 h }
        scenario Rebound extends Days {
          bind Held from "other.csv" { rain from "precip" in mm/h, wind = 1 km/h }
          bind Station from "named.csv" with crs: 32736 { x from "e", y from "n" }
        }
        """);

    private static readonly TestModel Counted = new("""
        model Counted
        time discrete in h
        layer Price: series from "price.csv" { price: real }
        var paid = 0.0
        on tick { paid += Price.price }
        statistic paid = paid
        scenario Days { until 48 h }
        """);

    public SeriesTests()
    {
        Folder.Write("weather.csv", "date,rain,gust\n2010-01-01,24,10\n2010-01-02,48,\n2010-01-03,0,5\n");
        var stations = $"2010-01-01,{Utm(1, 5)},10\n2010-01-01,{Utm(9, 5)},20\n2010-01-03,{Utm(1, 5)},31\n";
        Folder.Write("stations.csv", "date,x,y,heat\n" + stations);
        Folder.Write("named.csv", "date,e,n,heat\n" + stations);
        Folder.Write("gauges.csv", $"name,x,y\nwest,{Utm(4, 1)}\neast,{Utm(6, 9)}\n");
        Folder.Write("other.csv", "date,precip\n2010-01-01,3\n2010-01-03,3\n");
    }

    [Fact]
    public void Values_are_held_or_interpolated_and_the_nearest_station_answers()
    {
        Expect(Dated.Run(In()), "held=48 smooth=24 wind=7.2 total=48 west=10 east=20 later=31");
        Expect(Dated.Run(In() with { Until = 6 }), "held=24 smooth=30 wind=36 total=6");
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_scenario_rebinds_files_columns_and_defaults() =>
        Expect(Dated.Run(In("Rebound")), "held=72 wind=1 total=108 west=10 east=20");

    [Fact]
    public void A_read_before_the_first_row_stops_the_run_after_a_warning()
    {
        Assert.Contains("no value for rain", Dated.FailsAt("// before the first row", In("Early")));
        Assert.Contains(Warnings, warning => warning.Contains("there is no value before 2010-01-01", StringComparison.Ordinal));
    }

    [Fact]
    public void Dates_need_a_start() => Assert.Contains("the scenario has no start", Refusal(Dated, "Undated"));

    [Theory]
    [InlineData("time", 1 + 47 * 2)]
    [InlineData("day", 24 + 24 * 2)]
    [InlineData("Time (days)", 24 + 24 * 2)]
    public void A_numeric_time_is_in_the_unit_of_its_header_or_else_of_the_model(string header, int paid)
    {
        Folder.Write("price.csv", $"{header},price\n0,1\n1,2\n");

        Expect(Counted.Run(In()), $"paid={paid}");
    }

    [Fact]
    public void Stations_need_a_map()
    {
        Folder.Write("price.csv", "time,x,y,price\n0,1,1,5\n0,9,9,6\n");

        Assert.Contains("no geo layer to tell which is nearest", Refusal(Counted));
    }

    [Fact]
    public void A_guessed_code_page_is_reported()
    {
        Folder.Write("price.csv", Encoding.Latin1.GetBytes("time,price,town\n0,1,Köln\n48,1,Köln\n"));

        Expect(Counted.Run(In()), "paid=48");
        Assert.Contains("with encoding: \"windows-1252\"", Assert.Single(Warnings));
    }
}
