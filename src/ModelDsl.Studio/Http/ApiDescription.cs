using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using ModelDsl.Studio.Hosting;

namespace ModelDsl.Studio.Http;

/// <summary>Adds to the OpenAPI document what the handlers do not show, as the gate deals with it before them.</summary>
internal static partial class ApiDescription
{
    public static void Configure(OpenApiOptions options)
    {
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new()
            {
                Title = "ModelDsl Studio",
                Version = StudioOptions.Version,
                Description = "Sign in with POST /api/session, and send back the cookie that it sets.",
            };
            return Task.CompletedTask;
        });
        options.AddSchemaTransformer((schema, _, _) =>
        {
            // Later releases may add members to an answer.
            schema.AdditionalPropertiesAllowed = true;
            return Task.CompletedTask;
        });
        options.AddOperationTransformer(async (operation, context, cancellation) =>
        {
            var parameters = operation.Parameters ??= [];
            foreach (var parameter in parameters.OfType<OpenApiParameter>())
            {
                parameter.Name = JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!);
            }

            foreach (var name in Placeholder().Matches(context.Description.RelativePath ?? "").Select(match => match.Value))
            {
                if (parameters.All(parameter => parameter.Name != name))
                {
                    parameters.Add(Required(name, ParameterLocation.Path));
                }
            }

            if (context.Description.HttpMethod != HttpMethods.Get)
            {
                parameters.Add(Required(RequestGuard.Header, ParameterLocation.Header));
            }

            var problem = await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancellation);
            context.Document!.AddComponent(nameof(Problem), problem);
            var reference = new OpenApiSchemaReference(nameof(Problem), context.Document);
            (operation.Responses ??= [])["default"] = new OpenApiResponse
            {
                Description = "A failure.",
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/problem+json"] = new() { Schema = reference },
                },
            };
        });
    }

    private static OpenApiParameter Required(string name, ParameterLocation place) =>
        new() { Name = name, In = place, Required = true, Schema = new OpenApiSchema { Type = JsonSchemaType.String } };

    [GeneratedRegex(@"(?<=\{\**)\w+")]
    private static partial Regex Placeholder();
}
