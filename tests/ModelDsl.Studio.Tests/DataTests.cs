using System.Security.Cryptography;
using ModelDsl.Studio.DataSets;
using ModelDsl.Studio.Http;

namespace ModelDsl.Studio.Tests;

[Collection(nameof(TestStudio))]
public sealed class DataTests(TestStudio studio)
{
    private Visitor Owner => studio.Owner;

    [Fact]
    public async Task A_shapefile_is_one_data_set_whose_files_come_back_unchanged()
    {
        var project = await Owner.NewProject();
        var files = Directory.GetFiles(Checkout.PathTo("samples/herds"), "*", new EnumerationOptions())
            .Where(file => Path.GetExtension(file) is not (".mars" or ".md"))
            .Select(file => (Name: Path.GetFileName(file), Content: File.ReadAllBytes(file))).ToList();
        var sets = await Owner.Post(
            project + "/data", Visitor.Form(files, ("owner", "Park"), ("source", "Survey"), ("date", "2010-03-15")));
        Assert.Equal(["boundary.geojson", "elephants.csv", "waterpoints.shp"], sets.Texts("path").Order());
        var water = sets.With("path", "waterpoints.shp");
        Assert.Equal(("Park", "Survey", "2010-03-15"), (water.Text("owner"), water.Text("source"), water.Text("date")));

        var preview = await Owner.Get($"{project}/data/{water.Text("id")}/preview");
        Assert.Equal((int)preview["rowCount"]!, preview["map"]!["features"]!["features"]!.AsArray().Count);
        using var zip = await Owner.DownloadZip($"{project}/data/{water.Text("id")}/download");
        Assert.Equal(4, zip.Entries.Count);
        Assert.All(zip.Entries, entry =>
            Assert.Equal(SHA256.HashData(files.Single(file => file.Name == entry.Name).Content), SHA256.HashData(entry.Open())));
    }

    [Theory]
    [InlineData("h.tif.aux.xml h.tif H.TIF.msk", "h.tif h.tif.aux.xml H.TIF.msk")]
    [InlineData("a.csv a.tfw a.dbf a.tif.msk a.tif a.shp", "a.csv | a.tif a.tfw a.tif.msk | a.shp a.dbf")]
    [InlineData("a.prj a.asc b.dbf b.shx", "a.asc a.prj | b.dbf b.shx")]
    public void Each_companion_goes_with_its_own_file(string names, string expected)
    {
        var sets = DataGroups.Of(names.Split(' ').Select(name => new NamedContent(name, () => Stream.Null)), new());

        Assert.Equal(expected, string.Join(" | ", sets.Select(set => string.Join(' ', set.Files.Select(file => file.Path)))));
    }

    [Fact]
    public async Task A_table_is_shown_with_its_types_its_period_and_its_points_in_degrees()
    {
        // The central meridian of UTM zone 36 is 33° east.
        var data = await Owner.Upload(
            await Owner.NewProject(), "t.csv", "date;x;y;note\n2010-01-01;500000;0;=1+1\n2010-02-01;500000;0;\n");
        var preview = await Owner.Get(data + "/preview?crs=32636");
        Assert.Equal(["date", "int", "int", "text"], preview["columns"].Texts("type"));
        Assert.Equal(["=1+1", null], preview["rows"]!.AsArray().Select(row => (string?)row![3]));
        Assert.Equal("2010-02-01", preview["period"].Text("last"));
        Assert.Equal(33, (double)preview["map"]!["features"]!["features"]![0]!["geometry"]!["coordinates"]![0]!, 6);
        Assert.Null((await Owner.Get(data + "/preview"))["map"]);
    }

    [Fact]
    public async Task A_raster_is_shown_from_the_north_and_a_broken_one_names_its_fault()
    {
        const string Header = "ncols 2\nnrows 2\nxllcorner 30\nyllcorner -20\ncellsize 1\nNODATA_value -9\n";
        var project = await Owner.NewProject();
        var map = (await Owner.Get(await Owner.Upload(project, "good.asc", Header + "1 2\n3 -9\n") + "/preview"))["map"]!;
        Assert.Equal(
            ("[30,-20,32,-18]", "[1,2,3,null]"), (map["bounds"]!.ToJsonString(), map["raster"]!["values"]!.ToJsonString()));
        var problem =
            await Owner.Fail("invalid", "GET", await Owner.Upload(project, "bad.asc", Header + "1 2\n3 x\n") + "/preview");
        Assert.StartsWith("bad.asc(8", problem.Text("detail"));
    }

    [Fact]
    public async Task Uploads_that_escape_hold_code_are_too_large_or_take_a_name_are_refused()
    {
        var project = await Owner.NewProject();
        var data = await Owner.Upload(project, "a.csv", "first");
        foreach (var name in new[] { "../a.csv", "/a.csv", "Evil.Cs", "b.mars", "model.mars/a.csv", "studio.json" })
        {
            await Owner.Fail("invalid", "POST", project + "/data", Visitor.Form([("fine.csv", []), (name, [])]));
        }

        await Owner.Fail("invalid", "POST", project + "/data", Visitor.Form([("b.csv", [])], ("folder", "..")));
        await Owner.Fail("invalid", "POST", project + "/data", Visitor.Form([("b.csv", [])], ("isPrivate", "yes")));
        await Owner.Fail("invalid", "POST", project + "/data", Visitor.Form([("b.csv", [])], ("private", "true")));
        await Owner.Fail("invalid", "PATCH", data, new { isPrivat = true });
        await Owner.Fail("conflict", "POST", project + "/data", Visitor.Form([("A.csv", [])]));
        using (studio.Limit(options => options.UploadLimit = 1000))
        {
            await Owner.Fail("tooLarge", "POST", project + "/data", Visitor.Form([("b.csv", new byte[2000])]));
        }

        Assert.Equal("first", await Owner.Download(data + "/download"));
        Assert.Single(Directory.GetDirectories(studio.Options.Home + project + "/data"));
        await Owner.Succeed("PATCH", data, new { name = "Census" });
        Assert.Equal(
            "second", await Owner.Download(await Owner.Upload(project, "a.csv", "second", ("replace", "true")) + "/download"));
        Assert.Equal(["Census"], (await Owner.Get(project + "/data")).Texts("name"));
    }

    [Fact]
    public async Task Private_data_is_closed_even_to_the_project_s_owner()
    {
        var project = await Owner.NewProject();
        await Owner.Add(project, studio.Colleague, "dataScientist");
        var data = await studio.Colleague.Upload(
            project, "secret.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n4711\n", ("isPrivate", "true"));
        await Owner.Fail("private", "GET", data + "/download");
        await Owner.Fail("private", "GET", data + "/preview");
        await Owner.Fail("forbidden", "PATCH", data, new { isPrivate = false });
        using var zip = await Owner.DownloadZip(project + "/download");
        Assert.DoesNotContain(zip.Entries, entry => entry.Name == "secret.asc");

        var index = await Owner.Upload(project, "index.csv", "date,file\n2010-01-01,secret.asc\n");
        Assert.DoesNotContain("4711", await Owner.Download(index + "/preview"));
        Assert.Contains("4711", await studio.Colleague.Download(index + "/preview"));
        await Owner.Fail(
            "private", "GET", await studio.Colleague.Upload(project, "secret.asc", "", ("replace", "true")) + "/download");
    }

    [Fact]
    public async Task The_check_compares_the_data_with_the_period_and_the_area()
    {
        var project = await Owner.NewProject("""
            model Rain
            time discrete in day
            layer Park: geo
            layer Weather: series from "rain.csv" { rain: mm }
            agent Deer on Park { }
            statistic rain = Weather.rain
            scenario S { start "2010-01-01"; until 2 day; area 30, -21, 33, -20; init { load Deer from "deer.csv" } }
            """);
        await Owner.Upload(project, "rain.csv", "date,rain\n2010-01-01,1\n2010-01-02,2\n2010-01-03,3\n");
        Assert.Contains("deer.csv", (string)(await Owner.Post(project + "/model/check", new { }))["errors"]![0]!);

        await Owner.Upload(project, "deer.csv", "lon,lat\n30.5,-20.5\n32.5,-20.5\n");
        var fitting = await Owner.Post(project + "/model/check", new { });
        Assert.All(fitting["inputs"]!.AsArray(), input => Assert.Empty(input!["warnings"]!.AsArray()));
        var inputs =
            (await Owner.Post(project + "/model/check", new { until = "90 day", area = new[] { 30, -21, 31, -20 } }))["inputs"];
        Assert.Contains("2010-01-03", inputs.With("name", "Weather")["warnings"]!.ToJsonString());
        Assert.Contains("1 of 2 rows", inputs.With("name", "Deer")["warnings"]!.ToJsonString());
    }
}
