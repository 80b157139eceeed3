using System.IO.Compression;
using System.Text;

namespace ModelDsl.Studio.Tests;

[Collection(nameof(TestStudio))]
public sealed class ProjectTests(TestStudio studio)
{
    private Visitor Owner => studio.Owner;

    [Theory]
    [InlineData("modeller", true, false, true)]
    [InlineData("implementer", true, true, false)]
    [InlineData("dataScientist", false, false, true)]
    public async Task A_role_changes_what_is_its_own(string role, bool model, bool csharp, bool data)
    {
        var (project, member) = (await Owner.NewProject(), studio.Colleague);
        await Owner.Add(project, member, role);
        async Task<bool> May(string method, string path, object body) =>
            (await member.Send(method, project + path, body)).StatusCode is var status && status != HttpStatusCode.Forbidden
            && (status == HttpStatusCode.OK ? true : throw new InvalidOperationException($"{path}: {status}"));

        Assert.Equal(model, await May("PUT", "/file?path=more.mars", new { text = "model Walkers", baseVersion = 0 }));
        Assert.Equal(csharp, await May("PUT", "/file?path=Walker.CS", new { text = "", baseVersion = 0 }));
        Assert.Equal(csharp, await May("POST", "/file/rename", new { path = "more.mars", newPath = "more.cs", baseVersion = 1 }));
        Assert.Equal(data, await May("POST", "/data", Visitor.Form([("a.csv", [])])));
        Assert.True(await May("POST", "/scenarios", new { name = "Short", until = "5" }));
        Assert.False(await May("PUT", $"/members/{member.Id}", new { role = "implementer" }));
        Assert.False(await May("DELETE", "", new { }));
    }

    [Fact]
    public async Task The_owner_can_hand_over_and_leave_and_deleting_leaves_no_files()
    {
        var project = await Owner.NewProject(sample: "herds");
        await Owner.Fail("invalid", "DELETE", $"{project}/members/{Owner.Id}");
        await Owner.Fail("invalid", "PATCH", project, new { ownerId = studio.Colleague.Id });
        await Owner.Add(project, studio.Colleague, "viewer");
        await Owner.Succeed("PATCH", project, new { ownerId = studio.Colleague.Id });
        await Owner.Succeed("DELETE", $"{project}/members/{Owner.Id}");
        await Owner.Fail("notFound", "GET", project);

        Assert.True(Directory.Exists(studio.Options.Home + project));
        await studio.Colleague.Succeed("DELETE", project);
        await studio.Colleague.Fail("notFound", "GET", project);
        Assert.False(Directory.Exists(studio.Options.Home + project));
    }

    [Fact]
    public async Task A_disabled_account_is_not_handed_a_project()
    {
        var project = await Owner.NewProject();
        var account = new { name = "retired", password = Visitor.Password };
        var id = (await studio.Administrator.Post("/admin/users", account)).Text("id");
        await Owner.Succeed("PUT", $"{project}/members/{id}", new { role = "viewer" });
        await studio.Administrator.Succeed("PATCH", $"/admin/users/{id}", new { isDisabled = true });
        await Owner.Fail("invalid", "PATCH", project, new { ownerId = id });
        Assert.Equal("owner", (await Owner.Get(project)).Text("owner"));
    }

    [Fact]
    public async Task A_download_is_the_model_s_folder_and_comes_back_the_same()
    {
        var project = await Owner.NewProject(sample: "herds");
        (string, string)[] details = [("owner", "Park"), ("date", "2010-03-15"), ("isPrivate", "true"), ("folder", "more")];
        await Owner.Upload(project, "größe.csv", "a\n1\n", details);
        var zip = await Owner.Http.GetByteArrayAsync($"/api{project}/download");
        using var folder = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(new MemoryStream(zip), folder.Root);
        var sample = Directory.GetFiles(Checkout.PathTo("samples/herds"), "*", new EnumerationOptions());
        foreach (var original in sample.Where(file => Path.GetExtension(file) != ".md"))
        {
            Assert.Equal(await File.ReadAllBytesAsync(original),
                await File.ReadAllBytesAsync(folder.PathTo("test/" + Path.GetFileName(original))));
        }

        var copy = "/projects/" + (await Owner.Post("/projects/upload", Visitor.Form([("x.zip", zip)]))).Text("id");
        Assert.Equal("Test", (await Owner.Get(copy)).Text("name"));
        Assert.Equal((await Owner.Get(project + "/files")).Texts("text"), (await Owner.Get(copy + "/files")).Texts("text"));
        Assert.Equal(await Described(project), await Described(copy));

        async Task<List<string>> Described(string path) => [.. (await Owner.Get(path + "/data")).AsArray().Select(set =>
            $"{set!["files"]} {set["owner"]} {set["source"]} {set["date"]} {set["isPrivate"]}")];
    }

    [Fact]
    public async Task A_zip_made_by_hand_is_taken_without_its_litter()
    {
        var zip =
            Zip(("m/a.mars", "model A\r\n"), ("m/.git/config", ""), ("__MACOSX/m/._a.mars", ""), (@"m\data\w.csv", "a\n1\n"));
        var project = "/projects/" + (await Owner.Post("/projects/upload", Visitor.Form([("mine.zip", zip)]))).Text("id");
        Assert.Equal(["model A\n"], (await Owner.Get(project + "/files")).Texts("text"));
        Assert.Equal(["data/w.csv"], (await Owner.Get(project + "/data")).Texts("path"));
    }

    [Theory]
    [InlineData("../out.csv")]
    [InlineData(@"..\out.csv")]
    [InlineData("/out.csv")]
    [InlineData("C:/out.csv")]
    [InlineData("A.MARS")]
    [InlineData("a.mars/b.csv")]
    [InlineData("link")]
    [InlineData("studio.json")]
    public async Task A_zip_with_a_bad_member_makes_no_project(string member)
    {
        var before = (await Owner.Get("/projects")).AsArray().Count;
        await Owner.Fail(
            "invalid", "POST", "/projects/upload", Visitor.Form([("p.zip", Zip(("a.mars", "model A"), (member, "x")))]));
        Assert.Equal(before, (await Owner.Get("/projects")).AsArray().Count);
    }

    [Fact]
    public async Task A_model_in_a_code_page_is_read_as_mars_reads_it_and_its_version_says_so()
    {
        var zip = Zip(Encoding.Latin1, ("a.mars", "model Größe // \u0080"));
        var project = "/projects/" + (await Owner.Post("/projects/upload", Visitor.Form([("p.zip", zip)]))).Text("id");
        var file = await Owner.Get(project + "/file?path=a.mars");
        Assert.Equal("model Größe // €", file.Text("text"));
        Assert.Contains("Windows-1252", file.Text("note"));
    }

    [Fact]
    public async Task Oversized_and_damaged_zips_are_refused()
    {
        using var limit = studio.Limit(options => options.UploadLimit = 1 << 20);
        var bomb = Zip(("a.mars", "model A"), ("zeros.csv", new string('0', 2 << 20)));
        await Owner.Fail("tooLarge", "POST", "/projects/upload", Visitor.Form([("p.zip", bomb)]));
        var many = Zip([.. Enumerable.Range(0, 5001).Select(i => ($"{i}.mars", ""))]);
        await Owner.Fail("tooLarge", "POST", "/projects/upload", Visitor.Form([("p.zip", many)]));

        // The directory's last entry now claims 100 bytes.
        BitConverter.GetBytes(100).CopyTo(bomb, bomb.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
        await Owner.Fail("invalid", "POST", "/projects/upload", Visitor.Form([("p.zip", bomb)]));
        await Owner.Fail("invalid", "POST", "/projects/upload", Visitor.Form([("p.zip", bomb[..200])]));
    }

    private static byte[] Zip(params (string Name, string Text)[] files) => Zip(Encoding.UTF8, files);

    private static byte[] Zip(Encoding encoding, params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                var entry = zip.CreateEntry(name);
                entry.ExternalAttributes = name == "link" ? unchecked((int)0xA1FF0000) : 0;
                using var content = entry.Open();
                content.Write(encoding.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }
}
