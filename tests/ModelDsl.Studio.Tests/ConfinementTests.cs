using ModelDsl.Data.Files;

namespace ModelDsl.Studio.Tests;

[Collection(nameof(TestStudio))]
public sealed class ConfinementTests(TestStudio studio)
{
    private const string Refusal = "leaves the model's folder";

    private Visitor Owner => studio.Owner;

    [Fact]
    public void Only_plain_paths_in_the_folder_pass()
    {
        using var folder = new TempFolder();
        var (root, outside) = (folder.PathTo("root"), folder.Write("rooted/b.csv", ""));
        folder.Write("root/in/a.csv", "");
        File.CreateSymbolicLink(folder.PathTo("root/link.csv"), outside);
        Directory.CreateSymbolicLink(folder.PathTo("root/door"), folder.PathTo("rooted"));
        string[] inside = ["", "in/a.csv", "in/../missing.csv", @"in\a.csv"];
        string[] escaping =
            ["..", "../rooted/b.csv", @"..\rooted\b.csv", "in/../../rooted/b.csv", outside, "link.csv", "door/b.csv", "a\0"];
        Assert.All(inside, path => Assert.True(DataRoot.Holds(root, Path.Combine(root, path)), path));
        Assert.All(escaping, path => Assert.False(DataRoot.Holds(root, Path.Combine(root, path)), path));
    }

    [Fact]
    public async Task A_run_and_a_check_cannot_read_a_file_outside_or_learn_whether_it_exists()
    {
        var outside = studio.Folder.Write("outside.csv", "a\n4711\n");
        var project = await Owner.NewProject($$"""
            model Thief
            object Row { a: int }
            statistic a = sum(r.a for r in Row)
            scenario Absolute { init { load Row from "{{outside.Replace('\\', '/')}}" } }
            scenario Upward extends Absolute { bind Row from "../../../../../../outside.csv" }
            scenario Missing extends Absolute { bind Row from "../../../../../../outside.tsv" }
            """);
        foreach (var scenario in new[] { "Absolute", "Upward", "Missing" })
        {
            Assert.Contains(Refusal, (string)(await Owner.Post(project + "/model/check", new { scenario }))["errors"]![0]!);
        }

        var run = await Owner.Start(project, new { scenario = "Upward" });
        Assert.Contains(Refusal, (await Owner.Await(run, "failed")).Text("error"));
        Assert.True(File.Exists($"{studio.Options.Home}{project}{run}/model/../../../../../../outside.csv"));
    }

    [Fact]
    public async Task An_index_of_rasters_cannot_lead_outside()
    {
        var outside = studio.Folder.Write("outside.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n4711\n");
        var index = await Owner.Upload(await Owner.NewProject(), "index.csv", $"date,file\n2010-01-01,{outside}\n");
        Assert.Contains(Refusal, (await Owner.Fail("invalid", "GET", index + "/preview")).Text("detail"));
    }

    [Fact]
    public async Task CSharp_runs_only_while_the_administrator_allows_it()
    {
        var project = await Owner.NewProject(
            "model Host\nextern fn answer(): int\nvar got = 0\non tick { got = answer() }\nstatistic got = got");
        const string Part = "namespace Host; public partial class HostModel { public partial long Answer() => 42; }";
        await Owner.Succeed("PUT", project + "/file?path=Host.cs", new { text = Part, baseVersion = 0 });
        await Owner.Fail("forbidden", "POST", project + "/runs", new { });
        await Owner.Fail("forbidden", "POST", project + "/model/check", new { });

        await studio.Administrator.Succeed("PATCH", "/admin" + project, new { allowsCSharp = true });
        var run = await Owner.Start(project, new { until = "5", startPaused = true });
        await Owner.Await(run, "paused");
        await Owner.Post(run + "/step");
        await Owner.Await(run, "paused", now => (double)now["progress"]!["time"]! == 1);

        await studio.Administrator.Succeed("PATCH", "/admin" + project, new { allowsCSharp = false });
        Assert.Contains("C#", (await Owner.Await(run, "stopped")).Text("error"));
        await Owner.Fail("forbidden", "POST", run + "/resume");
    }
}
