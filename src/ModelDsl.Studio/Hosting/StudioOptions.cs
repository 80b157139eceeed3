namespace ModelDsl.Studio.Hosting;

/// <summary>A limit is read whenever it applies.</summary>
internal sealed class StudioOptions
{
    public const long Megabyte = 1_000_000;

    public string Home { get; init; } = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "mars-studio");

    public IReadOnlyList<string> Urls { get; init; } = ["http://127.0.0.1:5170"];

    /// <summary>The names under which a proxy offers the server.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public int ConcurrentRuns { get; set; } = Math.Max(2, Environment.ProcessorCount / 4);

    /// <summary>For one run, without its pauses.</summary>
    public TimeSpan TimeLimit { get; set; } = TimeSpan.FromHours(6);

    /// <summary>For one run with its workers, in bytes.</summary>
    public long MemoryLimit { get; set; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / Megabyte * Megabyte;

    /// <summary>For one run's results, in bytes.</summary>
    public long ResultsLimit { get; set; } = 20_000 * Megabyte;

    /// <summary>For one upload, and for what an uploaded project unpacks to, in bytes.</summary>
    public long UploadLimit { get; set; } = 1000 * Megabyte;

    /// <summary>For checking or completing a model.</summary>
    public TimeSpan TextTimeLimit { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>For a preview or a data check.</summary>
    public TimeSpan DataTimeLimit { get; set; } = TimeSpan.FromMinutes(5);

    public static int MostThreads => Environment.ProcessorCount;

    public static int MostWorkers => Math.Max(2, Environment.ProcessorCount);

    public static string Version => typeof(StudioOptions).Assembly.GetName().Version!.ToString(3);

    public static string InMegabytes(long bytes) => FormattableString.Invariant($"{(double)bytes / Megabyte:#,0.#} MB");
}

/// <summary>A reason not to start. The message is complete.</summary>
internal sealed class StartException(string message) : Exception(message);
