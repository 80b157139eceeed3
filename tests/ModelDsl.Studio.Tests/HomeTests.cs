using System.Diagnostics;
using System.IO.Compression;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using ModelDsl.Studio.Analysis;
using ModelDsl.Studio.Hosting;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Tests;

[Collection(nameof(TestStudio))]
public sealed class HomeTests(TestStudio studio) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_migrations_lead_to_the_present_model()
    {
        using var db = new StudioDb();
        Assert.False(db.Database.HasPendingModelChanges());
    }

    [Fact]
    public void A_home_in_use_a_newer_one_and_a_folder_of_other_files_are_refused()
    {
        static string Refusal(string home) =>
            Assert.Throws<StartException>(() => StudioServer.Build(TestStudio.OptionsFor(home))).Message;
        Assert.Contains("Another studio", Refusal(studio.Options.Home));

        _folder.Write("mine/notes.txt", "");
        Assert.Contains("not a studio's home", Refusal(_folder.PathTo("mine")));
        Assert.Single(Directory.GetFileSystemEntries(_folder.PathTo("mine")));

        _folder.Write("newer/home.json", """{ "format": "ModelDsl Studio home", "formatVersion": 2 }""");
        Assert.Contains("newer studio", Refusal(_folder.PathTo("newer")));

        using (var home = Home.Open(_folder.PathTo("later")))
        {
            StudioDb.Migrate(home);
            using var db = new StudioDb(home);
            db.Database.ExecuteSqlRaw("INSERT INTO __EFMigrationsHistory VALUES ('29990101000000_Later', '99')");
        }

        Assert.Contains("newer studio", Refusal(_folder.PathTo("later")));
    }

    [Theory]
    [InlineData("--urls", "https://127.0.0.1:0")]
    [InlineData("--urls", "http://127.0.0.1:0;")]
    [InlineData("--allow-host", "https://studio.example")]
    [InlineData("--allow-host", "studio.example:443")]
    [InlineData("--runs", "0")]
    [InlineData("--time-limit", "1h")]
    [InlineData("--upload-limit")]
    public async Task A_mistake_in_the_options_has_exit_code_2(params string[] arguments)
    {
        // A home that cannot be opened keeps a server from starting if the mistake is missed.
        Assert.Equal(1, await StudioCommand.RunAsync(["--home", studio.Options.Home, "--allow-host", "studio.example"]));
        Assert.Equal(2, await StudioCommand.RunAsync(["--home", studio.Options.Home, .. arguments]));
    }

    [Fact]
    public async Task The_home_and_the_download_of_format_1_open()
    {
        await ZipFile.ExtractToDirectoryAsync(Checkout.PathTo("tests/ModelDsl.Studio.Tests/Fixtures/home-1.zip"), _folder.Root);
        await using var app = StudioServer.Build(TestStudio.OptionsFor(_folder.Root));
        await app.StartAsync();
        using var user = await new Visitor(app.Urls.Single()).SignIn("admin");
        var project = "/projects/" + (await user.Get("/projects")).With("name", "Fixture").Text("id");
        Assert.Equal(["modeller", "dataScientist"], (await user.Get(project + "/members")).Texts("role"));
        Assert.Equal(["Second", null], (await user.Get(project + "/versions")).AsArray().Select(old => (string?)old!["note"]));
        var data = (await user.Get(project + "/data"))[0]!;
        Assert.Equal(("2010-03-15", true), (data.Text("date"), (bool)data["isPrivate"]!));
        Assert.Equal("a\n20\n22\n", await user.Download($"{project}/data/{data.Text("id")}/download"));

        var runs = await user.Get(project + "/runs");
        Assert.Equal(["stopped", "complete"], runs.Texts("status"));
        Assert.Equal("3", runs[1]!["request"]!["values"].Text("gain"));
        var link = "/shared/" + Path.GetFileName((await user.Get($"/runs/{runs[1].Text("id")}/shares"))[0].Text("url"));
        Assert.EndsWith("5,57\n", await user.Download(link + "/files/total.csv"));

        // Its stored command and its checkpoint still serve. It starts at 42 and gains 2 in each of five steps.
        var stopped = "/runs/" + runs[0].Text("id");
        ShareCompiledModels();
        await studio.App.Services.GetRequiredService<AnalysisPool>().PrecompileAsync($"{_folder.Root}{project}{stopped}/model");
        await user.Post(stopped + "/resume");
        await user.Await(stopped, "complete");
        Assert.Equal("time,total\n0,42\n1,44\n2,46\n3,48\n4,50\n5,52\n", await user.Download(stopped + "/files/total.csv"));
        await app.StopAsync();

        var zip = await File.ReadAllBytesAsync(Checkout.PathTo("tests/ModelDsl.Studio.Tests/Fixtures/project-1.zip"));
        var copy = await studio.Owner.Post("/projects/upload", Visitor.Form([("p.zip", zip)]));
        Assert.True((bool)(await studio.Owner.Get($"/projects/{copy.Text("id")}/data"))[0]!["isPrivate"]!);
    }

    [Fact]
    public async Task A_killed_server_loses_nothing_its_run_ends_and_can_be_resumed_to_the_same_result()
    {
        var unbroken = await studio.Owner.Start(await studio.Owner.NewProject(TestStudio.Counter));
        await studio.Owner.Await(unbroken, "complete");

        Home.Open(_folder.Root).Dispose();
        ShareCompiledModels();
        var (project, data, cut, queued) = await WorkAndKill();

        await using var app = StudioServer.Build(TestStudio.OptionsFor(_folder.Root));
        await app.StartAsync();
        using var user = await new Visitor(app.Urls.Single()).SignIn("admin");
        Assert.Equal(TestStudio.Counter, (await user.Get(project + "/files"))[0].Text("text"));
        Assert.Equal("a\n1\n", await user.Download(data + "/download"));
        Assert.Equal("interrupted", (await user.Get(cut)).Text("status"));

        // Only a run that ended by itself has saved this instant.
        Assert.True(File.Exists($"{_folder.Root}{project}{cut}/results/checkpoints/time-1.checkpoint"));
        await user.Await(queued, "complete");
        await user.Post(cut + "/resume");
        await user.Await(cut, "complete");
        Assert.Equal(
            (await studio.Owner.Get(unbroken + "/files/manifest.json")).Text("stateHash"),
            (await user.Get(cut + "/files/manifest.json")).Text("stateHash"));
        await app.StopAsync();
    }

    // The common studio's processes are warm, and compile much faster than those of a new one.
    private void ShareCompiledModels() => Directory.CreateSymbolicLink(
        _folder.PathTo("cache"), Directory.CreateDirectory(Path.Combine(studio.Options.Home, "cache")).FullName);

    private async Task<(string Project, string Data, string Cut, string Queued)> WorkAndKill()
    {
        string[] arguments =
            [typeof(Home).Assembly.Location, "--urls", "http://127.0.0.1:0", "--home", _folder.Root, "--runs", "1"];
        using var server = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        try
        {
            var line = "";
            while (!line.Contains("/setup#token="))
            {
                line =
                    await server.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("The server has ended.");
            }

            var address = line.Split(' ')[^1].Split("/setup#token=");
            using var user = new Visitor(address[0]);
            await user.Fail("forbidden", "POST", "/setup", new { token = "guess", name = "admin", password = Visitor.Password });
            await user.SetUp(address[1]);
            await user.Fail(
                "forbidden", "POST", "/setup", new { token = address[1], name = "second", password = Visitor.Password });

            var project = await user.NewProject(TestStudio.Counter);
            var (data, cut) =
                (await user.Upload(project, "a.csv", "a\n1\n"), await user.Start(project, new { startPaused = true }));
            await user.Await(cut, "paused");
            await user.Post(cut + "/step");
            await user.Await(cut, "paused", now => (double)now["progress"]!["time"]! == 1);
            return (project, data, cut, await user.Start(project));
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync();
        }
    }
}
