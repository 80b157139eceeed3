using System.Net.Mime;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http.HttpResults;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Live;
using ModelDsl.Studio.Models;
using ModelDsl.Studio.Projects;

namespace ModelDsl.Studio.Runs;

/// <summary>The first three are the manifest's.</summary>
/// <param name="Experiment">An experiment's <c>summary.json</c>.</param>
/// <param name="Replications">The count, mean, sd and interval of each statistic, once replications have ended.</param>
internal sealed record RunSummary(
    JsonArray Statistics, JsonArray Parameters, JsonArray Warnings, JsonObject? Experiment, JsonObject? Replications);

internal sealed record RunLog(string Text);

/// <summary>All that can be read of a run, by members and through a link alike.</summary>
internal static class ResultRoutes
{
    private const string ReportPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'; sandbox";

    public static void Map(RouteGroupBuilder run)
    {
        run.MapGet("", (RunAccess access, RunViews views) => views.Of(access)).WithSummary("Get a run's status and progress");
        run.MapGet("/model", Model).WithSummary("Get the model as it was run");
        run.MapGet("/summary", Summary).WithSummary("Get the statistics, parameters and warnings");
        run.MapGet("/log", (RunAccess access) => new RunLog(ResultFiles.ReadText(access.Folder.Log) ?? ""))
            .WithSummary("Get the run's messages");
        run.MapGet("/files", Files).WithSummary("List the results, those in folders last");
        run.MapGet("/files/{**path}", Download).SendsFile().WithSummary("Download a result, also during the run");
        run.MapGet("/download", DownloadAll).SendsFile(MediaTypeNames.Application.Zip).WithSummary("Download all results");
        LiveRoutes.Map(run);
    }

    private static IEnumerable<SourceText> Model(RunAccess access) =>
        from file in ResultFiles.All(access.Folder.Model)
        where ProjectPaths.IsText(file.Path)
        orderby !ProjectPaths.IsModel(file.Path), file.Path
        select new SourceText(file.Path, File.ReadAllText(Path.Combine(access.Folder.Model, file.Path)));

    private static List<ResultFile> Files([AsParameters] Paging page, RunAccess access) =>
        page.Of(ResultFiles.Offered(access.Results).AsQueryable());

    private static RunSummary Summary(RunAccess access)
    {
        var manifest = ResultFiles.ReadManifest(access.Results);
        return new(
            List("statistics"),
            List("parameters"),
            List("warnings"),
            access.Run.Scenario is null ? ResultFiles.ReadJson(Path.Combine(access.Results, "summary.json")) : null,
            access.IsGoing ? null : ResultFiles.ReadJson(access.Folder.Summary));

        JsonArray List(string name) => manifest?[name] as JsonArray ?? [];
    }

    // The path only picks from the list, so it cannot lead anywhere else.
    private static FileStreamHttpResult Download(string? path, RunAccess access, HttpResponse response)
    {
        var file = ResultFiles.Offered(access.Results).Find(file => file.Path == path)
            ?? throw ApiException.NotFound("The run has no such file.");
        var content = ResultFiles.Open(Path.Combine(access.Results, file.Path));
        if (Path.GetExtension(file.Path) == ".html")
        {
            response.Headers.ContentSecurityPolicy = ReportPolicy;
            return TypedResults.File(content, "text/html; charset=utf-8");
        }

        var type = Path.GetExtension(file.Path) == ".csv" ? "text/csv; charset=utf-8" : null;
        return TypedResults.File(content, type, Path.GetFileName(file.Path));
    }

    private static IResult DownloadAll(RunAccess access) => Transfers.Zip(
        $"{ProjectPaths.Slug(access.Run.Model)}-run-{access.Run.Number}",
        ResultFiles.Offered(access.Results)
            .Select(file => new NamedContent(file.Path, () => ResultFiles.Open(Path.Combine(access.Results, file.Path)))));
}
