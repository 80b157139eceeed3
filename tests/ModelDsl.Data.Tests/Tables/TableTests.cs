using ModelDsl.CompilerServices;
using ModelDsl.Data.Tables;

namespace ModelDsl.Data.Tests.Tables;

public sealed class TableTests : IDisposable
{
    private static readonly ColumnRequest Height = new("treeHeight", ColumnType.Real);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("name,treeHeight\noak,1.5\nelm,1200\n")]
    [InlineData("name;treeHeight\r\noak;1,5\r\nelm;1200")]
    [InlineData("name\ttreeHeight\roak\t1,5\relm\t1.200,0\r")]
    [InlineData("name|treeHeight\noak|1.5\r\nelm|1,200.0\n")]
    [InlineData("name  treeHeight\n oak     1.5\n elm    1200\n")]
    [InlineData("sep=;\nname;treeHeight\noak;1.5\nelm;1 200\n")]
    [InlineData(" NAME , Tree Height \n oak , 1.5 \n \"elm\",1.2E+03\n")]
    [InlineData("\"name\",\"tree_height (m)\"\n\"oak\",\"1,5\"\n\"elm\",\"1200\"\n")]
    [InlineData("Trees of the park\nname,treeHeight\noak,1.5\nelm,1200\n")]
    [InlineData("Trees;\n;\nname;treeHeight\noak;1,5\n;\n\nelm;1200\n;\n")]
    [InlineData("Trees, by height\n\nname,treeHeight\noak,1.5\nelm,1200\n")]
    [InlineData("Trees, by height\nname,treeHeight,note\noak,1.5,\nelm,1200,\n")]
    [InlineData("Plot,12\nSurveyed,2010-03-04\n\nname,treeHeight\noak,1.5\nelm,1200\n")]
    [InlineData("# made, by hand\nname,treeHeight\noak,1.5\n# the tall one\nelm,1200\n")]
    [InlineData("# name,treeHeight\noak,1.5\nelm,1200\n")]
    [InlineData("name,treeHeight,\noak,1.5,\nelm,1200,\n")]
    [InlineData("name,treeHeight\noak,1.5,\nelm,1200,,\n")]
    [InlineData("\"\",name,treeHeight\n1,oak,1.5\n2,elm,1200\n")]
    [InlineData("name,note,treeHeight\noak,\"a, b; \"\"c\"\"\n\nd\",1.5\nelm,5\" wide,1200\n")]
    public void A_table_gives_the_same_values_however_it_was_saved(string text)
    {
        var table = Read(text);
        Assert.Equal(["oak", "elm"], table.Column(new("name", ColumnType.Text)).Texts);
        Assert.Equal([1.5, 1200], table.Column(Height).Reals);
    }

    [Theory]
    [InlineData("treeHeight\n1,5\n2,25\n3\n")]
    [InlineData("Heights of trees\ntreeHeight\n1.5\n\n2.25\n3\n")]
    public void A_single_column_is_not_split(string text) => Assert.Equal([1.5, 2.25, 3], Read(text).Column(Height).Reals);

    [Theory]
    [InlineData("name,treeHeight\noak,1\nelm", "t.csv(3,2): The row has 1 of the header's 2 cells")]
    [InlineData("a,b,treeHeight\n1,2\n3,4\n", "t.csv(2,3): The row has 2 of")]
    [InlineData("name,treeHeight\noak,1,5\nelm,2,5\n", "t.csv(2,3): The row has 3 cells")]
    [InlineData("name,treeHeight\n\"a\nb\",1\n\n\nelm,tall\n", "t.csv(6,2): \"tall\" in column \"treeHeight\" is not a number")]
    [InlineData("name,treeHeight\noak,tall\nelm,2\n", "t.csv(2,2): \"tall\"")]
    [InlineData("name,treeHeight\noak,NA\n", "t.csv(2,2): Column \"treeHeight\" has no value")]
    [InlineData("treeHeight,name\n1,\"oak\n2,elm\n3,\"ash\"\n", "t.csv(2): A quote opens")]
    [InlineData("treeHeight,name\n1,oak\n2,\"el", "t.csv(3): A quote opens")]
    [InlineData("treeHeight,treeHeight\n1,2\n", "t.csv(1,2): Two columns are named")]
    [InlineData("tree height,tree_height\n1,2\n", "t.csv(1,2): More than one column fits")]
    [InlineData("name,treeHeight\noak,1\nname,treeHeight\nelm,2\n", "t.csv(3): The header is repeated")]
    [InlineData("name;treeHeight\noak;1,5\nelm;2\nTotal;3,5\n", "t.csv(4): This row adds up those above it")]
    [InlineData("name,treeHieght\noak,1\n", "Did you mean \"treeHieght\"?")]
    [InlineData("name;treeHeight\noak;1.250\nelm;950\n", "t.csv(2,2): \"1.250\" in column \"treeHeight\" is ambiguous")]
    [InlineData("SQLite format 3\0", "This is a GeoPackage")]
    [InlineData("CDF\u0001", "This is NetCDF")]
    [InlineData("1,2\n3,4\n", "t.csv(1): The table starts with values")]
    [InlineData("\n\n", "The file is empty")]
    [InlineData("PK\u0003\u0004[Content_Types].xml", "save the sheet as CSV")]
    [InlineData("<!DOCTYPE html><p>Not found", "This is HTML")]
    public void A_fault_names_its_place_and_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<DataException>(() => Read(text).Column(Height)).Message);

    [Theory]
    [InlineData("Total,4")]
    [InlineData("ash,3")]
    public void A_last_row_with_only_the_name_or_only_the_value_of_a_total_is_data(string row) =>
        Assert.Equal(3, Read($"name,treeHeight\noak,1\nelm,2\n{row}\n").RowCount);

    [Theory]
    [InlineData("Trees of the park, south\nname,code\noak,x\nelm,y\nash,12\n")]
    [InlineData("name,code\noak,x\n\nelm,y\nash,12\n")]
    public void The_names_that_a_model_wants_tell_the_header_from_titles_and_rows(string text) => Assert.Equal(
        ["oak", "elm", "ash"],
        Table.Read(new(folder.Write("t.csv", text)) { Wanted = ["Name"] }).Column(new("name", ColumnType.Text)).Texts);

    [Theory]
    [InlineData("HEIGHT (CM)", "m", true)]
    [InlineData("yield (kg/ha)", "t/ha", true)]
    [InlineData("age (months)", "year", true)]
    [InlineData("wood (Mg)", "mg", true)]
    [InlineData("WOOD (MG)", "t", false)]
    [InlineData("height (metres)", "m", false)]
    public void Units_in_headers_are_known_in_their_usual_spellings(string header, string unit, bool conflicts) =>
        Assert.Equal(conflicts, HeaderUnits.Conflict(header, Height with { Unit = unit }) is not null);

    [Theory]
    [InlineData("lon,lat\n33,0\n", null, false)]
    [InlineData("x,y\n500000,10000000\n", null, false)]
    [InlineData("x,y\n500000,10000000\n", 9999, false)]
    [InlineData("lon,lat\n33,0\n", 32736, true)]
    public void A_prj_file_serves_a_table_unless_it_has_degrees(string text, int? crs, bool isDoubted)
    {
        folder.Write("t.prj", """PROJCS["any",AUTHORITY["EPSG","32736"]]""");
        List<string> doubts = [];
        var place = Table.Read(new(folder.Write("t.csv", text)) { Crs = crs }).Degrees(warn: doubts.Add)[0];
        Assert.Equal((isDoubted, isDoubted), ((place - new Vec(33, 0)).Length > 1e-9, doubts.Count > 0));
    }

    [Fact]
    public void Rows_and_lines_stay_right_in_a_long_file()
    {
        var table = Read("n,treeHeight\r\n" + string.Concat(Enumerable.Range(0, 30_000).Select(i => $"{i},\"{i}\"\r\n\r\n")));
        Assert.Equal(Enumerable.Range(0, 30_000).Select(i => (double)i), table.Column(Height).Reals);
        Assert.Equal(60_000, table.LineOf(29_999));
    }

    [Fact]
    public void Optional_columns_may_be_missing_and_unused_ones_are_listed()
    {
        var table = Read("name,treeHeight\noak,150\nelm,n/a\n");
        var heights = table.Column(Height with { AllowEmpty = true, Denominator = 100 });
        Assert.Equal([1.5, double.NaN], heights.Reals);
        Assert.Equal([false, true], heights.Empty);
        Assert.Equal([true, true], table.Column(new("age", ColumnType.Whole) { AllowMissing = true }).Empty);
        Assert.Equal(["name"], table.UnusedColumns);
    }

    [Fact]
    public void A_unit_in_the_header_must_agree_with_the_model()
    {
        var table = Read("Tree height (cm),Temperature (°C)\n150,21\n");
        Assert.Equal([21.0], table.Column(new("temperature", ColumnType.Real) { Unit = "degC" }).Reals);
        Assert.Contains("in cm`", Assert.Throws<DataException>(() => table.Column(Height with { Unit = "m" })).Message);
    }

    [Theory]
    [InlineData("v (in)", "m", "in inch`")]
    [InlineData("v (°F)", "degC", "read it into a `real`")]
    [InlineData("v (K)", "degC", "read it into a `real`")]
    public void The_advice_on_another_unit_can_be_followed(string header, string unit, string advice)
    {
        var table = Read($"n,{header}\n1,70\n");
        var request = new ColumnRequest("v", ColumnType.Real);
        Assert.Contains(advice, Assert.Throws<DataException>(() => table.Column(request with { Unit = unit })).Message);
        Assert.Equal([70.0], table.Column(request).Reals);
    }

    [Theory]
    [InlineData("Date,v\n2010-03-24 14:00,1")]
    [InlineData("date,time,v\n24/03/2010,2:00 PM,1")]
    [InlineData("YEAR,MO,DY,HR,v\n2010,3,24,14,1")]
    [InlineData("year,month,day,hour\n2010,March,24,14")]
    [InlineData("year,doy,hour\n2010,83,14")]
    [InlineData("year,time\n2010,2010-03-24T14:00")]
    [InlineData("Station:,Skukuza\nLatitude:,-24.9\ndate,v\n2010-03-24 14:00,1")]
    [InlineData("observed,v\n2010-03-24T14:00Z,1")]
    public void Dates_are_found_in_their_usual_columns(string text) =>
        Assert.Equal([new DateTime(2010, 3, 24, 14, 0, 0)], Read(text).Dates()!);

    [Theory]
    [InlineData("lat;lon\n-24,5;31,25")]
    [InlineData("x,y,Latitude,Longitude\n1,2,-24.5,31.25")]
    [InlineData("X,Y\n31.25,-24.5")]
    [InlineData("X,east,north\n1,31.25,-24.5")]
    public void Positions_are_found_in_their_usual_columns(string text) =>
        Assert.Equal([new Vec(31.25, -24.5)], Read(text).Degrees());

    [Fact]
    public void Projected_positions_need_their_code()
    {
        var source = new DataSource(folder.Write("t.csv", "easting,northing\n500000,10000000\n"));
        Assert.Matches(@"t\.csv\(2,2\).*with crs", Assert.Throws<DataException>(() => Table.Read(source).Degrees()).Message);
        Assert.Equal(0, (Table.Read(source with { Crs = 32736 }).Degrees()[0] - new Vec(33, 0)).Length, 1e-9);
    }

    [ExternalDataFact]
    public void The_Kruger_tables_have_their_stated_sizes()
    {
        var elephants = Table.Read(new(Checkout.External("kruger/elephants.csv")));
        Assert.Equal(15_002, elephants.Degrees().Length);
        Assert.Equal(1_814, elephants.Column(new("herd", ColumnType.Whole) { Column = "herdId" }).Wholes.Distinct().Count());
        Assert.Equal(6_554, Table.Read(new(Checkout.External("kruger/trees-skukuza.csv"))).Degrees().Length);
        Assert.Equal(3_652, Table.Read(new(Checkout.External("kruger/weather.csv"))).Dates()!.Distinct().Count());
    }

    private Table Read(string text) => Table.Read(new(folder.Write("t.csv", text)));
}
