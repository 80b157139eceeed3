using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Tests.Session;

public class ScenarioFitTests : SessionFixture
{
    private static readonly ColumnRequest[] Rain = [new("rain", ColumnType.Real)];

    [Theory]
    [InlineData(1, 10, 1, null)]
    [InlineData(1, 10, 24, null)]
    [InlineData(0, 5, 1, "starts on 2009-12-31, but there is no value before 2010-01-01")]
    [InlineData(1, 11, 1, "runs until 2010-01-12, but the last value is of 2010-01-10")]
    [InlineData(1, 10, 48, "a value every 1 day, but a step takes 2 days")]
    public void A_series_is_compared_with_the_period_and_the_step(int day, double days, double stepHours, string? warning)
    {
        Session = Begin(new DateTime(2009, 12, 31).AddDays(day), days, stepHours);
        Session.OpenSeries("Weather", Daily(Enumerable.Range(1, 10)), Rain);

        Assert.Equal(warning is null ? 0 : 1, Warnings.Count);
        Assert.All(Warnings, text => Assert.Contains(warning!, text));
    }

    [Fact]
    public void A_dated_series_needs_a_start()
    {
        Session = Begin(start: null, 10, 1);

        Assert.Contains("the scenario has no start", Error(() => Session.OpenSeries("Weather", Daily([1, 2]), Rain)));
    }

    [Fact]
    public void A_series_opens_at_the_start_and_warns_of_a_gap_within_the_scenario()
    {
        Session = Begin(new DateTime(2010, 1, 2), 10, 1);

        Assert.Equal(2, Session.OpenSeries("Weather", Daily([1, 2, 3, 4, 20]), Rain).Current(0));
        Assert.EndsWith("no values for 16 days after 2010-01-04.", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("rain", "1 -999 -3", "Column \"rain\" holds -999, first at line 3")]
    [InlineData("rain", "1 -999 -998", null)]
    [InlineData("rian", "1 2 3", "so rain keeps its default. Did you mean \"rian\"?")]
    [InlineData("precipitation", "1 2 3", "so rain keeps its default.")]
    public void A_series_warns_of_codes_for_no_value_and_of_a_missing_column(string header, string values, string? warning)
    {
        Session = Begin(new DateTime(2010, 1, 1), 2, 1);
        var rows = values.Split(' ').Select((value, day) => $"2010-01-0{day + 1},{value}\n");
        var source = Save("w.csv", $"date,{header}\n{string.Concat(rows)}");
        Session.OpenSeries("Weather", source, [Rain[0] with { AllowMissing = true, Denominator = 7 }]);
        Assert.Equal(warning is null ? 0 : 1, Warnings.Count);
        Assert.All(Warnings, text => Assert.Contains(warning!, text));
    }

    [Fact]
    public void A_station_that_ends_before_the_others_is_a_warning()
    {
        OpenPark();
        var rows = Enumerable.Range(1, 10).Select(day => $"2010-01-{day:00},31,-24,1\n");
        var text = "date,lon,lat,rain\n2010-01-01,32,-24,2\n2010-01-02,32,-24,2\n" + string.Concat(rows);
        Session.OpenSeries("Weather", Save("s.csv", text), Rain);
        Assert.EndsWith("holds from then on: 1 station, the first at line 3.", Assert.Single(Warnings));
    }

    [Fact]
    public void Stations_are_put_on_the_map()
    {
        var park = OpenPark();
        var series = Session.OpenSeries(
            "Weather", Save("s.csv", "date,lon,lat,rain\n2010-01-01,31,-24,1\n2010-01-01,32,-24,2\n"), Rain);

        Assert.Equal(2, series.At(0, park.Projection.ToMetres(new(31.6, -25))));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("31", "7 8\n9 9", null)]
    [InlineData("31.5", "7 8\n9 9", "About 50% of the area lies outside the raster")]
    [InlineData("40", "7 8\n9 9", "It spans longitude 40 to 41")]
    [InlineData("31", "-1 -1\n-1 -1", "have no data")]
    public void A_raster_is_compared_with_the_area(string west, string values, string? warning)
    {
        OpenPark();
        Session.OpenRaster("Grass", Save("g.asc", Grid(west, values)));

        Assert.Equal(warning is null ? 0 : 1, Warnings.Count);
        Assert.All(Warnings, text => Assert.Contains(warning!, text));
    }

    [Fact]
    public void A_dated_raster_opens_at_the_start_and_lines_up_with_features()
    {
        OpenPark();
        Save("old.asc", Grid("31", "1 1\n1 1"));
        Save("new.asc", Grid("31", "7 8\n9 9"));
        var raster = Session.OpenRaster("Grass", Save("index.csv", "date,file\n2009-01-01,old.asc\n2010-01-01,new.asc\n"), 1000);
        var camps = Session.OpenFeatures("Camp", Save("c.geojson", Point("31.7, -24.2")), []);

        Assert.Equal(8000, raster.At(camps.Position(0)));
        Assert.Equal(8000, camps.Summarize(0, raster).Mean);
        Assert.Equal(["index.csv", "new.asc", "old.asc"], Session.Report.Inputs[1].Files.Select(Path.GetFileName).Order());
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Zonal_statistics_allocate_only_the_first_time()
    {
        OpenPark();
        var raster = Session.OpenRaster("Grass", Save("g.asc", Grid("31", "7 8\n9 9")));
        var zones = Session.OpenFeatures("Zone", Save("z.geojson", Square), []);
        zones.Summarize(0, raster);

        var before = GC.GetAllocatedBytesForCurrentThread();
        var sum = zones.Summarize(0, raster).Sum;

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(33, sum);
    }

    private static string Grid(string west, string values) =>
        $"ncols 2\nnrows 2\nxllcorner {west}\nyllcorner -25\ncellsize 0.5\nNODATA_value -1\n{values}\n";

    private DataSource Daily(IEnumerable<int> days) =>
        Save("weather.csv", "date,rain\n" + string.Concat(days.Select(day => $"2010-01-{day:00},{day}\n")));
}
