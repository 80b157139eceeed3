using System.IO.Compression;
using System.Net.Http.Json;
using System.Text;

namespace ModelDsl.Studio.Tests;

/// <summary>Someone with a browser's cookies. Paths start after <c>/api</c>.</summary>
internal sealed class Visitor(string url) : IDisposable
{
    public const string Password = "a long test password";

    public HttpClient Http { get; } = new(new HttpClientHandler { UseProxy = false })
    {
        BaseAddress = new Uri(url),
        DefaultRequestHeaders = { { "X-Mars-Studio", "1" } },
    };

    public string Id { get; private set; } = "";

    public static MultipartFormDataContent Form(
        IEnumerable<(string Name, byte[] Content)> files, params (string, string)[] fields)
    {
        var form = new MultipartFormDataContent();
        files.ToList().ForEach(file => form.Add(new ByteArrayContent(file.Content), "files", file.Name));
        fields.ToList().ForEach(field => form.Add(new StringContent(field.Item2), field.Item1));
        return form;
    }

    public async Task<Visitor> SignIn(string name, string password = Password)
    {
        Id = (await Post("/session", new { name, password })).Text("id");
        return this;
    }

    public async Task<Visitor> SetUp(string token)
    {
        Id = (await Post("/setup", new { token, name = "admin", password = Password })).Text("id");
        return this;
    }

    public Task<HttpResponseMessage> Send(string method, string path, object? body = null) => Http.SendAsync(
        new HttpRequestMessage(new HttpMethod(method), "/api" + path)
        {
            Content = body is null ? null : body as HttpContent ?? JsonContent.Create(body),
        });

    public async Task<JsonNode> Succeed(string method, string path, object? body = null)
    {
        using var response = await Send(method, path, body);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{method} {path}: {text}");
        return JsonNode.Parse(text.Length == 0 ? "{}" : text)!;
    }

    /// <returns>The problem, which must have this code.</returns>
    public async Task<JsonNode> Fail(string code, string method, string path, object? body = null)
    {
        using var response = await Send(method, path, body);
        var text = await response.Content.ReadAsStringAsync();
        var problem = response.IsSuccessStatusCode ? null : JsonNode.Parse(text);
        Assert.True(problem?.Text("code") == code, $"{method} {path} should fail with {code}: {response.StatusCode} {text}");
        Assert.Equal((int)response.StatusCode, (int)problem!["status"]!);
        return problem;
    }

    public Task<JsonNode> Get(string path) => Succeed("GET", path);

    public Task<JsonNode> Post(string path, object? body = null) => Succeed("POST", path, body);

    public Task<string> Download(string path) => Http.GetStringAsync("/api" + path);

    public async Task<ZipArchive> DownloadZip(string path) => new(new MemoryStream(await Http.GetByteArrayAsync("/api" + path)));

    /// <returns>The project's path.</returns>
    public async Task<string> NewProject(string? model = null, string? sample = null)
    {
        var project = "/projects/" + (await Post("/projects", new { name = "Test", sample })).Text("id");
        if (model is not null)
        {
            await Succeed("PUT", project + "/file?path=model.mars", new { text = model, baseVersion = 1 });
        }

        return project;
    }

    public Task<JsonNode> Add(string project, Visitor member, string role) =>
        Succeed("PUT", $"{project}/members/{member.Id}", new { role });

    /// <returns>The data set's path.</returns>
    public async Task<string> Upload(string project, string name, string text, params (string, string)[] fields) =>
        $"{project}/data/{(await Post(project + "/data", Form([(name, Encoding.UTF8.GetBytes(text))], fields)))[0]!.Text("id")}";

    /// <returns>The run's path.</returns>
    public async Task<string> Start(string project, object? request = null) =>
        "/runs/" + (await Post(project + "/runs", request ?? new { })).Text("id");

    /// <returns>The run's path for whoever has the link.</returns>
    public async Task<string> Share(string run, object? request = null) =>
        "/shared/" + Path.GetFileName((await Post(run + "/shares", request)).Text("url"));

    /// <summary>Fails as soon as the run has ended otherwise.</summary>
    public async Task<JsonNode> Await(string run, string status, Func<JsonNode, bool>? also = null)
    {
        for (var end = DateTime.UtcNow.AddMinutes(3); ; await Task.Delay(100))
        {
            var now = await Get(run);
            if (now.Text("status") == status && also?.Invoke(now) != false)
            {
                return now;
            }

            Assert.True(now.Text("status") is not ("complete" or "failed" or "stopped" or "interrupted"), $"{now}");
            Assert.True(DateTime.UtcNow < end, $"{now}");
        }
    }

    public void Dispose() => Http.Dispose();
}

internal static class JsonReading
{
    public static string Text(this JsonNode? node, string name) => (string)node![name]!;

    public static List<string> Texts(this JsonNode? array, string name) => [.. array!.AsArray().Select(item => item.Text(name))];

    public static JsonNode With(this JsonNode? array, string name, string value) =>
        array!.AsArray().Single(item => item.Text(name) == value)!;
}
