using System.Globalization;
using System.Text.Json;
using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Output.Checkpoints;

/// <summary>The first section of a checkpoint: the settings of its run. Members are only ever added.</summary>
internal sealed record CheckpointHeader
{
    public required string Model { get; init; }

    public required string ModelHash { get; init; }

    /// <summary>What gives the stored values their meaning. Any model with the same can go on from them.</summary>
    public required IReadOnlyDictionary<string, string> Schema { get; init; }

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
            Schema = info.SchemaParts,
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
            var header = JsonSerializer.Deserialize(json, ManifestJson.Default.CheckpointHeader);

            // The serializer lets nulls through in lists, and reads the text of a value only when asked.
            var isWhole = header is not null && System.Text.Unicode.Utf8.IsValid(json)
                && header.Parameters.All(parameter => parameter?.Value is not null)
                && header.Inputs.All(input => input is not null && !input.Files.Contains(null));
            return isWhole ? header : null;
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

    /// <summary>The first thing that keeps a model of the same name from taking the stored values; null if none does.</summary>
    public string? FindMisfit(ModelInfo model)
    {
        var now = model.SchemaParts;
        var misfits =
            from name in Schema.Keys.Union(now.Keys)
            let was = Schema.GetValueOrDefault(name)
            let @is = now.GetValueOrDefault(name)
            where was != @is
            select was is null ? $"its {name} is new"
                : @is is null ? $"its {name} is gone"
                : $"its {name} was '{was}' and is '{@is}'";
        var settings =
            from stored in Parameters
            join info in model.Parameters on stored.Name equals info.Name
            where stored.Unit != info.Unit || !Fits(info.Kind, (JsonElement)stored.Value!)
            select $"its parameter {info.Name}, which the run had set, has another type or unit";
        return misfits.Concat(settings).FirstOrDefault();
    }

    /// <summary>The parameters as a simulation of the same model takes them.</summary>
    public Dictionary<string, object> ParametersFor(ModelInfo model) => model.Parameters
        .Join(Parameters, info => info.Name, stored => stored.Name, (info, stored) => (info.Name, ValueOf(info, stored.Value)))
        .ToDictionary();

    /// <summary>The settings in which a simulation of the same model departs from the saved run.</summary>
    /// <param name="saved">Has the saved run's parameters. Without it, setting one to its default counts as a change.</param>
    public List<string> ChangesIn(Simulation simulation, Simulation? saved = null)
    {
        var stored = ParametersFor(simulation.Info);
        (string Name, bool HasChanged)[] settings =
        [
            ("scenario", simulation.Scenario != Scenario),
            ("seed", simulation.Seed != Seed),
            ("level of detail", simulation.Engine.Options.FullDetail != FullDetail),
            .. from parameter in simulation.Info.Parameters.Where((_, index) => simulation.Engine.Settings.IsGiven(index))
               let before = saved?.GetParameter(parameter.Name) ?? stored.GetValueOrDefault(parameter.Name)
               select ($"parameter {parameter.Name}", !IsSame(simulation.GetParameter(parameter.Name), before)),
        ];
        return [.. settings.Where(setting => setting.HasChanged).Select(setting => setting.Name)];

        static bool IsSame(object now, object? before) =>
            now.Equals(before is DateTime { Kind: DateTimeKind.Local } date ? date.ToUniversalTime() : before);
    }

    private static bool Fits(ValueKind kind, JsonElement stored) => (kind, stored.ValueKind) switch
    {
        (ValueKind.Whole, JsonValueKind.Number) => stored.TryGetInt64(out _),
        (ValueKind.Date, JsonValueKind.String) => DateTime.TryParse(stored.GetString(), CultureInfo.InvariantCulture, out _),
        (ValueKind.Real, JsonValueKind.Number) or (ValueKind.Text, JsonValueKind.String) => true,
        _ => kind == ValueKind.Flag && stored.ValueKind is JsonValueKind.True or JsonValueKind.False,
    };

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
