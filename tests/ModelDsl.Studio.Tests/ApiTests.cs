namespace ModelDsl.Studio.Tests;

/// <summary><c>Fixtures/api.txt</c> lists what programs rely on. Things may be added to it, but not renamed or removed.</summary>
[Collection(nameof(TestStudio))]
public sealed class ApiTests(TestStudio studio)
{
    [Fact]
    public async Task The_routes_and_their_documents_are_those_that_are_listed()
    {
        var api = await studio.Owner.Get("/openapi.json");
        var routes =
            from path in api["paths"]!.AsObject()
            from method in path.Value!.AsObject()
            select $"{path.Key} {method.Key.ToUpperInvariant()}{Operation(method.Value!)}";
        var documents = api["components"]!["schemas"]!.AsObject().Select(schema => $"{schema.Key} = {Shape(schema.Value)}");
        string[] found = [.. routes.Order(StringComparer.Ordinal), "", .. documents.Order(StringComparer.Ordinal)];

        var (listed, received) = (Checkout.PathTo("tests/ModelDsl.Studio.Tests/Fixtures/api.txt"), Path.GetFullPath("api.txt"));
        await File.WriteAllLinesAsync(received, found);
        Assert.True(File.ReadLines(listed).SequenceEqual(found), $"The API has changed. Compare {listed} with {received}.");
    }

    private static string Operation(JsonNode operation)
    {
        var query = (operation["parameters"]?.AsArray() ?? []).Where(parameter => parameter.Text("in") == "query")
            .Select(parameter => $" {parameter.Text("name")}{(parameter!["required"] is null ? "?" : "")}");
        var (status, answer) = operation["responses"]!.AsObject().First();
        return $"{string.Concat(query)}{Body(operation["requestBody"])} -> {status}{Body(answer)}";
    }

    private static string Body(JsonNode? message) =>
        message?["content"] is JsonObject { Count: > 0 } content ? $" ({Shape(content[0]!["schema"])})" : "";

    private static string Shape(JsonNode? schema) => schema switch
    {
        not JsonObject => "any",
        _ when schema["$ref"] is { } named => Path.GetFileName((string)named!),
        _ when (schema["oneOf"] ?? schema["anyOf"]) is JsonArray choices => string.Join('|', choices.Select(Shape)),
        _ when schema["enum"] is JsonArray values => string.Join('|', values),
        _ when schema["items"] is { } items => $"[{Shape(items)}]",
        _ when schema["properties"] is JsonObject members => string.Join(", ", members.Select(member =>
            $"{member.Key}{(IsRequired(schema, member.Key) ? "" : "?")}: {Shape(member.Value)}")),
        _ => schema["type"] is JsonArray types ? string.Join('|', types) : (string?)schema["type"] ?? "any",
    };

    private static bool IsRequired(JsonNode schema, string member) =>
        schema["required"]?.AsArray().Any(name => (string?)name == member) == true;
}
