using System.Text.Json;
using ModelDsl.CompilerServices;
using ModelDsl.Data.Tables;

namespace ModelDsl.Cli.Tests;

internal static class ExperimentRig
{
    public static Outcome Lab(this Workspace space, string experiment, params string[] options) =>
        space.Mars(["experiment", Workspace.ModelPath("lab"), experiment, .. options]);

    public static List<JsonElement> Rows(this Outcome outcome, string table, string? measure = null) =>
    [
        .. outcome.Json.GetProperty(table).EnumerateArray().Where(row => measure is null || row.Text("measure") == measure),
    ];

    public static double Number(this JsonElement row, string key) => row.GetProperty(key).GetDouble();

    public static string? Text(this JsonElement row, string key) => row.GetProperty(key).GetString();

    public static string Read(this Workspace space, string path) => File.ReadAllText(space.Files.PathTo(path));

    /// <summary>The rows of <c>results.csv</c> in a folder, by the names of the columns.</summary>
    public static List<Dictionary<string, string>> Results(this Workspace space, string folder)
    {
        var table = Table.Read(new DataSource(space.Files.PathTo($"{folder}/results.csv")));
        var columns = table.Columns.Select((_, index) => table.Raw(index)).ToList();
        return [.. Enumerable.Range(0, table.RowCount)
            .Select(row => columns.ToDictionary(each => each.Name, each => each.TextAt(row)))];
    }
}
