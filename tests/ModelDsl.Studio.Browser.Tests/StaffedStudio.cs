namespace ModelDsl.Studio.Browser.Tests;

/// <summary>A studio with the accounts ada, who administers it, and grace.</summary>
public sealed class StaffedStudio : IDisposable
{
    private StudioProcess? _studio;

    public void Dispose() => _studio?.Dispose();

    internal static async Task AddAccountAsync(Visitor administrator, string name)
    {
        await administrator.Button("New account").ClickAsync();
        await administrator.Field("Name").FillAsync(name);
        await administrator.Field("First password").FillAsync(Visitor.Password);
        await administrator.ConfirmAsync("Create the account");
        await Expect(administrator.Field($"{name} can sign in")).ToBeCheckedAsync();
    }

    /// <summary>Ada, signed in. The first call sets the studio up.</summary>
    internal async Task<Visitor> AdaAsync(Chromium chromium)
    {
        if (_studio is not null)
        {
            return await SignInAsync(chromium, "ada");
        }

        _studio = await StudioProcess.StartAsync();
        var ada = await Visitor.OpenAsync(chromium, _studio);
        await ada.Page.GotoAsync(_studio.SetupLink);
        await ada.Field("Name").FillAsync("ada");
        await ada.Field("Password").FillAsync(Visitor.Password);
        await ada.Field("Password again").FillAsync(Visitor.Password);
        await ada.Button("Create the account").ClickAsync();
        await ada.Link("Administration").ClickAsync();
        await AddAccountAsync(ada, "grace");
        await ada.PhotographAsync("administration");
        return ada;
    }

    internal async Task<Visitor> SignInAsync(Chromium chromium, string name, string path = "/")
    {
        var visitor = await Visitor.OpenAsync(chromium, _studio!);
        await visitor.Page.GotoAsync(path);
        await visitor.Field("Name").FillAsync(name);
        await visitor.Field("Password").FillAsync(Visitor.Password);
        await visitor.Button("Sign in").ClickAsync();
        return visitor;
    }
}
