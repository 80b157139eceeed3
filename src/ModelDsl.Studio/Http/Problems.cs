using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using ModelDsl.Studio.Hosting;

namespace ModelDsl.Studio.Http;

/// <summary>Gives every failure the same shape, and keeps the details of bugs in the server's log.</summary>
internal static partial class Problems
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        Problem? problem;
        try
        {
            await next(context);
            problem = context.Response is { HasStarted: false, StatusCode: >= 400 and var status } ? OfStatus(status) : null;
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            return;
        }
        catch (Exception fault) when (!context.Response.HasStarted)
        {
            problem = Explain(fault, context);
        }

        if (problem is not null)
        {
            context.Response.StatusCode = problem.Status;
            context.Response.ContentLength = null;
            context.Response.Headers.Remove("Content-Disposition");
            await context.Response.WriteAsJsonAsync(problem, ApiJson.Options, "application/problem+json");
        }
    }

    [LoggerMessage(LogLevel.Error, "{Place} failed.")]
    public static partial void LogFault(this ILogger log, string place, Exception fault);

    private static Problem OfStatus(int status) => status switch
    {
        404 => new(status, "notFound", "There is no such route."),
        405 => new(status, "invalid", "This route does not take that method."),
        415 => new(status, "invalid", "This route does not take that content type."),
        _ => new(status, "invalid", "The request cannot be read."),
    };

    private static Problem Explain(Exception fault, HttpContext context)
    {
        switch (fault)
        {
            case ApiException refusal:
                return refusal.Problem;
            case BadHttpRequestException { StatusCode: 413 }:
                var limit = context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize ?? 0;
                return new(413, "tooLarge", $"This is more than the {StudioOptions.InMegabytes(limit)} that the studio takes.");
            case BadHttpRequestException { InnerException: JsonException json }:
                return new(400, "invalid", Describe(json));
            case BadHttpRequestException bad:
                return new(bad.StatusCode, "invalid", bad.Message);
            case DbUpdateConcurrencyException or DbUpdateException { InnerException: SqliteException { SqliteErrorCode: 19 } }:
                return ApiException.Conflict("Someone has changed or deleted this in the meantime.").Problem;
        }

        // The route's pattern, as the path itself may hold the token of a link.
        context.RequestServices.GetRequiredService<ILogger<Problem>>().LogFault($"{context.GetEndpoint()}", fault);
        return fault.GetBaseException() is IOException { HResult: 28 or 122 } or SqliteException { SqliteErrorCode: 13 }
            ? new(507, "diskFull", "The server's disk is full.")
            : Problem.Internal;
    }

    private static string Describe(JsonException json) =>
        Missing().Match(json.Message) is { Success: true } missing ? $"The JSON lacks {missing.Groups[1].Value} at {json.Path}."
        : json.Message.Contains("could not be mapped", StringComparison.Ordinal) ? $"This route takes no {json.Path}."
        : $"The JSON is broken or has the wrong kind of value at {json.Path}.";

    [GeneratedRegex(@"missing required properties.*?: (.+?)\.?$")]
    private static partial Regex Missing();
}
