using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using ModelDsl.CompilerServices;

namespace ModelDsl.Data.Output;

/// <summary>What <c>manifest.json</c> holds. Stored folders must keep opening, so members are only ever added.</summary>
internal sealed record Manifest
{
    public const string FileName = "manifest.json";
    public const string Signature = "ModelDsl run";
    public const int CurrentVersion = 1;
    public const string Running = "running";
    public const string Complete = "complete";
    public const string Interrupted = "interrupted";
    public const string Failed = "failed";

    public static string? Product =>
        typeof(Manifest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;

    public required string Format { get; init; }

    public required int FormatVersion { get; init; }

    public required string Status { get; init; }

    public string? Error { get; init; }

    public string? Model { get; init; }

    public string? ModelHash { get; init; }

    public string? Scenario { get; init; }

    public long? Seed { get; init; }

    /// <summary>Of replications, whose seeds count up from it.</summary>
    public long? FirstSeed { get; init; }

    public int? Replications { get; init; }

    /// <summary>The checkpoint, or the folder of replications, that these replications branch from.</summary>
    public string? Origin { get; init; }

    public bool? FullDetail { get; init; }

    public string? TimeUnit { get; init; }

    public DateTime? Start { get; init; }

    public double? EndTime { get; init; }

    public string? StateHash { get; init; }

    public string? ProductVersion { get; init; }

    public string? RuntimeVersion { get; init; }

    public IReadOnlyList<NamedValue>? Parameters { get; init; }

    public IReadOnlyList<NamedValue>? Statistics { get; init; }

    public IReadOnlyList<InputFile>? Inputs { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }

    public required IReadOnlyList<OutputFile> Files { get; init; }

    public static Manifest Begin(IReadOnlyList<OutputFile> files) => new()
    {
        Format = Signature,
        FormatVersion = CurrentVersion,
        Status = Running,
        ProductVersion = Product,
        RuntimeVersion = RuntimeInformation.FrameworkDescription,
        Files = files,
    };

    /// <summary>Null if the text is not a manifest of ours.</summary>
    public static Manifest? Parse(Stream json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, ManifestJson.Default.Manifest) is { Format: Signature } manifest
                && manifest.Files.All(file => file is not null) ? manifest : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public void WriteTo(Stream stream)
    {
        var options =
            new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(stream, options))
        {
            JsonSerializer.Serialize(writer, this, ManifestJson.Default.Manifest);
        }

        stream.WriteByte((byte)'\n');
    }
}

internal sealed record NamedValue(
    string Name, [property: JsonConverter(typeof(JsonValues))] object? Value = null, string? Unit = null);

internal sealed record InputFile(string Name, string Path, long? Bytes = null, string? Sha256 = null);

/// <param name="Path">
/// Relative to the folder. A <c>*</c> stands for a number: 000000, 000001 and so on without a gap, or a seed.
/// </param>
internal sealed record OutputFile(string Path, string Content, string? Record = null, IReadOnlyList<OutputColumn>? Columns = null)
{
    public const string Runs = "runs";
}

internal sealed record OutputColumn(string Name, string? Type = null, string? Unit = null)
{
    public static OutputColumn Of(ColumnInfo column) => new(column.Name, column.Kind switch
    {
        ValueKind.Whole => "int",
        ValueKind.Real => "real",
        ValueKind.Flag => "bool",
        ValueKind.Date => "date",
        _ => "text",
    }, column.Unit);
}

[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(Checkpoints.CheckpointHeader))]
[JsonSerializable(typeof(Checkpoints.Bookmark))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
internal sealed partial class ManifestJson : JsonSerializerContext;
