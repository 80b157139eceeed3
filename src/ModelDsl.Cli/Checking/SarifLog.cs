using System.Text.Json;
using ModelDsl.Cli.Reports;

namespace ModelDsl.Cli.Checking;

/// <summary>Writes findings in the Static Analysis Results Interchange Format, version 2.1.0.</summary>
/// <param name="root">The full path of the folder that the files are named from.</param>
internal sealed class SarifLog(string root)
{
    private const string Schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
    private const string RootId = "SRCROOT";

    private string RootUri => FileUri(root) + (Path.EndsInDirectorySeparator(root) ? "" : "/");

    public string Write(IReadOnlyList<Finding> findings) => Json.Document(json =>
    {
        var rules = findings.Select(finding => finding.Id).Distinct().Order(StringComparer.Ordinal).ToList();
        json.WriteString("$schema", Schema);
        json.WriteString("version", "2.1.0");
        json.WriteObjects("runs", [findings], _ =>
        {
            json.WriteObject("tool", () => json.WriteObject("driver", () =>
            {
                json.WriteString("name", "mars");
                json.WriteString("version", Product.Version);
                json.WriteObjects("rules", rules, id => WriteRule(json, id));
            }));
            json.WriteObject("originalUriBaseIds", () =>
                json.WriteObject(RootId, () => json.WriteString("uri", RootUri)));
            json.WriteString("columnKind", "utf16CodeUnits");
            json.WriteObjects("results", findings, finding => WriteResult(json, finding, rules.IndexOf(finding.Id)));
        });
    });

    // An error of the C# compiler has no entry in our manual.
    private static void WriteRule(Utf8JsonWriter json, string id)
    {
        json.WriteString("id", id);
        if (HelpEntry.Find(id) is { } entry)
        {
            json.WriteObject("shortDescription", () => json.WriteString("text", entry.Title));
            var lead = entry.PlainBody.Split("\n\n")[0].Replace('\n', ' ');
            json.WriteObject("fullDescription", () => json.WriteString("text", lead));
            json.WriteObject("help", () =>
            {
                json.WriteString("text", entry.PlainBody);
                json.WriteString("markdown", entry.Body);
            });
            json.WriteObject("defaultConfiguration", () => json.WriteString("level", Level(entry.IsError)));
        }
    }

    private static string Level(bool isError) => isError ? "error" : "warning";

    // A single brace would start a placeholder.
    private static void WriteMessage(Utf8JsonWriter json, string text) =>
        json.WriteObject("message", () => json.WriteString("text", text.Replace("{", "{{").Replace("}", "}}")));

    private static void WriteRegion(Utf8JsonWriter json, FindingPlace place)
    {
        (string Name, long Value)[] members =
        [
            ("startLine", place.Line), ("startColumn", place.Column), ("endLine", place.EndLine), ("endColumn", place.EndColumn),
        ];
        foreach (var (name, value) in members.Where(member => member.Value > 0))
        {
            json.WriteNumber(name, value);
        }
    }

    // The class Uri would leave a '%' in a file's name as it is.
    private static string Escaped(string path) =>
        string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));

    private static string FileUri(string path) => Path.GetPathRoot(path) is [_, ':', ..] drive
        ? $"file:///{drive[..2]}{Escaped(path[2..])}"
        : (path[0] == '\\' ? "file:" : "file://") + Escaped(path);

    private void WriteResult(Utf8JsonWriter json, Finding finding, int rule)
    {
        json.WriteString("ruleId", finding.Id);
        json.WriteNumber("ruleIndex", rule);
        json.WriteString("level", Level(finding.IsError));
        WriteMessage(json, finding.Message);
        json.WriteObjects("locations", [finding.Place], place => WritePlace(json, place));
        if (finding.Related.Count > 0)
        {
            json.WriteObjects("relatedLocations", finding.Related.Index(), related =>
            {
                json.WriteNumber("id", related.Index + 1);
                WritePlace(json, related.Item.Place);
                WriteMessage(json, related.Item.Label);
            });
        }
    }

    private void WritePlace(Utf8JsonWriter json, FindingPlace place) => json.WriteObject("physicalLocation", () =>
    {
        json.WriteObject("artifactLocation", () =>
        {
            var path = Path.GetFullPath(place.Path);
            var relative = Path.GetRelativePath(root, path);
            var isInside = !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
            json.WriteString("uri", isInside ? Escaped(relative) : FileUri(path));
            if (isInside)
            {
                json.WriteString("uriBaseId", RootId);
            }
        });
        if (place.Line > 0)
        {
            json.WriteObject("region", () => WriteRegion(json, place));
        }
    });
}
