using ModelDsl.CompilerServices;
using ModelDsl.Data.Geography;

namespace ModelDsl.Data.Tests.Series;

public sealed class SeriesLayerTests : IDisposable
{
    private const string Unsorted = "date,rain\n2010-01-05,30\n2010-01-01,0\n2010-01-02,6\n2010-01-02,6\n";

    private static readonly DateTime Start = new(2010, 1, 1);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(-1, double.NaN, double.NaN)]
    [InlineData(0, 0, 0)]
    [InlineData(0.5, 0, 3)]
    [InlineData(1, 6, 6)]
    [InlineData(2.5, 6, 18)]
    [InlineData(9, 30, 30)]
    public void A_value_holds_until_the_next_or_is_interpolated(double days, double held, double interpolated)
    {
        var (steps, line) = (Open(Unsorted), Open(Unsorted, interpolate: true));
        steps.Advance(Start.AddDays(days));
        line.Advance(Start.AddDays(days));
        Assert.Equal((held, held), (steps.Current(0), steps.At(0, new(5, 5))));
        Assert.Equal((interpolated, interpolated), (line.Current(0), line.At(0, default, Start.AddDays(days))));
    }

    [Fact]
    public void The_period_shows_the_step_and_the_longest_gap()
    {
        var period = Open(Unsorted).Period!;
        Assert.Equal((Start, Start.AddDays(5), 1, 3), (period.First, period.End, period.Step.Days, period.LongestGap.Days));
        Assert.Equal(new DateTime(2010, 4, 1), Open("year,month,rain\n2010,1,1\n2010,2,1\n2010,3,1").Period!.End);
    }

    [Fact]
    public void The_nearest_station_that_has_begun_answers()
    {
        var series = Open("date,lon,lat,rain\n2010-01-01,31,-24,1\n2010-01-03,32,-24,2\n2010-01-02,31,-24,3\n");
        var plane = new LocalProjection(new(31.9, -24));
        series.Place(plane);
        series.Advance(Start.AddDays(1));
        Assert.Equal(3, series.At(0, plane.ToMetres(new(32, -24))));
        series.Advance(Start.AddDays(2));
        Assert.Equal(3, series.At(0, plane.ToMetres(new(31.4, -24))));
        Assert.Equal((2, 2), (series.At(0, plane.ToMetres(new(31.6, -24))), series.Current(0)));
    }

    [Fact]
    public void The_nearest_of_many_stations_is_the_one_that_brute_force_finds()
    {
        var random = new Random(1);
        var places = Enumerable.Range(0, 80).Select(_ => new Vec(random.Next(30), random.Next(30))).Distinct().ToList();
        var series = Open(
            "time,x,y,rain\n" + string.Concat(places.Select((p, i) => $"0,{(int)p.X},{(int)p.Y},{i}\n")), onMap: false);
        for (var i = 0; i < 500; i++)
        {
            var point = new Vec(random.Next(-5, 35), random.Next(-5, 35));
            Assert.Equal(places.IndexOf(places.MinBy(place => (place - point).Length)), series.At(0, point));
        }
    }

    [Fact]
    public void Without_a_calendar_rows_have_the_models_time_and_an_empty_cell_is_no_data()
    {
        var series = Open("time,rain\n0,1\n2.5,\n4,2\n");
        double[] times = [2, 3, 4];
        Assert.Null(series.Period);
        Assert.Equal([1, double.NaN, 2], times.Select(time => series.At(0, default, time)));
    }

    [Theory]
    [InlineData("day,T,rain\n0,21,1\n2,20,2\n", 2 * 86400)]
    [InlineData("day,t,rain\n1,0,1\n1,2,2\n", 2 * 60)]
    [InlineData("Time (hrs),rain\n0,1\n2,2\n", 2 * 3600)]
    [InlineData("time (months),rain\n0,1\n2,2\n", null)]
    public void A_numeric_time_comes_from_the_right_column_in_its_own_unit(string text, int? seconds)
    {
        SeriesLayer InMinutes() => SeriesLayer.Open(new(folder.Write("s.csv", text)), [], axes: new(60, InSeconds: true));
        if (seconds is null)
        {
            Assert.Contains("s.csv(1): The unit of the column", Assert.Throws<DataException>(InMinutes).Message);
        }
        else
        {
            Assert.Equal(seconds.Value, InMinutes().LastTime);
        }
    }

    [Fact]
    public void Off_the_map_columns_x_and_y_that_fields_read_are_no_stations()
    {
        var series = SeriesLayer.Open(
            new(folder.Write("s.csv", "time,x,y\n0,1,2\n1,3,4\n")), [new("y", ColumnType.Real)], onMap: false);
        series.Advance(1);
        Assert.Equal((true, 4), (series.IsUniform, series.Current(0)));
    }

    [Theory]
    [InlineData("date,rain\n2010-01-01,1\n2010-01-02,2\n2010-01-01,3\n", "s.csv(4): This row has the same time as line 2")]
    [InlineData("date,rain\n2010-01-01,1\n,2\n", "s.csv(3,1): The row has no date")]
    [InlineData("year,month,day,rain\n2010,2,30,1\n", "s.csv(2): The year, month and day")]
    [InlineData("place,rain\nhere,1\n", "No column gives the time")]
    [InlineData("date,rain\n", "no rows")]
    public void A_fault_names_its_place_and_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<DataException>(() => Open(text)).Message);

    private SeriesLayer Open(string text, bool interpolate = false, bool onMap = true) => SeriesLayer.Open(
        new(folder.Write("s.csv", text)) { Interpolate = interpolate },
        [new("rain", ColumnType.Real) { AllowEmpty = true }],
        onMap);
}
