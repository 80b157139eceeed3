using System.Globalization;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Tests.Tables;

public sealed class ColumnConverterTests
{
    private static readonly DataSource Plain = new("t.csv");

    [Theory]
    [InlineData("1,234,567.5", 1234567.5)]
    [InlineData("1.234.567,5", 1234567.5)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("1\u00A0234,5", 1234.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1.125", 1.125)]
    [InlineData("\u22122,5e-1", -0.25)]
    [InlineData("+.5", 0.5)]
    public void Numbers_are_read_in_their_usual_spellings(string text, double expected) =>
        Assert.Equal([expected], Convert(ColumnType.Real, Plain, text).Reals);

    [Fact]
    public void A_doubtful_mark_is_settled_by_the_column_or_by_the_option()
    {
        Assert.Equal([1.234, 2.5], Convert(ColumnType.Real, Plain, "1,234", "2,5").Reals);
        Assert.Equal([1234, 2.5], Convert(ColumnType.Real, Plain, "1,234", "2.5").Reals);
        Assert.Equal([1.234], Convert(ColumnType.Real, Plain with { DecimalMark = "," }, "1,234").Reals);
        Assert.Equal([1234.0], Convert(ColumnType.Real, Plain with { DecimalMark = "." }, "1,234").Reals);
    }

    [Fact]
    public void Whole_numbers_are_exact() =>
        Assert.Equal(
            [9007199254740993, 3, 1000, 7], Convert(ColumnType.Whole, Plain, "9007199254740993", "3.0", "1e3", 7.0).Wholes);

    [Theory]
    [InlineData("2010-3-24", "2010-03-24")]
    [InlineData("2010/03/24 2:05:09 pm", "2010-03-24T14:05:09")]
    [InlineData("20100324", "2010-03-24")]
    [InlineData("20100324T140500Z", "2010-03-24T14:05")]
    [InlineData("03.04.2010", "2010-04-03")]
    [InlineData("3/24/10 12:30 AM", "2010-03-24T00:30")]
    [InlineData("24-Mar-10", "2010-03-24")]
    [InlineData("Wednesday, March 24th, 2010", "2010-03-24")]
    [InlineData("24. März 2010", "2010-03-24")]
    [InlineData("2010-03", "2010-03-01")]
    [InlineData("2010-03-24 24:00", "2010-03-25")]
    [InlineData("2010-03-24T01:00:00.25+02:00", "2010-03-23T23:00:00.25")]
    [InlineData("2010-03-24 01:00:00 -0530", "2010-03-24T06:30")]
    public void Dates_are_read_in_their_usual_spellings(string text, string expected) =>
        Assert.Equal([DateTime.Parse(expected, CultureInfo.InvariantCulture)], Convert(ColumnType.Date, Plain, text).Dates);

    [Fact]
    public void The_order_of_day_and_month_is_settled_by_the_column_or_by_the_option()
    {
        Assert.Equal(4, Convert(ColumnType.Date, Plain, "03/04/2010", "13/04/2010").Dates[0].Month);
        Assert.Equal(3, Convert(ColumnType.Date, Plain, "03/04/2010", "03/14/2010").Dates[0].Month);
        Assert.Equal(4, Convert(ColumnType.Date, Plain with { Dates = "dd/MM/yyyy" }, "3/4/2010 6:00").Dates[0].Month);
        Assert.Equal(3, Convert(ColumnType.Date, Plain with { Dates = "MM/dd/yyyy" }, "03/04/2010").Dates[0].Month);
    }

    [Theory]
    [InlineData("dd/mm/yyyy")]
    [InlineData("%d/%m/%y")]
    public void A_form_that_would_read_months_as_minutes_is_refused(string form) => Assert.Contains(
        "m means minutes",
        Assert.Throws<DataException>(() => Convert(ColumnType.Date, Plain with { Dates = form }, "03/04/2010")).Message);

    [Theory]
    [InlineData("dd/MM/yyyy hh:mm", "03/04/2010 12:30", 12)]
    [InlineData("dd/MM/yyyy hh:mm tt", "03/04/2010 12:30 AM", 0)]
    public void Twelve_is_noon_unless_the_form_has_halves_of_the_day(string form, string text, int hour) =>
        Assert.Equal(hour, Convert(ColumnType.Date, Plain with { Dates = form }, text).Dates[0].Hour);

    [Fact]
    public void Flags_enums_and_texts_take_any_kind_of_cell()
    {
        Assert.Equal([true, true, true, false, false], Convert(ColumnType.Flag, Plain, "WAHR", "y", 1L, "No", false).Flags);
        Assert.Equal([0, 1, 2], Convert(ColumnType.Enum, Plain, "COW", "young_bull", "None").Enums);
        Assert.Equal(["NA", "1.5", "2010-03-24"], Convert(ColumnType.Text, Plain, "NA", 1.5, new DateTime(2010, 3, 24)).Texts);
    }

    [Theory]
    [InlineData(ColumnType.Real, "1,234", "5", "(1): \"1,234\" in column \"c\" is ambiguous")]
    [InlineData(ColumnType.Real, "1.5", "2,5", "(2): \"2,5\" in column \"c\" has another decimal mark")]
    [InlineData(ColumnType.Real, "1", "1,23,4", "(2): \"1,23,4\" in column \"c\" is not a number")]
    [InlineData(ColumnType.Real, "1", "1e999", "is not a number")]
    [InlineData(ColumnType.Whole, "1", "2.5", "(2): \"2.5\" in column \"c\" is not a whole number")]
    [InlineData(ColumnType.Whole, "1", "1e19", "is too large")]
    [InlineData(ColumnType.Date, "03/04/2010", "04/04/2010", "`with dates: \"dd/MM/yyyy\"`")]
    [InlineData(ColumnType.Date, "24-03-10", "24-03-11", "the year may come first or last")]
    [InlineData(ColumnType.Date, "13/04/2010", "04/13/2010", "(2): \"04/13/2010\" in column \"c\" has day and month in another")]
    [InlineData(ColumnType.Date, "2010-02-28", "2010-02-30", "(2): \"2010-02-30\" in column \"c\" is not a date")]
    [InlineData(ColumnType.Flag, "1", "2", "neither true nor false")]
    [InlineData(ColumnType.Enum, "cow", "caw", "Did you mean \"cow\"?")]
    public void A_cell_that_does_not_fit_is_refused(ColumnType type, string first, string second, string expected) =>
        Assert.Contains(expected, Assert.Throws<DataException>(() => Convert(type, Plain, first, second)).Message);

    private static DataColumn Convert(ColumnType type, DataSource options, params object[] cells) => ColumnConverter.Convert(
        new RawColumn("c", cells, (row, cause) => new DataException("t.csv", cause, row + 1)),
        new ColumnRequest("c", type) { EnumValues = ["cow", "youngBull", "none"] },
        options);
}
