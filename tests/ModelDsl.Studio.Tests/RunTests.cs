using ModelDsl.Studio.Hosting;
using ModelDsl.Studio.Runs;

namespace ModelDsl.Studio.Tests;

[Collection(nameof(TestStudio))]
public sealed class RunTests(TestStudio studio)
{
    private const string Greedy = """
        model Greedy
        param hoards = false
        var hoard: list<real>
        var spins = 0
        on tick { while spins >= 0 { spins = (spins + 1) mod 7; if hoards { hoard.add(1) } } }
        statistic hoard = count(hoard)
        scenario Spin { until 5 }
        scenario Hoard extends Spin { set hoards = true }
        """;

    private Visitor Owner => studio.Owner;

    [Fact]
    public async Task A_run_is_paused_stepped_stopped_and_resumed_on_its_frozen_model()
    {
        var project = await Owner.NewProject(TestStudio.Counter);
        var run = await Owner.Start(
            project, new { values = new { gain = "3" }, until = "50", seed = 7, threads = 1, startPaused = true });
        var paused = await Owner.Await(run, "paused", now => now["usage"] is not null);
        Assert.InRange((long)paused["usage"]!["memoryBytes"]!, 10 << 20, 1 << 30);
        Assert.True((double)paused["usage"]!["cpuSeconds"]! > 0);
        await Owner.Succeed("PUT", project + "/file?path=model.mars", new { text = "broken", baseVersion = 2 });

        await Owner.Post(run + "/step");
        var stepped = await Owner.Await(run, "paused", now => (double)now["progress"]!["time"]! == 1);
        Assert.Equal(0.02, (double)stepped["progress"]!["fraction"]!, 6);
        Assert.StartsWith("time,total\n", await Owner.Download(run + "/files/total.csv"));
        await Owner.Fail("conflict", "POST", run + "/resume");
        await Owner.Post(run + "/stop");
        await Owner.Await(run, "stopped");
        await Owner.Fail("conflict", "POST", run + "/step");

        await Owner.Post(run + "/resume");
        await Owner.Await(run, "complete");
        Assert.Equal(
            "time,total\n" + string.Concat(Enumerable.Range(0, 51).Select(time => $"{time},{3 * time}\n")),
            await Owner.Download(run + "/files/total.csv"));
        Assert.Equal(7, (int)(await Owner.Get(run + "/files/manifest.json"))["seed"]!);
        using var zip = await Owner.DownloadZip(run + "/download");
        Assert.Equal((await Owner.Get(run + "/files")).Texts("path"), zip.Entries.Select(entry => entry.Name));
        Assert.Equal([zip.Entries[1].Name], (await Owner.Get(run + "/files?offset=1&limit=1")).Texts("path"));
    }

    [Fact]
    public async Task Replications_are_resumed_and_summed_up_and_the_first_is_watched()
    {
        var run = await Owner.Start(await Owner.NewProject(TestStudio.Counter), new { replications = 3, startPaused = true });
        await Owner.Await(run, "paused");
        await Owner.Post(run + "/stop");
        await Owner.Await(run, "stopped");
        await Owner.Post(run + "/resume");
        await Owner.Await(run, "complete");

        var total = (await Owner.Get(run + "/summary"))["replications"]!["total"]!;
        Assert.Equal((3, 200), ((int)total["count"]!, (double)total["mean"]!));
        Assert.Equal(100, (double)(await Owner.Get(run + "/live"))["times"]!.AsArray()[^1]!);
    }

    [Fact]
    public async Task Runs_wait_in_order_and_only_the_entitled_stop_or_delete_them()
    {
        using var limit = studio.Limit(options => options.ConcurrentRuns = 1);
        var project = await Owner.NewProject(TestStudio.Counter);
        await Owner.Add(project, studio.Colleague, "modeller");
        var first = await Owner.Start(project, new { startPaused = true });
        var (second, third) =
            (await studio.Colleague.Start(project), await studio.Colleague.Start(project, new { experiment = "Gains" }));
        Assert.Equal([2, 1, null], (await Owner.Get(project + "/runs")).AsArray().Select(run => (int?)run!["queuePosition"]));

        Assert.Equal([Path.GetFileName(second)], (await Owner.Get(project + "/runs?offset=1&limit=1")).Texts("id"));
        await studio.Colleague.Fail("forbidden", "POST", first + "/stop");
        await studio.Colleague.Fail("forbidden", "DELETE", first);
        await Owner.Post(second + "/stop");
        Assert.Null((await Owner.Await(second, "stopped"))["startedAt"]);
        Assert.Equal("queued", (await Owner.Get(third)).Text("status"));
        await Owner.Succeed("DELETE", first);
        Assert.False(Directory.Exists(studio.Options.Home + project + first));

        await Owner.Await(third, "complete");
        var estimates = (await Owner.Get(third + "/summary"))["experiment"]!["estimates"]!.AsArray();
        Assert.Equal([100, 300], estimates.Select(row => (double)row!["mean"]!));
    }

    [Fact]
    public async Task A_removed_member_s_links_end()
    {
        using var limit = studio.Limit(options => options.ConcurrentRuns = 0);
        var project = await Owner.NewProject(TestStudio.Counter);
        await Owner.Add(project, studio.Colleague, "dataScientist");
        var link = await studio.Colleague.Share(await Owner.Start(project));
        Assert.False((bool)(await studio.Stranger.Get(link))["canControl"]!);
        await Owner.Succeed("DELETE", $"{project}/members/{studio.Colleague.Id}");
        await studio.Stranger.Fail("notFound", "GET", link);
        await Owner.Succeed("DELETE", project);
    }

    [Theory]
    [InlineData("""{ "scenario": "--out" }""", "no scenario")]
    [InlineData("""{ "experiment": "--help" }""", "no experiment")]
    [InlineData("""{ "values": { "gain": "11" } }""", "at most 10")]
    [InlineData("""{ "values": { "gian": "1" } }""", "gain")]
    [InlineData("""{ "values": { "gain": "1 --data /" } }""", "gain")]
    [InlineData("""{ "experiment": "Gains", "values": { "gain": "1" } }""", "varies")]
    [InlineData("""{ "experiment": "Gains", "scenario": "Hundred" }""", "not both")]
    [InlineData("""{ "sead": 2 }""", "takes no $.sead")]
    [InlineData("""{ "until": "-1" }""", "0 or more")]
    [InlineData("""{ "area": [1, 2, 3, 4] }""", "map")]
    [InlineData("""{ "threads": 100000 }""", "threads")]
    [InlineData("""{ "workers": -1 }""", "workers")]
    public async Task A_bad_request_is_explained_and_starts_nothing(string json, string explanation)
    {
        var runs = await Owner.NewProject(TestStudio.Counter) + "/runs";
        Assert.Contains(explanation, (await Owner.Fail("invalid", "POST", runs, JsonNode.Parse(json))).Text("detail"));
        Assert.Empty((await Owner.Get(runs)).AsArray());
    }

    [Fact]
    public async Task A_run_that_never_ends_a_step_meets_the_time_limit()
    {
        var run = await Owner.Start(await Owner.NewProject(Greedy));
        await Owner.Await(run, "running");
        using var limit = studio.Limit(options => options.TimeLimit = TimeSpan.FromSeconds(0.1));
        Assert.Contains("time limit", (await Owner.Await(run, "stopped")).Text("error"));
    }

    [Fact]
    public async Task A_run_that_hoards_meets_the_memory_limit()
    {
        using var limit = studio.Limit(options => options.MemoryLimit = 150 * StudioOptions.Megabyte);
        var run = await Owner.Start(await Owner.NewProject(Greedy), new { scenario = "Hoard" });
        Assert.Contains("150 MB of memory", (await Owner.Await(run, "failed")).Text("error"));
    }

    [Fact]
    public async Task A_run_meets_the_limit_on_its_results()
    {
        using var limit = studio.Limit(options => options.ResultsLimit = 100);
        var run = await Owner.Start(await Owner.NewProject(TestStudio.Counter), new { startPaused = true });
        Assert.Contains("results grew", (await Owner.Await(run, "failed")).Text("error"));
    }

    [Fact]
    public void The_bundled_mars_has_all_its_libraries_those_of_workers_too()
    {
        var packages =
            JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "mars.deps.json")))!["targets"]![0]!;
        var libraries = packages.AsObject().SelectMany(package => package.Value!["runtime"]?.AsObject() ?? [])
            .Select(library => Path.GetFileName(library.Key)).ToList();
        Assert.Contains("Orleans.Runtime.dll", libraries);
        Assert.All(libraries, library => Assert.True(File.Exists(Path.Combine(AppContext.BaseDirectory, library)), library));
    }

    [Fact]
    public async Task The_meter_counts_a_process_with_its_children()
    {
        // The process that checks models is a child of this one.
        await Owner.Post(await Owner.NewProject() + "/model/diagnostics", new { });
        var children = new ProcessMeter(Environment.ProcessId).Read()!.Bytes - Environment.WorkingSet;
        Assert.InRange(children, OperatingSystem.IsLinux() ? 30 << 20 : -(30 << 20), 2L << 30);
    }

    [Theory]
    [InlineData("a,b\n1,2\n3,", 5000, "a,b\n1,2\n")]
    [InlineData("a,b\n", 0, "a,b\n")]
    [InlineData("a,", 0, "")]
    public void A_growing_table_is_read_up_to_its_last_whole_row(string text, int tail, string expected)
    {
        using var folder = new TempFolder();
        var path = folder.Write("a.csv", text + new string('4', tail));
        using var reader = new StreamReader(ResultFiles.Open(path));
        File.AppendAllText(path, "\nlater\n");
        Assert.Equal(expected, reader.ReadToEnd());
    }
}
