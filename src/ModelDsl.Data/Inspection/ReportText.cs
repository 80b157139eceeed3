using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ModelDsl.Data.Files;

namespace ModelDsl.Data.Inspection;

/// <summary>Lays a report out for a terminal: its facts, then a line for each column with its first values.</summary>
internal static class ReportText
{
    public static string Render(FileReport report)
    {
        var facts = report.Facts;
        var text = new StringBuilder($"{Show(facts["file"], int.MaxValue)}: {facts["kind"]}\n");
        AppendAligned(text, facts
            .Where(fact => fact.Value is not null)
            .Where(fact => fact.Key is not ("file" or "kind" or "columns" or "types" or "preview" or "epsg"))
            .Select(fact => new[] { Label(fact.Key), fact.Key == "separator" ? fact.Value!.ToJsonString() : Show(fact.Value) }));
        if (facts["columns"] is JsonArray { Count: > 0 } columns)
        {
            text.Append('\n');
            AppendAligned(text, columns.Select(column => column!.ToString()).Select(name => new[]
            {
                Spelling.Printable(name, 40),
                Show(facts["types"]![name], 10),
                string.Join(" | ", facts["preview"]!.AsArray().Select(row => Show(row![name], 24))),
            }).Prepend(["column", "type", "first values"]));
        }

        foreach (var warning in report.Warnings)
        {
            text.Append("\nwarning: ").Append(warning).Append('\n');
        }

        return text.ToString();
    }

    private static string Label(string key) =>
        string.Concat(key.Select(c => char.IsUpper(c) ? " " + char.ToLowerInvariant(c) : c.ToString()));

    private static string Show(JsonNode? node, int limit = 100) => node switch
    {
        null => "none",
        JsonArray items => string.Join(", ", items.Select(item => Show(item, limit))),
        JsonObject parts => string.Join(", ", parts.Select(part => $"{Label(part.Key)} {Show(part.Value, limit)}")),
        _ when node.GetValueKind() == JsonValueKind.Number && node.ToString().Contains('.') =>
            double.Parse(node.ToString(), CultureInfo.InvariantCulture).ToString("G10", CultureInfo.InvariantCulture),
        _ => Spelling.Printable(node.ToString(), limit),
    };

    private static void AppendAligned(StringBuilder text, IEnumerable<string[]> lines)
    {
        var rows = lines.ToList();
        var widths = rows[0].Select((_, i) => rows.Max(row => row[i].Length)).ToList();
        foreach (var row in rows)
        {
            text.Append("  ").Append(string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd()).Append('\n');
        }
    }
}
