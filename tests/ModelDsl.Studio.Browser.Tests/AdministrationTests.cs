namespace ModelDsl.Studio.Browser.Tests;

[Collection(nameof(Chromium))]
public sealed class AdministrationTests(Chromium chromium, StaffedStudio studio)
{
    [BrowserFact]
    public async Task A_leaver_s_project_is_handed_over_allowed_CSharp_and_given_new_data()
    {
        await using var ada = await studio.AdaAsync(chromium);
        await ada.Link("Administration").ClickAsync();
        await StaffedStudio.AddAccountAsync(ada, "leaver");
        var project = await CreateProjectOfLeaverAsync(ada);

        await ada.Field("leaver can sign in").ClickAsync();
        await ada.ConfirmAsync("Cancel");
        await Expect(ada.Field("leaver can sign in")).ToBeCheckedAsync();
        await ada.Field("leaver can sign in").ClickAsync();
        await ada.ConfirmAsync("Disable");
        await ada.Button("Hand over Left").ClickAsync();
        await ada.Field("New owner").SelectOptionAsync(new SelectOptionValue { Label = "ada" });
        await ada.ConfirmAsync("Hand over");
        await ada.Field("Left may run C#").ClickAsync();
        await ada.ConfirmAsync("Allow C#");
        await Expect(ada.Field("Left may run C#")).ToBeCheckedAsync();

        await ada.Page.GotoAsync($"/projects/{project}/data");
        await ChooseAsync(ada, "a\n1\n2\n");
        await ada.Field("Source").FillAsync("Synthetic survey");
        await ada.Field("Private").CheckAsync();
        await ada.ConfirmAsync("Upload");
        await ChooseAsync(ada, "a\n1\n2\n3\n");
        await Expect(ada.Button("Upload")).ToBeDisabledAsync();
        await ada.Field("Replace a.csv").CheckAsync();
        await Expect(ada.Field("Private")).ToBeCheckedAsync();
        await ada.ConfirmAsync("Upload");
        await Expect(ada.Card("a.csv")).ToContainTextAsync("3 rows");
        await Expect(ada.Card("a.csv")).ToContainTextAsync("Synthetic survey");
        await Expect(ada.Card("a.csv")).ToContainTextAsync("ada only");
    }

    // Without a window, which would take longer to open than all the rest.
    private async Task<string> CreateProjectOfLeaverAsync(Visitor ada)
    {
        await using var leaver = await chromium.Browser.NewContextAsync(
            new() { BaseURL = ada.Page.Url, ExtraHTTPHeaders = [new("X-Mars-Studio", "1")] });
        await leaver.APIRequest.PostAsync(
            "/api/session", new() { DataObject = new { name = "leaver", password = Visitor.Password } });
        var created = await leaver.APIRequest.PostAsync("/api/projects", new() { DataObject = new { name = "Left" } });
        return (await created.JsonAsync())!.Value.GetProperty("id").GetString()!;
    }

    private static async Task ChooseAsync(Visitor visitor, string table)
    {
        await visitor.Button("Upload data").ClickAsync();
        await visitor.Field("Files").SetInputFilesAsync(
            new FilePayload { Name = "a.csv", MimeType = "text/csv", Buffer = System.Text.Encoding.UTF8.GetBytes(table) });
    }
}
