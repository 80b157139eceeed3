using System.CommandLine;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using ModelDsl.Studio.Accounts;

namespace ModelDsl.Studio.Hosting;

/// <summary>The command line of <c>mars-studio</c>.</summary>
internal static class StudioCommand
{
    private const int Failed = 1;
    private const int Usage = 2;

    public static async Task<int> RunAsync(string[] arguments)
    {
        var usual = new StudioOptions();
        var urls = Text("--urls", "URL", "Where to listen; several are separated by ';'.", usual.Urls[0]);
        var home = Text("--home", "DIR", "The folder of all accounts, projects and results.", usual.Home);
        var hosts = new Option<string[]>("--allow-host")
        {
            HelpName = "NAME",
            Description = "A name under which a proxy offers the studio. Can be repeated.",
        };
        Require(urls, text => Urls(text).All(url => RequestGuard.HostOf(url) is not null),
            "http://, an IP address and a port, as in http://127.0.0.1:5170 (HTTPS needs a proxy)");
        Require(hosts, name => Uri.CheckHostName(name) == UriHostNameType.Dns && name.All(char.IsAscii),
            "a name without a scheme or a port, as in studio.example.org");
        var runs = Number("--runs", "N", "How many runs go at once.", usual.ConcurrentRuns);
        var time = Number("--time-limit", "SECONDS", "How long a run may take.", (long)usual.TimeLimit.TotalSeconds);
        var memory = Size("--memory-limit", "The memory of a run with its workers.", usual.MemoryLimit);
        var results = Size("--results-limit", "The size of a run's results.", usual.ResultsLimit);
        var upload = Size("--upload-limit", "The size of an upload.", usual.UploadLimit);
        var reset = new Option<string>("--reset-password")
        {
            HelpName = "NAME",
            Description = "Print a new password for this account, and do not start.",
        };
        var command = new RootCommand("Serves ModelDsl Studio, in which models are written, run and shared in a browser.")
        {
            urls, home, hosts, runs, time, memory, results, upload, reset,
        };
        command.SetAction((parsed, _) => StartAsync(
            new StudioOptions
            {
                Urls = Urls(parsed.GetValue(urls)!),
                Home = parsed.GetValue(home)!,
                Hosts = parsed.GetValue(hosts) ?? [],
                ConcurrentRuns = parsed.GetValue(runs),
                TimeLimit = TimeSpan.FromSeconds(parsed.GetValue(time)),
                MemoryLimit = parsed.GetValue(memory) * StudioOptions.Megabyte,
                ResultsLimit = parsed.GetValue(results) * StudioOptions.Megabyte,
                UploadLimit = parsed.GetValue(upload) * StudioOptions.Megabyte,
            },
            parsed.GetValue(reset)));

        var parsed = command.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors is [var first, ..])
        {
            await Console.Error.WriteLineAsync($"error: {first.Message} See 'mars-studio --help'.");
            return Usage;
        }

        // The host handles Ctrl-C itself, and needs time for the runs to save their state.
        return await parsed.InvokeAsync(
            new InvocationConfiguration { ProcessTerminationTimeout = null, EnableDefaultExceptionHandler = false });
    }

    private static async Task<int> StartAsync(StudioOptions options, string? accountToReset)
    {
        try
        {
            await using var app = StudioServer.Build(options);
            if (accountToReset is not null)
            {
                Console.WriteLine(await Passwords.ResetAsync(app.Services, accountToReset));
                return 0;
            }

            await app.StartAsync();
            Greet(app, options);
            await app.WaitForShutdownAsync();
            return 0;
        }
        catch (Exception fault) when (fault is StartException or IOException or UnauthorizedAccessException or SocketException)
        {
            await Console.Error.WriteLineAsync($"error: {fault.Message}");
            return Failed;
        }
    }

    private static void Greet(WebApplication app, StudioOptions options)
    {
        Console.WriteLine($"ModelDsl Studio is at {string.Join(" and ", app.Urls)}");
        Console.WriteLine($"Its home is {Path.GetFullPath(options.Home)}");
        if (!RequestGuard.IsLoopback(options))
        {
            Console.WriteLine("Other machines can reach it, and HTTP does not hide passwords. Put a proxy with TLS before it.");
        }

        if (app.Services.GetRequiredService<FirstAccount>().Token is { } token)
        {
            Console.WriteLine($"Create the first account at {app.Urls.First()}/setup#token={token}");
            Console.WriteLine($"Token: {token}");
        }
    }

    private static string[] Urls(string text) => text.Split(';', StringSplitOptions.TrimEntries);

    private static void Require(Option option, Predicate<string> isGood, string wanted) => option.Validators.Add(given =>
    {
        if (given.Tokens.FirstOrDefault(token => !isGood(token.Value)) is { } bad)
        {
            given.AddError($"{option.Name} takes {wanted}, not '{bad.Value}'.");
        }
    });

    private static Option<string> Text(string name, string value, string description, string usual) =>
        new(name) { HelpName = value, Description = description, DefaultValueFactory = _ => usual };

    private static Option<int> Size(string name, string description, long usual) =>
        Number(name, "MB", description, usual / StudioOptions.Megabyte);

    private static Option<int> Number(string name, string value, string description, long usual) => new(name)
    {
        HelpName = value,
        Description = description,
        DefaultValueFactory = _ => (int)usual,
        CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, out var number) || number < 1)
            {
                given.AddError($"{name} takes a whole number from 1, not '{given.Tokens[0].Value}'.");
            }

            return number;
        },
    };
}
