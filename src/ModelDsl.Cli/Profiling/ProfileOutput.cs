using System.Text.Json;
using ModelDsl.Cli.Reports;
using ModelDsl.Cli.Terminals;
using static ModelDsl.Cli.Terminals.TableColumn;

namespace ModelDsl.Cli.Profiling;

/// <summary>What <c>mars run --profile</c> adds to the results.</summary>
internal static class ProfileOutput
{
    public static void Print(RunProfile profile, Terminal terminal)
    {
        if (profile.Parts.FindAll(part => part.Cost.Activations > 0) is not { Count: > 0 } parts)
        {
            return;
        }

        terminal.Print(
            $"\nProfile: {Display.Seconds(profile.Seconds)} on one thread, besides {Display.Seconds(profile.CompilingSeconds)} "
            + $"for making machine code and {Display.Seconds(profile.MeasuringSeconds)} for measuring");
        terminal.Print(new TextTable(
            [
                new("Line"), new("Part"), OfNumbers("Time"), OfNumbers("Share"), OfNumbers("Activations"), OfNumbers("Each"),
                OfNumbers("Allocated"),
            ],
            parts.ConvertAll(part => Row(part, profile.Seconds))));
        terminal.Print("");
        terminal.Print(new TextTable(
            [new("Line"), new("Type"), OfNumbers("Alive at the end"), OfNumbers("Columns hold")],
            profile.Types.ConvertAll(
                type => new[] { Place(type.File, type.Line), type.Name, Display.Show(type.Rows), Size(type.Bytes) })));
    }

    /// <summary>Writes the key <c>profile</c>. Scripts rely on the keys inside it.</summary>
    public static void Write(RunProfile profile, Utf8JsonWriter json)
    {
        json.WriteStartObject("profile");
        json.Write("seconds", profile.Seconds);
        json.Write("compilingSeconds", profile.CompilingSeconds);
        json.Write("measuringSeconds", profile.MeasuringSeconds);
        json.WriteObjects("rules", profile.Parts.Where(part => part.File is not null), part =>
        {
            WritePlace(json, part.Name, part.File!, part.Line);
            json.WriteNumber("activations", part.Cost.Activations);
            WriteCost(part);
        });
        json.WriteObjects("engine", profile.Parts.Where(part => part.File is null), part =>
        {
            json.WriteString("name", part.Name);
            WriteCost(part);
        });
        json.WriteObjects("types", profile.Types, type =>
        {
            WritePlace(json, type.Name, type.File, type.Line);
            json.WriteNumber("alive", type.Rows);
            json.WriteNumber("bytes", type.Bytes);
        });
        json.WriteEndObject();

        void WriteCost(ProfilePart part)
        {
            json.Write("seconds", part.Cost.Seconds);
            json.WriteNumber("allocatedBytes", part.Cost.Bytes);
        }
    }

    private static string?[] Row(ProfilePart part, double total) =>
    [
        part.File is null ? "engine" : Place(part.File, part.Line),
        part.Name,
        Time(part.Cost.Seconds),
        FormattableString.Invariant($"{(total > 0 ? 100 * part.Cost.Seconds / total : 0):F1}%"),
        part.File is null ? null : Display.Show(part.Cost.Activations),
        part.File is null ? null : Time(part.Cost.Seconds / part.Cost.Activations),
        Size(part.Cost.Bytes),
    ];

    private static string Place(string file, int line) => FormattableString.Invariant($"{Path.GetFileName(file)}:{line}");

    private static string Time(double seconds) =>
        seconds < 1e-6 ? FormattableString.Invariant($"{seconds * 1e9:F1} ns")
        : seconds < 1e-3 ? $"{Display.Show(seconds * 1e6, 3)} µs"
        : Display.Seconds(seconds);

    private static string Size(long bytes) => bytes < 1000 ? $"{Display.Show(bytes)} B" : Display.Bytes(bytes);

    private static void WritePlace(Utf8JsonWriter json, string name, string file, int line)
    {
        json.WriteString("name", name);
        json.WriteString("file", file);
        json.WriteNumber("line", line);
    }
}
