using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace ModelDsl.Studio.Tests;

/// <summary>Walks every route that the server has mapped, so a new one is covered as soon as it exists.</summary>
[Collection(nameof(TestStudio))]
public sealed partial class RouteWalkTests(TestStudio studio) : IAsyncLifetime
{
    private static readonly string[] OpenToAll = ["GET /session", "POST /session", "POST /setup"];

    private static readonly string[] OfNoProject =
    [
        .. OpenToAll, "DELETE /session", "POST /account/password", "GET /users", "GET /samples", "GET /projects",
        "POST /projects", "POST /projects/upload", "GET /openapi.json",
    ];

    private static Dictionary<string, string>? _victim;

    private List<Route> Routes =>
    [
        .. from endpoint in studio.App.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
           from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"]
           let takesForm = endpoint.Metadata.GetMetadata<IAcceptsMetadata>()?.ContentTypes.Contains("multipart/form-data") == true
           select new Route(method, endpoint.RoutePattern.RawText!.TrimEnd('/')["/api".Length..], takesForm),
    ];

    private static Dictionary<string, string> Victim => _victim!;

    public async Task InitializeAsync()
    {
        if (_victim is null)
        {
            var project = await studio.Owner.NewProject(TestStudio.Counter);
            var (data, run) = (await studio.Owner.Upload(project, "a.csv", "a\n1\n"), await studio.Owner.Start(project));
            await studio.Owner.Await(run, "complete");
            var share = await studio.Owner.Post(run + "/shares");
            _victim = new()
            {
                ["projectId"] = Path.GetFileName(project),
                ["runId"] = Path.GetFileName(run),
                ["dataId"] = Path.GetFileName(data),
                ["shareId"] = share.Text("id"),
                ["token"] = Path.GetFileName(share.Text("url")),
                ["userId"] = studio.Owner.Id,
                ["path"] = "total.csv",
            };
        }
    }

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task A_stranger_gets_401_everywhere_but_at_the_door()
    {
        Assert.InRange(Routes.Count, 60, 1000);
        foreach (var route in Routes.Where(route => !OpenToAll.Contains(route.Name)))
        {
            await route.Refuse(
                studio.Stranger, route.IsShared ? "notFound" : "signIn", new(Victim) { ["token"] = Victim["runId"] });
        }

        await studio.Stranger.Fail("signIn", "GET", "/no/such/route");
        await studio.Stranger.Fail("signIn", "PUT", "/PROJECTS");
        await studio.Owner.Fail("notFound", "GET", "/no/such/route");
    }

    [Fact]
    public async Task A_member_of_another_project_and_the_administrator_find_nothing_where_the_owner_does()
    {
        var own = Path.GetFileName(await studio.Colleague.NewProject());
        foreach (var route in Routes.Where(route => !OfNoProject.Contains(route.Name) && !route.IsShared))
        {
            await route.Refuse(studio.Colleague, route.IsAdministrative ? "forbidden" : "notFound", Victim);
            if (!route.IsAdministrative)
            {
                await route.Refuse(studio.Administrator, "notFound", Victim);
            }

            if (route.Pattern.Contains("{dataId}"))
            {
                await route.Refuse(studio.Colleague, "notFound", new(Victim) { ["projectId"] = own });
            }

            if (route is { Method: "GET", IsAdministrative: false } && !route.Pattern.Contains("/live"))
            {
                using var response = await studio.Owner.Send("GET", route.Path(Victim) + "?path=model.mars");
                Assert.True(response.IsSuccessStatusCode, route.Name);
            }
        }

        Assert.DoesNotContain(Victim["projectId"], (await studio.Colleague.Get("/projects")).Texts("id"));
    }

    [Fact]
    public async Task A_viewer_changes_nothing()
    {
        using var viewer = await studio.NewAccount("viewer");
        await studio.Owner.Add($"/projects/{Victim["projectId"]}", viewer, "viewer");
        foreach (var route in Routes.Where(route => !OfNoProject.Contains(route.Name) && !OnlyAsks().IsMatch(route.Name)))
        {
            await route.Refuse(viewer, "forbidden", Victim);
        }

        await viewer.Fail("forbidden", "GET", $"/runs/{Victim["runId"]}/shares");
        Assert.StartsWith("time,total\n", await viewer.Download($"/runs/{Victim["runId"]}/files/total.csv"));
    }

    [Fact]
    public async Task No_change_is_made_without_the_header_or_from_another_origin()
    {
        using var forged = await new Visitor(studio.Url).SignIn("owner");
        var changes = Routes.FindAll(route => route.Method != "GET" && !route.IsAdministrative);
        forged.Http.DefaultRequestHeaders.Add("Origin", "http://elsewhere.example");
        foreach (var route in changes)
        {
            await route.Refuse(forged, "crossSite", Victim);
        }

        forged.Http.DefaultRequestHeaders.Clear();
        foreach (var route in changes)
        {
            await route.Refuse(forged, "crossSite", Victim);
        }
    }

    [Fact]
    public async Task A_link_reads_its_run_and_nothing_else_until_it_is_revoked()
    {
        var run = $"/runs/{Victim["runId"]}";
        var share = await studio.Owner.Post(run + "/shares");
        var token = Path.GetFileName(share.Text("url"));
        Assert.All(Routes.Where(route => route.IsShared), route => Assert.Equal("GET", route.Method));
        Assert.Equal(TestStudio.Counter, (await studio.Stranger.Get($"/shared/{token}/model")).AsArray().Single().Text("text"));
        Assert.EndsWith("100,200\n", await studio.Stranger.Download($"/shared/{token}/files/total.csv"));
        foreach (var path in new[] { "..%2Fmodel%2Fa.csv", "%2E%2E%5Cmodel%5Ca.csv", "%2Fmodel.mars", "a.csv" })
        {
            await studio.Stranger.Fail("notFound", "GET", $"/shared/{token}/files/{path}");
        }

        await studio.Owner.Succeed("DELETE", $"{run}/shares/{share.Text("id")}");
        foreach (var route in Routes.Where(route => route.IsShared))
        {
            await route.Refuse(studio.Stranger, "notFound", new(Victim) { ["token"] = token });
        }
    }

    [Fact]
    public async Task What_came_of_private_data_is_closed_to_other_members_and_to_earlier_links()
    {
        var project = await studio.Owner.NewProject(
            "model Secret\nobject Row { a: int }\nstatistic a = sum(r.a for r in Row)\ninit { load Row from \"./A.csv\" }");
        await studio.Owner.Add(project, studio.Colleague, "modeller");
        var (data, run) = (await studio.Owner.Upload(project, "a.csv", "a\n4711\n"), await studio.Owner.Start(project));
        await studio.Owner.Await(run, "complete");
        var earlier = await studio.Owner.Share(run);
        Assert.Contains("4711", await studio.Colleague.Download(run + "/summary"));

        await studio.Owner.Succeed("PATCH", data, new { isPrivate = true });
        await studio.Colleague.Fail("private", "POST", project + "/runs", new { });
        await studio.Colleague.Fail("private", "POST", project + "/model/check", new { });
        await studio.Owner.Succeed("DELETE", data);
        foreach (var route in Routes.Where(route => route.Name.StartsWith("GET /runs/", StringComparison.Ordinal)))
        {
            await route.Refuse(studio.Colleague, "private", new(Victim) { ["runId"] = Path.GetFileName(run) });
        }

        await studio.Stranger.Fail("notFound", "GET", earlier + "/summary");
        await studio.Owner.Fail("private", "POST", run + "/shares", new { });
        await studio.Colleague.Fail("private", "POST", run + "/shares", new { showsPrivateResults = true });
        var agreed = await studio.Owner.Share(run, new { showsPrivateResults = true });
        Assert.Contains("4711", await studio.Stranger.Download(agreed + "/summary"));
    }

    [Fact]
    public async Task OpenApi_describes_every_route_with_its_parameters()
    {
        var paths = (await studio.Owner.Get("/openapi.json"))["paths"]!;
        foreach (var route in Routes.Where(route => route.Pattern != "/openapi.json"))
        {
            var operation = paths["/api" + Placeholder().Replace(route.Pattern, "{$1}")]?[route.Method.ToLowerInvariant()];
            Assert.True(operation?["summary"] is not null, $"{route.Name} is not described.");
            Assert.All(Placeholder().Matches(route.Pattern),
                name => Assert.Contains(name.Groups[1].Value, operation!["parameters"].Texts("name")));
        }
    }

    [GeneratedRegex(@"\{\**(\w+)[^}]*\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex("^GET |/model/(diagnostics|graphs|completion|hover|format)$|/scenarios/preview$")]
    private static partial Regex OnlyAsks();

    private sealed record Route(string Method, string Pattern, bool TakesForm)
    {
        public string Name => $"{Method} {Pattern}";

        public bool IsShared => Pattern.StartsWith("/shared/{token}", StringComparison.Ordinal);

        public bool IsAdministrative => Pattern.StartsWith("/admin/", StringComparison.Ordinal);

        public string Path(Dictionary<string, string> values) =>
            Placeholder().Replace(Pattern, name => values.GetValueOrDefault(name.Groups[1].Value, "1"));

        public Task<JsonNode> Refuse(Visitor visitor, string code, Dictionary<string, string> values) =>
            visitor.Fail(
                code, Method, Path(values), Method == "GET" ? null : TakesForm ? Visitor.Form([("a.csv", [])]) : new { });
    }
}
