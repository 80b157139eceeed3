using Microsoft.Extensions.DependencyInjection;
using ModelDsl.Studio.Analysis;
using ModelDsl.Studio.Hosting;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Models;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Tests;

[Collection(nameof(TestStudio))]
public sealed class ModelTests(TestStudio studio)
{
    private Visitor Owner => studio.Owner;

    [Fact]
    public async Task Of_saves_from_one_version_exactly_one_wins_and_the_others_are_shown_it()
    {
        var file = await Owner.NewProject() + "/file?path=model.mars";
        var saves = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(i => Owner.Send("PUT", file, new { text = $"// {i}", baseVersion = 1 })));
        var winner = $"// {Array.IndexOf(saves, Assert.Single(saves, save => save.IsSuccessStatusCode))}";
        Assert.Equal(5, saves.Count(save => save.StatusCode == HttpStatusCode.Conflict));
        var conflict = await Owner.Fail("conflict", "PUT", file, new { text = "late", baseVersion = 1 });
        Assert.Equal(winner, conflict["current"].Text("text"));
        await Owner.Fail("conflict", "DELETE", file + "&baseVersion=1");
        await Owner.Fail("conflict", "PUT", file, new { text = "new", baseVersion = 0 });
    }

    [Fact]
    public async Task Versions_outlast_renaming_and_deleting()
    {
        var project = await Owner.NewProject("model Second");
        await Owner.Post(project + "/file/rename", new { path = "model.mars", newPath = "parts/Model.mars", baseVersion = 2 });
        await Owner.Fail("conflict", "PUT", project + "/file?path=model.mars", new { text = "stale", baseVersion = 2 });
        Assert.Equal(["parts/Model.mars"], (await Owner.Get(project + "/files")).Texts("path"));
        Assert.Equal("model Second", (await Owner.Get(project + "/file?path=model.mars&version=2")).Text("text"));
        var versions = (await Owner.Get(project + "/versions?path=model.mars")).AsArray();
        Assert.Equal([true, false, false], versions.Select(old => (bool)old!["isDeleted"]!));
    }

    [Fact]
    public async Task Versions_come_in_pages_of_a_hundred()
    {
        var project = await Owner.NewProject();
        for (var version = 1; version <= 101; version++)
        {
            await Owner.Succeed("PUT", project + "/file?path=model.mars", new { text = $"// {version}", baseVersion = version });
        }

        async Task<IEnumerable<int>> Page(string query) =>
            (await Owner.Get($"{project}/versions{query}")).AsArray().Select(old => (int)old!["version"]!);
        Assert.Equal(Enumerable.Range(3, 100).Reverse(), await Page(""));
        Assert.Equal([2, 1], await Page("?offset=100"));
        Assert.Equal([101], await Page("?offset=1&limit=1"));
        await Owner.Fail("invalid", "GET", project + "/versions?offset=-1");
        await Owner.Fail("invalid", "GET", project + "/versions?limit=0");
    }

    [Fact]
    public async Task Names_that_escape_clash_or_would_not_run_are_refused()
    {
        var project = await Owner.NewProject();
        string[] names =
        [
            "../a.mars", "/a.mars", @"a\b.mars", "a//b.mars", ".a.mars", "MODEL.mars", "model.mars/a.mars", "nul.mars",
            "bin/a.mars", "a.csv", "a\0.mars",
        ];
        foreach (var name in names)
        {
            await Owner.Fail(
                "invalid", "PUT", $"{project}/file?path={Uri.EscapeDataString(name)}", new { text = "", baseVersion = 0 });
        }
    }

    [Fact]
    public async Task Drafts_are_checked_completed_and_described_together_with_the_saved_files()
    {
        var project = await Owner.NewProject();
        const string Text = "model Walkers\n// 🐘\nstatistic s = pace + 1 kg";
        var (drafts, path, offset) =
            (new[] { new { path = "new.mars", text = Text } }, "new.mars", Text.IndexOf("ace", StringComparison.Ordinal));
        var error = (await Owner.Post(project + "/model/diagnostics", new { drafts })).With("severity", "error");
        Assert.Equal((path, 3), (error.Text("path"), (int)error["line"]!));
        Assert.Contains(Text[(int)error["from"]!..(int)error["to"]!], "pace + 1 kg");
        Assert.Contains(
            "pace", (await Owner.Post(project + "/model/completion", new { drafts, path, offset }))["items"].Texts("label"));
        Assert.Contains(
            "km/h", (await Owner.Post(project + "/model/hover", new { drafts, path, offset }))["hover"].Text("signature"));
        await Owner.Fail("modelErrors", "POST", project + "/model/graphs", new { drafts });
        Assert.Equal("model A\n", (await Owner.Post(project + "/model/format", new { text = "model    A" })).Text("text"));
    }

    [Fact]
    public async Task A_text_that_nests_too_deeply_or_takes_too_long_gets_an_error_and_the_next_an_answer()
    {
        var diagnostics = await Owner.NewProject() + "/model/diagnostics";
        var drafts = new[] { new { path = "model.mars", text = "model A\nlet a = " + new string('(', 20_000) } };
        Assert.Contains("error", (await Owner.Post(diagnostics, new { drafts })).Texts("severity"));

        // A pool of its own, which leaves the warm processes to the other tests.
        var options = new StudioOptions { TextTimeLimit = TimeSpan.FromMilliseconds(1) };
        using var pool = new AnalysisPool(studio.App.Services.GetRequiredService<Home>(), options);
        var refusal = await Assert.ThrowsAsync<ApiException>(() => pool.AskAsync(new FormatQuestion("model A"), default));
        Assert.Contains("given up", refusal.Message);
        options.TextTimeLimit = TimeSpan.FromMinutes(2);
        Assert.Equal("model B\n", (await pool.AskAsync(new FormatQuestion("model B"), default)).Text);
    }

    [Fact]
    public async Task The_event_graph_has_the_model_s_edges()
    {
        var project = await Owner.NewProject(
            "model A\nevent Come { schedule Go() after 1 }\nevent Go { }\nscenario S { init { schedule Come() } }");
        var graph = (await Owner.Post(project + "/model/graphs", new { })).With("kind", "events");
        var labels = graph["nodes"].Texts("label");
        Assert.Contains(
            ("Come", "Go"), graph["edges"]!.AsArray().Select(edge => (labels[(int)edge!["from"]!], labels[(int)edge["to"]!])));
    }

    [Fact]
    public async Task Every_sample_and_the_starter_open_without_a_diagnostic()
    {
        var samples = (await Owner.Get("/samples")).Texts("id");
        Assert.Equal(Directory.GetDirectories(Checkout.PathTo("samples")).Select(Path.GetFileName).Order(), samples.Order());
        Assert.Empty((await Owner.Post(await Owner.NewProject() + "/model/diagnostics", new { })).AsArray());
        foreach (var sample in samples)
        {
            // Every parameter's shown value must be one that the form can send back.
            var project = await Owner.NewProject(sample: sample);
            var values = (await Owner.Get(project + "/model"))["parameters"]!.AsArray()
                .ToDictionary(p => p.Text("name"), p => p.Text("value"));
            var preview = await Owner.Post(project + "/scenarios/preview", new { name = "Same", values });
            Assert.True(preview["diagnostics"]!.AsArray().Count == 0, $"{sample}: {preview}");
        }
    }
}
