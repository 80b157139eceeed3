using System.Globalization;
using ModelDsl.CompilerServices;

namespace ModelDsl.Runtime.Tests;

public class ValueFunctionTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void A_vector_of_any_length_has_a_direction(double scale) =>
        AssertClose(new Vec(0.6, -0.8), Vectors.Direction(new Vec(3, -4) * scale));

    [Fact]
    public void The_zero_vector_has_no_direction_and_no_angle() =>
        Assert.Equal((default(Vec), 0), (Vectors.Direction(default), Vectors.Angle(-default(Vec))));

    [Fact]
    public void Angles_run_anticlockwise_from_the_x_axis()
    {
        Assert.Equal((Math.PI / 2, Math.PI), (Vectors.Angle(new Vec(0, 2)), Vectors.Angle(-new Vec(1, 0))));
        AssertClose(new Vec(Math.Sqrt(3), 1), Vectors.Polar(2, Math.PI / 6));
        AssertClose(new Vec(-2, 1), Vectors.Rotate(new Vec(1, 2), Math.PI / 2));
        Assert.Equal(11, Vectors.Dot(new Vec(1, 2), new Vec(3, 4)));
    }

    [Fact]
    public void Dates_follow_the_calendar()
    {
        var date = new DateTime(2012, 2, 28, 0, 0, 0, DateTimeKind.Utc);
        Assert.Equal(new DateTime(2012, 3, 1), Dates.Add(date, 2 * 86400, 0));
        Assert.Equal(new DateTime(2012, 2, 28, 16, 48, 0), Dates.Add(date, 0.7 * 86400, 0));
        Assert.Equal(-1.25, Dates.Between(Dates.Add(date, -1.25, 0), date));
        Assert.Equal([2, 3, 4, 5, 6, 7, 1], Enumerable.Range(0, 7).Select(days => Dates.Weekday(date.AddDays(days))));
    }

    [Theory]
    [InlineData(3e11)]
    [InlineData(-1e11)]
    [InlineData(1e300)]
    [InlineData(double.NaN)]
    public void A_date_beyond_the_calendar_stops_the_rule(double seconds) =>
        RuleAssert.Stops("2010-01-01 plus", () => Dates.Add(new DateTime(2010, 1, 1), seconds, RuleAssert.Site));

    [Fact]
    public void Values_are_written_as_in_the_language_whatever_the_culture()
    {
        var (before, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "~");
        odd.DateTimeFormat.TimeSeparator = ".";
        CultureInfo.CurrentCulture = odd;
        try
        {
            Assert.Equal("-12 true (1.5, 0)", $"{Texts.Of(-12)} {Texts.Of(true)} {Texts.Of(new Vec(1.5, -0.0))}");
            Assert.Equal(["3", "-0.1", "1.5e-7", "1e21"], new[] { 3, -0.1, 1.5e-7, 1e21 }.Select(Texts.Of));
            Assert.Equal("2010-03-04", Texts.Of(new DateTime(2010, 3, 4)));
            Assert.Equal("2010-03-04T05:06:00", Texts.Of(new DateTime(2010, 3, 4, 5, 6, 0)));
            Assert.Equal("2010-03-04T05:06:07.25", Texts.Of(new DateTime(2010, 3, 4, 5, 6, 7, 250)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Text_cannot_grow_without_limit()
    {
        Assert.Equal("ab", Texts.Join("a", "b", 0));
        var half = new string('x', 50_000_001);
        RuleAssert.Stops("100,000,002", () => Texts.Join(half, half, RuleAssert.Site));
    }

    private static void AssertClose(Vec expected, Vec actual) => Assert.InRange((expected - actual).Length, 0, 1e-15);
}
