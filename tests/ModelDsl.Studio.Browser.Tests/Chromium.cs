namespace ModelDsl.Studio.Browser.Tests;

/// <summary>The one browser of all tests, which therefore take turns.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const string Setting = "MARS_CHROMIUM";
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];
    private static readonly string? Executable = Find();

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public static string? SkipReason =>
        Executable is null ? $"There is no Chromium on the PATH. Install it, or name it in {Setting}."
        : !StudioProcess.HasPages ? "The studio was built without its pages, which need Node.js."
        : null;

    public IBrowser Browser => _browser ?? throw new InvalidOperationException(SkipReason);

    public async Task InitializeAsync()
    {
        if (SkipReason is not null)
        {
            return;
        }

        SetDefaultExpectTimeout(Visitor.Patience);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Executable,
            Args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
        });
    }

    public async Task DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }

    private static string? Find() =>
        Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } given
            ? given
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);
}

[CollectionDefinition(nameof(Chromium))]
public sealed class SharedChromium : ICollectionFixture<Chromium>, ICollectionFixture<StaffedStudio>;

internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium.SkipReason;
}
