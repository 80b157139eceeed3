namespace ModelDsl.Studio.Tests;

[Collection(nameof(TestStudio))]
public sealed class AccountTests(TestStudio studio)
{
    [Fact]
    public async Task Wrong_passwords_lock_an_account_even_when_sent_at_once_until_an_administrator_sets_a_new_one()
    {
        using var user = await studio.NewAccount("forgetful");
        var guesses = await Task.WhenAll(Enumerable.Range(0, 7).Select(i =>
            studio.Stranger.Send("POST", "/session", new { name = "forgetful", password = $"guess {i}" })));
        Assert.Equal(4, guesses.Count(guess => guess.StatusCode == HttpStatusCode.BadRequest));
        await studio.Stranger.Fail("lockedOut", "POST", "/session", new { name = "forgetful", password = Visitor.Password });

        await studio.Administrator.Succeed("PATCH", $"/admin/users/{user.Id}", new { password = "another long one" });
        await user.Fail("signIn", "GET", "/projects");
        await user.SignIn("Forgetful", "another long one");
    }

    [Fact]
    public async Task A_new_password_ends_the_other_sessions_and_disabling_ends_all()
    {
        using var user = await studio.NewAccount("careful");
        using var other = await new Visitor(studio.Url).SignIn("careful");
        await user.Fail(
            "wrongPassword", "POST", "/account/password", new { current = "not this", password = "another long one" });
        await user.Fail("invalid", "POST", "/account/password", new { current = Visitor.Password, password = "short" });
        await user.Post("/account/password", new { current = Visitor.Password, password = "another long one" });
        await other.Fail("signIn", "GET", "/projects");
        Assert.Equal("careful", (await user.Get("/session"))["user"].Text("name"));

        await studio.Administrator.Succeed("PATCH", $"/admin/users/{user.Id}", new { isDisabled = true });
        await user.Fail("signIn", "GET", "/projects");
        await user.Fail("forbidden", "POST", "/session", new { name = "careful", password = "another long one" });
    }

    [Fact]
    public async Task Disabling_an_account_revokes_its_links_stops_its_runs_and_frees_its_projects()
    {
        using var limit = studio.Limit(options => options.ConcurrentRuns = 1);
        using var leaver = await studio.NewAccount("leaver");
        var (administrator, stayer) = (studio.Administrator, studio.Colleague);
        var (project, alone) = (await leaver.NewProject(TestStudio.Counter), await leaver.NewProject());
        await leaver.Add(project, stayer, "modeller");
        var (going, waiting) = (await leaver.Start(project, new { startPaused = true }), await leaver.Start(project));
        var (revoked, kept) = (await leaver.Share(going), await stayer.Share(going));
        await leaver.Await(going, "paused");
        await administrator.Fail("forbidden", "PATCH", "/admin" + project, new { ownerId = stayer.Id });

        // Nothing else gets a turn, which saves starting it.
        studio.Options.ConcurrentRuns = 0;
        var others = await stayer.Start(project);
        await administrator.Succeed("PATCH", $"/admin/users/{leaver.Id}", new { isDisabled = true });

        await studio.Stranger.Fail("notFound", "GET", revoked);
        Assert.Contains("was disabled", (await studio.Stranger.Await(kept, "stopped")).Text("error"));
        Assert.True(File.Exists($"{studio.Options.Home}{project}{going}/results/checkpoints/time-0.checkpoint"));
        Assert.Null((await stayer.Await(waiting, "stopped"))["startedAt"]);
        Assert.Equal("queued", (await stayer.Get(others)).Text("status"));

        await administrator.Fail("invalid", "PATCH", "/admin" + project, new { ownerId = leaver.Id });
        foreach (var orphaned in new[] { project, alone })
        {
            await administrator.Succeed("PATCH", "/admin" + orphaned, new { ownerId = stayer.Id });
            Assert.Equal("colleague", (await stayer.Get(orphaned)).Text("owner"));
        }

        Assert.Equal("queued", (await stayer.Post(going + "/resume")).Text("status"));
        await administrator.Succeed("PATCH", $"/admin/users/{leaver.Id}", new { isDisabled = false });
        await studio.Stranger.Fail("notFound", "GET", revoked);
        await stayer.Succeed("DELETE", project);
    }

    [Fact]
    public async Task Names_are_unique_and_the_last_administrator_stays()
    {
        await studio.Administrator.Fail("conflict", "POST", "/admin/users", new { name = "OWNER", password = Visitor.Password });
        await studio.Administrator.Fail("invalid", "POST", "/admin/users", new { name = "<b>", password = Visitor.Password });
        await studio.Administrator.Fail(
            "invalid", "PATCH", $"/admin/users/{studio.Administrator.Id}", new { isAdministrator = false });
    }

    [Theory]
    [InlineData("rebound.example", HttpStatusCode.Forbidden)]
    [InlineData("localhost.example:80", HttpStatusCode.Forbidden)]
    [InlineData("localhost:1234", HttpStatusCode.OK)]
    public async Task On_loopback_only_the_machine_s_own_names_are_answered(string host, HttpStatusCode expected)
    {
        using var response =
            await studio.Stranger.Http.SendAsync(new(HttpMethod.Get, "/api/session") { Headers = { Host = host } });
        Assert.Equal(expected, response.StatusCode);
    }

    [Fact]
    public async Task The_cookie_is_kept_from_scripts_and_other_sites_and_no_answer_may_run_inline_code()
    {
        using var visitor = new Visitor(studio.Url);
        using var signedIn = await visitor.Send("POST", "/session", new { name = "owner", password = Visitor.Password });
        Assert.Contains("samesite=strict; httponly", signedIn.Headers.GetValues("Set-Cookie").Single());
        using var page = await visitor.Http.GetAsync("/projects/any");
        foreach (var response in new[] { signedIn, page })
        {
            var policy = response.Headers.GetValues("Content-Security-Policy").Single();
            Assert.StartsWith("default-src 'none'", policy);
            Assert.Contains("frame-ancestors 'none'", policy);
            Assert.DoesNotContain("unsafe", policy);
        }

        await visitor.Succeed("DELETE", "/session");
        await visitor.Fail("signIn", "GET", "/projects");
    }

    [Theory]
    [InlineData("/projects", "{")]
    [InlineData("/projects", "null")]
    [InlineData("/projects", "{}")]
    [InlineData("/projects", """{ "name": null }""")]
    [InlineData("/projects", """{ "name": "\ud800" }""")]
    [InlineData("/projects", """{ "name": "two\nlines" }""")]
    [InlineData("P/model/diagnostics", """{ "drafts": [null] }""")]
    [InlineData("P/model/hover", """{ "path": "model.mars", "offset": 99999 }""")]
    [InlineData("P/runs", """{ "values": { "pace": null } }""")]
    [InlineData("P/runs", """{ "seed": 1.5 }""")]
    public async Task Malformed_requests_are_the_sender_s_fault(string path, string json)
    {
        path = path.StartsWith('P') ? await studio.Owner.NewProject() + path[1..] : path;
        await studio.Owner.Fail("invalid", "POST", path, new StringContent(json, null, "application/json"));
    }
}
