using System.Globalization;
using System.Text.RegularExpressions;

namespace ModelDsl.Studio.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class ServiceDeskTests(Chromium chromium, StaffedStudio studio)
{
    [BrowserFact]
    public async Task The_service_desk_runs_from_the_library()
    {
        await using var ada = await studio.AdaAsync(chromium);
        await CopyFromLibraryAsync(ada, "Service desk");
        await ada.Tab("Graphs").ClickAsync();
        await Expect(ada.Text("Arrival to Departure")).ToBeAttachedAsync();
        await ada.PhotographAsync("graphs");
        await ada.GoToStepAsync("Mapping");
        await ada.Link("Go on to Run").ClickAsync();
        await ada.Button("Start the run").ClickAsync();
        await Expect(ada.Status("Complete")).ToBeVisibleAsync();
        await Expect(ada.Field("queueLength over time")).ToBeVisibleAsync();

        // One arrival in 3.5 min makes 2,880 in a week, with a standard deviation of 26.
        var arrived = await ada.Value("arrived").InnerTextAsync();
        Assert.InRange(int.Parse(arrived, NumberStyles.AllowThousands, CultureInfo.InvariantCulture), 2776, 2984);

        await ada.GoToStepAsync("Run");
        await ada.Field("Seed").FillAsync("2");
        await ada.PhotographAsync("runs");
        await ada.Page.Keyboard.PressAsync("Enter");
        await Expect(ada.Heading("#2 Week")).ToBeVisibleAsync();
        await Expect(ada.Status("Complete")).ToBeVisibleAsync();
        await ada.Field("Compare with").SelectOptionAsync(new SelectOptionValue { Label = "#1 Week" });
        await Expect(ada.Value("arrived").Nth(1)).ToContainTextAsync(arrived);
        await Expect(ada.Value("arrived").First).Not.ToHaveTextAsync(arrived);
        await ada.PhotographAsync("comparison");
    }

    [BrowserFact]
    public async Task Two_people_edit_one_file_and_merge_their_changes()
    {
        const string Name = "<b>Desk</b> & <img src=x>";
        await using var ada = await studio.AdaAsync(chromium);
        await CopyFromLibraryAsync(ada, Name);
        var model = ada.Page.Url;
        await ada.GoToStepAsync("Project");
        await Expect(ada.Heading(Name)).ToBeVisibleAsync();
        await ada.Button("Add a member").ClickAsync();
        await ada.Field("Role").SelectOptionAsync("viewer");
        await ada.ConfirmAsync("Add");

        await using var grace = await studio.SignInAsync(chromium, "grace", model);
        await Expect(grace.Text("Read-only for your role")).ToBeVisibleAsync();
        await Expect(grace.Editor).Not.ToBeEditableAsync();
        await grace.GoToStepAsync("Run");
        await Expect(grace.Heading("No runs yet")).ToBeVisibleAsync();
        await Expect(grace.Button("Start the run")).ToBeHiddenAsync();

        await ada.Field("Role of grace").SelectOptionAsync("modeller");
        await Expect(ada.Text("grace has a new role.")).ToBeVisibleAsync();
        await ada.PhotographAsync("project");
        await grace.Page.GotoAsync(model);
        await grace.AppendAsync("// Grace was here.\n");
        await grace.PrependAsync("// Grace's title\n");

        // Leaving the page asks first, and the unsaved text is there again afterwards.
        var asked = false;
        grace.Page.Dialog += (_, question) =>
        {
            asked = true;
            _ = question.AcceptAsync();
        };
        await grace.Page.ReloadAsync();
        Assert.True(asked);
        await Expect(grace.Tab("service-desk.mars •")).ToBeVisibleAsync();

        await ada.GoToStepAsync("Model");
        await ada.PrependAsync("// Ada's title\n");
        await ada.Button("Save").ClickAsync();
        await Expect(ada.Button("Saved")).ToBeVisibleAsync();

        grace.ExpectRefusal(409);
        await grace.Button("Save").ClickAsync();
        await Expect(grace.Heading("ada also changed service-desk.mars")).ToBeVisibleAsync();
        await Expect(grace.Text("You both changed the same lines in 1 place.")).ToBeVisibleAsync();
        await grace.PhotographAsync("conflict");
        await grace.Button("Take their lines").First.PressAsync("Enter");
        await grace.ConfirmAsync("Save the merged version");

        var original = File.ReadAllText(Checkout.PathTo("samples/service-desk/service-desk.mars"));
        Assert.Equal($"// Ada's title\n{original}// Grace was here.\n", await SavedTextAsync(ada));

        await grace.Tab("Versions").ClickAsync();
        var first = new Regex(@"^service-desk\.mars.*version 1$");
        await grace.Page.GetByRole(AriaRole.Button, new() { NameRegex = first }).ClickAsync();
        await grace.Button("Restore version 1").ClickAsync();
        await Expect(grace.Text("Restored as version 4.")).ToBeVisibleAsync();
        Assert.Equal(original, await SavedTextAsync(ada));
    }

    private static async Task CopyFromLibraryAsync(Visitor visitor, string name)
    {
        await visitor.Link("Sample library").ClickAsync();
        await visitor.Field("Search the samples").FillAsync("service desk");
        await visitor.Page.GetByRole(AriaRole.Button, new() { Name = "Service desk" }).ClickAsync();
        await visitor.Field("Name").FillAsync(name);
        await visitor.ConfirmAsync("Create the project");
        await Expect(visitor.Status("No problems")).ToBeVisibleAsync();
    }

    private static async Task<string?> SavedTextAsync(Visitor visitor)
    {
        var project = new Uri(visitor.Page.Url).Segments[2];
        var answer = await visitor.Page.APIRequest.GetAsync($"/api/projects/{project}file?path=service-desk.mars");
        return (await answer.JsonAsync())?.GetProperty("text").GetString();
    }
}
