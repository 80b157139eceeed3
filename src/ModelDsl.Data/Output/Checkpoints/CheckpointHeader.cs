using System.Globalization;
using System.Text.Json;
using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Output.Checkpoints;

/// <summary>The first section of a checkpoint: the settings of its run. Members are only ever added.</summary>
internal sealed record CheckpointHeader
{
    public required string Model { get; init; }

    public required string ModelHash { get; init; }

    public required double Time { get; init; }

    public string? TimeUnit { get; init; }

    public required string Scenario { get; init; }

    public required long Seed { get; init; }

    /// <summary>Only those that were set from outside the model.</summary>
    public required IReadOnlyList<NamedValue> Parameters { get; init; }

    /// <summary>Null if the scenario decides.</summary>
    public double? Until { get; init; }

    public bool FullDetail { get; init; }

    /// <summary>The time between checkpoints.</summary>
    public double? Every { get; init; }

    /// <summary>As it was given; null for the model's folder.</summary>
    public string? DataFolder { get; init; }

    public string? FullDataFolder { get; init; }

    public required IReadOnlyList<StoredInput> Inputs { get; init; }

    public string? ProductVersion { get; init; }

    public static CheckpointHeader Of(Simulation simulation, IReadOnlyList<InputFile> hashed, double? every)
    {
        var (info, options) = (simulation.Info, simulation.Engine.Options);
        return new()
        {
            Model = info.Name,
            ModelHash = info.Hash,
            Time = simulation.Time,
            TimeUnit = info.TimeUnit,
            Scenario = simulation.Scenario,
            Seed = simulation.Seed,
            Parameters =
            [
                .. info.Parameters.Where((_, index) => simulation.Engine.Settings.IsGiven(index))
                    .Select(parameter => new NamedValue(parameter.Name, simulation.GetParameter(parameter.Name), parameter.Unit)),
            ],
            Until = options.Until,
            FullDetail = options.FullDetail,
            Every = every,
            DataFolder = options.DataDirectory,
            FullDataFolder = options.DataDirectory is { } folder ? FullPathOf(folder) : null,
            Inputs = StoredInput.Of(simulation, hashed),
            ProductVersion = Manifest.Product,
        };
    }

    /// <summary>Null if the section is not a header.</summary>
    public static CheckpointHeader? Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, ManifestJson.Default.CheckpointHeader);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, ManifestJson.Default.CheckpointHeader);

    /// <summary>The data folder as it was given, unless that now leads elsewhere and the original is still there.</summary>
    public string? FindDataFolder() =>
        DataFolder is null || FullPathOf(DataFolder) == FullDataFolder || !Directory.Exists(FullDataFolder)
            ? DataFolder
            : FullDataFolder;

    /// <summary>The parameters as a simulation of the same model takes them.</summary>
    public Dictionary<string, object> ParametersFor(ModelInfo model) => model.Parameters
        .Join(Parameters, info => info.Name, stored => stored.Name, (info, stored) => (info.Name, ValueOf(info, stored.Value)))
        .ToDictionary();

    private static string FullPathOf(string folder) => Path.GetFullPath(folder.Length > 0 ? folder : ".");

    private static object ValueOf(ParameterInfo info, object? stored) => (info.Kind, (JsonElement)stored!) switch
    {
        (ValueKind.Date, var date) => DateTime.Parse(date.GetString()!, CultureInfo.InvariantCulture),
        (_, { ValueKind: JsonValueKind.String } text) => text.GetString()!,
        (ValueKind.Flag, var flag) => flag.GetBoolean(),
        (ValueKind.Whole, var whole) => (object)whole.GetInt64(),
        (_, var real) => real.GetDouble(),
    };
}
